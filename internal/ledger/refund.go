package ledger

import (
	"cmp"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Refund asks for some of a charge to be given back.
type Refund struct {
	// Charge is the debit or the capture, and Refunded what has been given back of it so far.
	Charge   *Entry
	Refunded types.Amount
	// Amount is 0 for all that is left.
	Amount types.Amount
	Cause
}

// Refund returns the entry that carries out r. The money goes to the balance that it came
// from, whose expiry date stays.
func (a *Account) Refund(r Refund, now time.Time) (Entry, error) {
	charge, id := r.Charge, r.Charge.TransactionID()
	if !charge.Refundable() {
		return Entry{}, types.ErrNotRefundable.Errorf("transaction %d is of the kind %q; only a debit or a capture can be refunded", id, charge.Kind)
	}
	left := -charge.Amount - r.Refunded
	amount := cmp.Or(r.Amount, left)
	switch {
	case left == 0:
		return Entry{}, types.ErrRefundTooLarge.Errorf("transaction %d has been refunded in full", id)
	case amount > left:
		return Entry{}, types.ErrRefundTooLarge.Errorf("only %s %s of transaction %d is left to refund", a.Currency, left, id)
	}
	if err := cmp.Or(CheckAmount(amount), a.checkChange(charge.After.Type, amount)); err != nil {
		return Entry{}, err
	}
	e := a.next(types.KindRefund, charge.After.Type, amount, now)
	e.Related = Link{Number: charge.Number}
	e.Cause = r.Cause
	return e, nil
}

// Refundable reports whether e is of a kind that can be refunded.
func (e *Entry) Refundable() bool { return e.Kind == types.KindDebit || e.Kind == types.KindCapture }
