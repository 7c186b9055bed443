package model

import (
	"cmp"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A reference is what has been done under one.
type reference struct {
	// request is the first one, in words, and made has its entries.
	request string
	made    []entry
	hold    *hold
	// until is the end of its lifetime, and outlived says that the clock has been there.
	until    time.Time
	outlived bool
}

// reference returns nil for one that is free.
func (b *book) reference(name string) *reference {
	if r := b.references[name]; r != nil && b.now.Before(r.until) {
		return r
	}
	return nil
}

// inDoubt reports whether the rules leave it open if a reference still counts. They do for
// a second after its lifetime, and if the clock has gone back since.
func (b *book) inDoubt(name string) bool {
	r := b.references[name]
	return r != nil && r.outlived && b.now.Before(r.until.Add(time.Second))
}

// answerPayment is answer for the calls of IpPaymentManager.
func (b *book) answerPayment(call op.Call) string {
	switch call := call.(type) {
	case *op.DebitReq:
		return b.once(call.Reference, call, func() outcome { return b.updateOnce(call.User, call.Amount, types.KindDebit, call.Period) })
	case *op.CreditReq:
		return b.once(call.Reference, call, func() outcome { return b.updateOnce(call.User, call.Amount, types.KindCredit, call.Period) })
	case *op.RefundReq:
		return b.once(call.Reference, call, func() outcome { return b.refund(call) })
	case *op.TransferReq:
		return b.once(call.Reference, call, func() outcome { return b.transfer(call) })
	case *op.PlaceHoldReq:
		return b.once(call.Reference, call, func() outcome { return b.placeHold(call) })
	case *op.ExtendHoldReq:
		return b.withHold(call.Reference, call.Amount, func(r *reference) outcome { return b.extendHold(r, call) })
	case *op.CaptureHoldReq:
		return b.withHold(call.Reference, call.Amount, func(r *reference) outcome { return b.captureHold(r, call.Amount) })
	case *op.ReleaseHoldReq:
		return b.withHold(call.Reference, types.TpBalanceInfo{}, b.releaseHold)
	case *op.QueryHoldsReq:
		return b.withAccount(call.User, func(a *account) string { return a.listHolds(balanceTypeOf(call.User)) })
	case *op.QueryReferenceReq:
		return b.lookUp(call.Reference).String()
	}
	return returned
}

// An outcome is a refusal, or else what paymentRes gives.
type outcome struct {
	refusal  string
	entries  []entry
	hold     *hold
	repeated bool
}

func fails(reason types.Reason) outcome  { return outcome{refusal: failed(reason)} }
func raises(reason types.Reason) outcome { return outcome{refusal: raised(reason)} }

func (o outcome) String() string {
	var holds []string
	if o.hold != nil {
		holds = []string{o.hold.String()}
	}
	return cmp.Or(o.refusal, paymentLine(o.entries, holds, o.repeated))
}

// once applies a request, unless its reference is taken. The drawer has one spelling for
// each request, so equal words mean equal content.
func (b *book) once(name string, call op.Call, apply func() outcome) string {
	request := fmt.Sprintf("%T%[1]v", call)
	if first := b.reference(name); first != nil {
		if first.request != request {
			return failed(types.ErrReferenceReused)
		}
		return outcome{entries: first.made, hold: first.hold, repeated: true}.String()
	}
	o := apply()
	if o.refusal == "" && name != "" {
		r := &reference{request: request, made: o.entries, hold: o.hold}
		b.references[name] = r
		b.remember(r)
	}
	return o.String()
}

// remember starts a reference's lifetime: now, or for an open hold at its deadline.
func (b *book) remember(r *reference) {
	r.until = b.now.Add(referenceDays * day)
	if r.hold != nil && r.hold.state == open {
		r.until = r.hold.deadline.Add(referenceDays * day)
	}
}

func (b *book) lookUp(name string) outcome {
	r := b.reference(name)
	switch {
	case r == nil:
		return fails(types.ErrUnknownReference)
	case r.hold == nil:
		return outcome{entries: r.made}
	}
	return outcome{entries: append([]entry{r.made[0]}, r.hold.ending...), hold: r.hold}
}

func (b *book) updateOnce(user types.TpAddress, amount types.TpBalanceInfo, kind types.Kind, days int32) outcome {
	a := b.accounts[user.AddrString]
	switch {
	case amountOf(amount) <= 0:
		return raises(types.ErrInvalidAmount)
	case a == nil:
		return raises(types.ErrUnknownSubscriber)
	}
	return b.update(a, kind, balanceTypeOf(user), amount, days)
}

// isZero tells an amount of 0, which is refused, from one that is left out.
func isZero(optional types.TpBalanceInfo) bool {
	return optional.Currency != "" && amountOf(optional) == 0
}

func (b *book) refund(call *op.RefundReq) outcome {
	a := b.accounts[call.User.AddrString]
	switch {
	case a == nil:
		return raises(types.ErrUnknownSubscriber)
	case isZero(call.Amount):
		return raises(types.ErrInvalidAmount)
	case call.TransactionID < 1 || int(call.TransactionID) > len(a.history):
		return fails(types.ErrUnknownTransaction)
	}
	charge := a.history[call.TransactionID-1]
	left := a.leftToRefund(charge)
	amount := cmp.Or(amountOf(call.Amount), left)
	switch {
	case !charge.isCharge():
		return fails(types.ErrNotRefundable)
	case left == 0 || amount > left:
		return fails(types.ErrRefundTooLarge)
	case a.disabled:
		return fails(types.ErrAccountDisabled)
	}
	e := b.record(a, entry{kind: types.KindRefund, balanceType: charge.balanceType, change: amount, text: call.Amount.AdditionalInfo, related: charge.id})
	return outcome{entries: []entry{e}}
}

func (e entry) isCharge() bool { return e.kind == types.KindDebit || e.kind == types.KindCapture }

func (a *account) leftToRefund(charge entry) types.Amount {
	left := -charge.change
	for _, e := range a.history {
		if e.kind == types.KindRefund && e.related == charge.id {
			left -= e.change
		}
	}
	return left
}

func (b *book) transfer(call *op.TransferReq) outcome {
	from, to, amount := b.accounts[call.From.AddrString], b.accounts[call.To.AddrString], amountOf(call.Amount)
	out := entry{kind: types.KindTransferOut, balanceType: balanceTypeOf(call.From), change: -amount, text: call.Amount.AdditionalInfo}
	in := entry{kind: types.KindTransferIn, balanceType: balanceTypeOf(call.To), change: amount, text: call.Amount.AdditionalInfo}
	switch {
	case amount <= 0:
		return raises(types.ErrInvalidAmount)
	case from == nil || to == nil:
		return raises(types.ErrUnknownSubscriber)
	case from == to && out.balanceType == in.balanceType:
		return fails(types.ErrSameBalance)
	}
	if reason := cmp.Or(from.refuses(out.balanceType, -amount), to.refuses(in.balanceType, amount)); reason != "" {
		return fails(reason)
	}
	out.related = len(to.history) + 1
	if from == to {
		out.related++
	}
	out = b.record(from, out)
	in.related = out.id
	return outcome{entries: []entry{out, b.record(to, in)}}
}

// checkTotals checks that transfers have conserved money, and that what is held and what is
// available add up to what has come and gone. The audit has matched each part with the service.
func (b *book) checkTotals() error {
	var transferred types.Amount
	for _, a := range b.accounts {
		owned := make(map[string]types.Amount)
		for _, e := range a.history {
			switch e.kind {
			case types.KindHold, types.KindExtend, types.KindRelease, types.KindLapse:
				continue
			case types.KindTransferOut, types.KindTransferIn:
				transferred += e.change
			}
			owned[e.balanceType] += e.change
		}
		for balanceType, available := range a.balances {
			if held := a.held(balanceType); available.amount+held != owned[balanceType] {
				return fmt.Errorf("%s owns %s in %s, but %s is available and %s held", a.number, owned[balanceType], balanceType, available.amount, held)
			}
		}
	}
	if transferred != 0 {
		return fmt.Errorf("transfers have made %s", transferred)
	}
	return nil
}
