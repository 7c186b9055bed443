package importer

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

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
		"or, if every row is money for the main balance, add --column balance_type=", c.Text, known))
}
