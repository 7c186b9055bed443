package importer

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// A TopUp is one row of a file of top-ups. Its amount is 0 if the row's status rules it out.
type TopUp = admin.TopUp

var topUps = schema{
	key:     address,
	keyOf:   (*reader).topUpKey,
	credits: true,
	needs:   []field{address, amount},
	names: [fields]names{
		address:     accounts.names[address],
		balanceType: accounts.names[balanceType],
		currency:    accounts.names[currency],
		expires:     accounts.names[expires],
		status:      accounts.names[status],
		unit:        accounts.names[unit],
		country:     accounts.names[country],
		amount: {
			"amount topup topupamount topupvalue recharge rechargeamount creditamount airtime betrag aufladung montant importe recarga ricarica",
			"credit value bonus balance",
		},
	},
}

// ReadTopUps reads a file with a row for each balance that is to be credited.
func ReadTopUps(file io.ReaderAt, size int64, opts Options) (*File[TopUp], error) {
	return read(file, size, opts, &topUps, kind[TopUp]{
		(*reader).topUp,
		func(t *TopUp) (string, []admin.Balance) {
			if t.Amount == 0 {
				return "", nil
			}
			return t.Currency, []admin.Balance{{Amount: t.Amount}}
		},
	})
}

// topUpKey is the address and the balance type, with a line break between them.
func (r *reader) topUpKey(rec *record) (string, error) {
	key, err := r.accountKey(rec)
	name, _ := r.balanceType(rec.Cells[balanceType]) // topUp refuses a bad one
	return key + "\n" + name, err
}

func (r *reader) topUp(rows []record) TopUp {
	rec := &rows[0]
	key, _, _ := strings.Cut(rec.Key, "\n")
	t := TopUp{Address: types.Address(key), Currency: r.currencyOf(rec), Type: parse(r, rec, balanceType, r.balanceType)}
	for _, twin := range rows[1:] {
		r.refuse(twin.Line, address, fmt.Errorf("duplicate: line %d already tops up this balance of %s; keep one of the two, "+
			"or add them up if both are due", rec.Line, t.Address.Short()))
	}
	if !absent(rec.Cells[expires]) {
		r.refuse(rec.Line, expires, errors.New("a top-up cannot set an expiry date: if the server's rule is to decide it, add --column expires="))
	}
	if !r.dead(rec) {
		t.Amount = parse(r, rec, amount, func(c spreadsheet.Cell) (types.Amount, error) { return r.money(c, t.Currency) })
	}
	return t
}
