package model

import (
	"cmp"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// The states of a hold.
const open, captured, released, lapsed = "open", "captured", "released", "lapsed"

type hold struct {
	account                  *account
	name, state, balanceType string
	// id is that of the entry which placed it.
	id int
	// stale is the part of amount that was held when the balance expired.
	amount, stale types.Amount
	deadline      time.Time
	// charged is what its capture took, and ending has the entries of its capture or release.
	charged types.Amount
	ending  []entry
}

func (h *hold) String() string {
	if h.state != open {
		return holdLine(h.name, h.state, h.account.number, "", 0, "")
	}
	return holdLine(h.name, h.state, h.account.number, h.balanceType, h.amount, types.FormatTime(h.deadline))
}

func (a *account) held(balanceType string) (sum types.Amount) {
	for _, h := range a.holds {
		if h.balanceType == balanceType {
			sum += h.amount
		}
	}
	return sum
}

func (a *account) listHolds(balanceType string) string {
	lines := []string{a.held(balanceType).String()}
	for _, h := range a.holds {
		if h.balanceType == balanceType {
			lines = append(lines, h.String())
		}
	}
	return res(lines...)
}

func (b *book) inSeconds(n int32) time.Time { return b.now.Add(time.Duration(n) * time.Second) }

func (b *book) placeHold(call *op.PlaceHoldReq) outcome {
	a, balanceType, amount := b.accounts[call.User.AddrString], balanceTypeOf(call.User), amountOf(call.Amount)
	switch {
	case call.Reference == "":
		return raises(types.ErrInvalidReference)
	case amount <= 0:
		return raises(types.ErrInvalidAmount)
	case a == nil:
		return raises(types.ErrUnknownSubscriber)
	case a.refuses(balanceType, -amount) != "":
		return fails(a.refuses(balanceType, -amount))
	case len(a.holds) == maxHolds:
		return fails(types.ErrTooManyHolds)
	}
	e := b.record(a, entry{kind: types.KindHold, balanceType: balanceType, change: -amount, text: call.Amount.AdditionalInfo})
	h := &hold{account: a, name: call.Reference, state: open, balanceType: balanceType, id: e.id, amount: amount, deadline: b.inSeconds(cmp.Or(call.Seconds, 300))}
	a.holds = append(a.holds, h)
	return outcome{entries: []entry{e}, hold: h}
}

func (b *book) withHold(name string, amount types.TpBalanceInfo, step func(*reference) outcome) string {
	r := b.reference(name)
	switch {
	case r == nil || r.hold == nil:
		return failed(types.ErrUnknownHold)
	case isZero(amount):
		return raised(types.ErrInvalidAmount)
	}
	wasOpen := r.hold.state == open
	o := step(r)
	if wasOpen && o.refusal == "" {
		b.remember(r)
	}
	return o.String()
}

// refuses says why an open hold cannot have a total, or is empty.
func (h *hold) refuses(total types.Amount) types.Reason {
	if total <= h.amount {
		return ""
	}
	return h.account.refuses(h.balanceType, h.amount-total)
}

func (b *book) extendHold(r *reference, call *op.ExtendHoldReq) outcome {
	h := r.hold
	total, deadline := cmp.Or(amountOf(call.Amount), h.amount), h.deadline
	if call.Seconds != 0 {
		deadline = b.inSeconds(call.Seconds)
	}
	switch {
	case h.state != open:
		return fails(types.ErrHoldEnded)
	case h.refuses(total) != "":
		return fails(h.refuses(total))
	case h.account.disabled && deadline.After(h.deadline):
		return fails(types.ErrAccountDisabled)
	case total == h.amount && deadline.Equal(h.deadline):
		return outcome{hold: h}
	}
	freed := h.amount - total
	h.amount, h.deadline = total, deadline
	extend := b.recordStep(h, types.KindExtend, freed, "")
	return outcome{entries: append([]entry{extend}, b.forfeit(h, total)...), hold: h}
}

func (b *book) captureHold(r *reference, given types.TpBalanceInfo) outcome {
	h := r.hold
	amount := cmp.Or(amountOf(given), h.amount)
	switch {
	case h.state == captured && amount == h.charged:
		return outcome{entries: h.ending, hold: h, repeated: true}
	case h.state != open:
		return fails(types.ErrHoldEnded)
	case h.refuses(amount) != "":
		return fails(h.refuses(amount))
	}
	release := b.free(h, captured, types.KindRelease, given.AdditionalInfo)
	capture := b.recordStep(h, types.KindCapture, -amount, given.AdditionalInfo)
	h.charged, h.ending = amount, append([]entry{release, capture}, b.forfeit(h, amount)...)
	return outcome{entries: h.ending, hold: h}
}

func (b *book) releaseHold(r *reference) outcome {
	h := r.hold
	switch h.state {
	case released:
		return outcome{entries: h.ending, hold: h, repeated: true}
	case captured, lapsed:
		return fails(types.ErrHoldEnded)
	}
	release := b.free(h, released, types.KindRelease, "")
	h.ending = append([]entry{release}, b.forfeit(h, 0)...)
	return outcome{entries: h.ending, hold: h}
}

// lapseHolds ends the holds whose deadline has come, oldest first.
func (b *book) lapseHolds(a *account) {
	for _, h := range slices.Clone(a.holds) {
		if !h.deadline.After(b.now) {
			b.free(h, lapsed, types.KindLapse, "")
			b.forfeit(h, 0)
		}
	}
}

// free ends a hold, and gives all its money back.
func (b *book) free(h *hold, state string, kind types.Kind, text string) entry {
	h.state = state
	h.account.holds = slices.DeleteFunc(h.account.holds, func(other *hold) bool { return other == h })
	return b.recordStep(h, kind, h.amount, text)
}

// forfeit takes the stale money that has been freed. What is charged or stays held is stale money first.
func (b *book) forfeit(h *hold, kept types.Amount) []entry {
	if h.stale <= kept {
		return nil
	}
	lost := h.stale - kept
	h.stale = kept
	return []entry{b.recordStep(h, types.KindExpiry, -lost, "")}
}

func (b *book) recordStep(h *hold, kind types.Kind, change types.Amount, text string) entry {
	return b.record(h.account, entry{kind: kind, balanceType: h.balanceType, change: change, text: text, related: h.id})
}
