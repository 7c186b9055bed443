package importer

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// Words for an account or a voucher that can be used, and for one that cannot.
// They are values in a status column, or the heading of a column of yes and no.
const (
	liveWords = "active enabled activated ok open live valid unused new available aktiv actif activo attivo ativo actief"
	deadWords = "disabled inactive deactivated blocked barred suspended locked frozen closed terminated used redeemed spent void " +
		"voided cancelled canceled expired inaktiv gesperrt inactif bloque inactivo bloqueado inativo"
)

func statusWord(text string) (dead, known bool) {
	word := strings.TrimPrefix(fold(text), "is")
	if among(liveWords, word) {
		return false, true
	}
	dead = among(deadWords, word)
	return dead, dead
}

// dead reads a status, and reports whether the account is disabled or the voucher is spent.
func (r *reader) dead(c spreadsheet.Cell) (bool, error) {
	text := c.Text
	yesIsDead, yesOrNo := statusWord(r.header.Cell(r.column[status]).Text)
	if text == "" {
		return r.seen.ticks && yesOrNo && !yesIsDead, nil
	}
	for own, meaning := range r.Statuses {
		if strings.EqualFold(own, c.Text) {
			text = meaning
		}
	}
	if dead, known := statusWord(text); known {
		return dead, nil
	}
	if yesOrNo {
		if yes := among("yes y true t 1 x ja oui si wahr vrai", fold(text)); yes || among("no n false f 0 nein non falsch faux", fold(text)) {
			return yes == yesIsDead, nil
		}
	}
	return false, cmp.Or(unreadable(c),
		fmt.Errorf("the status %.40[1]q is not known: say what it means with --status %.40[1]q=active or --status %.40[1]q=disabled", text))
}

func (r *reader) balanceType(c spreadsheet.Cell) (string, error) {
	if c.Text == "" || strings.EqualFold(c.Text, types.MainBalance) {
		return types.MainBalance, nil
	}
	for _, permitted := range r.BalanceTypes {
		if strings.EqualFold(permitted, c.Text) && c.Kind != spreadsheet.Guessed {
			return permitted, nil
		}
	}
	known := strings.Join(append([]string{types.MainBalance}, r.BalanceTypes...), ", ")
	return "", cmp.Or(unreadable(c), fmt.Errorf("the server has no balance type %.40q, only %s: add it to the server's settings, "+
		"or leave this column out with --column balance_type=", c.Text, known))
}
