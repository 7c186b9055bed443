package model

import (
	"fmt"
	"slices"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A sent is a request that had a reference.
type sent struct {
	reference string
	call      op.Call
}

// earlier returns a request that has been sent: mostly a recent one. In place of one whose
// reference is in doubt, it returns a look-up of a fresh one.
func (d *drawer) earlier() sent {
	if len(d.sent) > 0 {
		s := d.sent[len(d.sent)-1-d.IntN(min(len(d.sent), pick(d.Rand, 4, 12, len(d.sent))))]
		if !d.book.inDoubt(s.reference) {
			return s
		}
	}
	fresh := d.text()
	return sent{fresh, &op.QueryReferenceReq{Reference: fresh}}
}

func (d *drawer) paymentCall() op.Call {
	switch n := d.IntN(20); {
	case n < 2:
		return d.earlier().call
	case n == 2:
		return &op.QueryReferenceReq{Reference: d.earlier().reference}
	case n == 3:
		return &op.QueryHoldsReq{User: d.user()}
	case n < 9:
		return d.holdStep()
	}
	reference := fmt.Sprint("order ", len(d.sent))
	if d.IntN(6) == 0 {
		reference = pick(d.Rand, "", d.earlier().reference)
	}
	call := d.change(reference)
	d.sent = append(d.sent, sent{reference, call})
	return call
}

func (d *drawer) change(reference string) op.Call {
	user := d.user()
	switch d.IntN(10) {
	case 0:
		return &op.DebitReq{User: user, Amount: d.amount(user), Period: d.period(), Reference: reference}
	case 1:
		days := d.period()
		return &op.CreditReq{User: user, Amount: d.amount(user), Period: days, KeepExpiry: days == 0 && d.IntN(2) == 0, Reference: reference}
	case 2, 3:
		return d.refund(user, reference)
	case 4, 5:
		return &op.TransferReq{From: user, To: d.user(), Amount: d.amount(user), Reference: reference}
	}
	return &op.PlaceHoldReq{User: user, Amount: d.amount(user), Seconds: d.seconds(), Reference: reference}
}

func (d *drawer) seconds() int32 {
	const day = 24 * 60 * 60
	return pick[int32](d.Rand, 0, 1, day, 2*day, 5*day, 30*day)
}

// refund mostly names one of the latest charges.
func (d *drawer) refund(user types.TpAddress, reference string) op.Call {
	call := &op.RefundReq{User: user, TransactionID: pick[int32](d.Rand, 0, 1, 1<<30), Reference: reference}
	var left types.Amount
	if a := d.book.accounts[user.AddrString]; a != nil && d.IntN(8) > 0 {
		for _, e := range slices.Backward(a.history) {
			if e.isCharge() && d.IntN(2) == 0 {
				call.TransactionID, left = int32(e.id), a.leftToRefund(e)
				break
			}
		}
	}
	call.Amount = d.amountAround(left)
	return call
}

// amountAround returns an amount at or near a limit, or leaves it out.
func (d *drawer) amountAround(limit types.Amount) types.TpBalanceInfo {
	if d.IntN(3) == 0 {
		return types.TpBalanceInfo{AdditionalInfo: d.text()}
	}
	return d.spell(pick(d.Rand, limit, limit, limit/2, limit/3, limit+1, limit+low))
}

// holdStep names an open hold, or the hold of the step before, or any reference.
func (d *drawer) holdStep() op.Call {
	holds := d.book.accounts[pick(d.Rand, numbers()...)].holds
	switch n := d.IntN(5); {
	case n < 3 && len(holds) > 0:
		d.hold = pick(d.Rand, holds...).name
	case n == 3 || d.book.inDoubt(d.hold):
		d.hold = d.earlier().reference
	}
	amount := d.amountAround(types.Unit)
	if r := d.book.reference(d.hold); r != nil && r.hold != nil {
		amount = d.amountAround(r.hold.amount)
	}
	switch d.IntN(5) {
	case 0:
		return &op.ReleaseHoldReq{Reference: d.hold}
	case 1, 2:
		return &op.CaptureHoldReq{Reference: d.hold, Amount: amount}
	}
	seconds := d.seconds()
	if amount.Currency == "" {
		seconds = max(seconds, 1)
	}
	return &op.ExtendHoldReq{Reference: d.hold, Amount: amount, Seconds: seconds}
}
