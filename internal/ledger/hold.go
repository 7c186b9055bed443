package ledger

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Hold is money that is set aside from a balance until it is captured or freed.
type Hold struct {
	// Number is that of the entry which placed the hold.
	Number uint64
	// Type is the balance that the money came from.
	Type   string
	Amount types.Amount
	// Expired is the part of Amount that was held when the balance expired.
	Expired types.Amount
	// Deadline is the first moment at which the hold has lapsed.
	Deadline    time.Time
	Application string
	Reference   string
}

// MovesHeld reports whether entries of a kind only move money between a balance and its
// holds. They change what can be spent, but not what the owner has.
func MovesHeld(kind types.Kind) bool {
	return kind == types.KindHold || kind == types.KindExtend || kind == types.KindRelease || kind == types.KindLapse
}

// applyToHolds is the part of [Account.Apply] that changes the open holds.
func (a *Account) applyToHolds(e *Entry) {
	i := slices.IndexFunc(a.Holds, func(h Hold) bool { return h.Number == e.Related.Number })
	switch {
	case e.Kind == types.KindHold:
		a.Holds = append(a.Holds, Hold{
			Number: e.Number, Type: e.After.Type, Amount: -e.Amount, Deadline: e.Deadline,
			Application: e.Application, Reference: e.Reference,
		})
	case e.Kind == types.KindExpiry && e.Related == Link{}:
		for i := range a.Holds {
			if h := &a.Holds[i]; h.Type == e.After.Type {
				h.Expired = h.Amount
			}
		}
	case i < 0 || e.Kind == types.KindExpiry:
	case e.Kind == types.KindExtend:
		h := &a.Holds[i]
		h.Amount -= e.Amount
		h.Expired = min(h.Expired, h.Amount)
		h.Deadline = e.Deadline
	case len(a.Holds) == 1:
		a.Holds = nil
	default:
		a.Holds = slices.Delete(a.Holds, i, i+1)
	}
}

// Held returns how much of a balance is set aside by open holds.
func (a *Account) Held(balanceType string) types.Amount {
	var held types.Amount
	for i := range a.Holds {
		if a.Holds[i].Type == balanceType {
			held += a.Holds[i].Amount
		}
	}
	return held
}

// holdsUnexpired reports whether freeing a balance's holds would give it any money.
func (a *Account) holdsUnexpired(balanceType string) bool {
	return slices.ContainsFunc(a.Holds, func(h Hold) bool { return h.Type == balanceType && h.Amount > h.Expired })
}

// Hold returns the open hold that the entry with this number placed.
func (a *Account) Hold(number uint64) (Hold, bool) {
	for _, h := range a.Holds {
		if h.Number == number {
			return h, true
		}
	}
	return Hold{}, false
}
