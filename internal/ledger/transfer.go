package ledger

import (
	"cmp"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Transfer asks for money to move between two balances.
type Transfer struct {
	// From and To are the same pointer for two balances of one account.
	From, To         *Account
	FromType, ToType string
	Amount           types.Amount
	Cause
}

// Entries returns the two entries that carry out t, which name each other. Apply out first.
// Neither moves an expiry date.
func (t *Transfer) Entries(now time.Time) (out, in Entry, err error) {
	within := t.From == t.To
	if within && t.FromType == t.ToType {
		return out, in, types.ErrSameBalance.Errorf("both ends of the transfer are the balance %s of %s; name another account or balance type", t.FromType, t.From.Address.Short())
	}
	if t.From.Currency != t.To.Currency {
		return out, in, types.ErrWrongCurrency.Errorf("a transfer has one currency, but the accounts are in %s and %s", t.From.Currency, t.To.Currency)
	}
	if err := cmp.Or(CheckAmount(t.Amount), t.From.checkChange(t.FromType, -t.Amount), t.To.checkChange(t.ToType, t.Amount)); err != nil {
		return out, in, err
	}
	out = t.From.next(types.KindTransferOut, t.FromType, -t.Amount, now)
	in = t.To.next(types.KindTransferIn, t.ToType, t.Amount, now)
	if within {
		in.Number++
	} else {
		out.Related.Address, in.Related.Address = t.To.Address, t.From.Address
	}
	out.Related.Number, in.Related.Number = in.Number, out.Number
	out.Cause, in.Cause = t.Cause, t.Cause
	return out, in, nil
}
