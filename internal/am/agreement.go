package am

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// narrow returns what both agreements allow.
func narrow(a, b *scf.Agreement) *scf.Agreement {
	if b == nil {
		return a
	}
	both := &scf.Agreement{
		Methods: common(a.Methods, b.Methods), Ranges: commonRanges(a.Ranges, b.Ranges), Rate: tighter(a.Rate, b.Rate),
		Events: common(a.Events, b.Events), Plans: common(a.Plans, b.Plans), Currencies: common(a.Currencies, b.Currencies),
		NotificationRanges: commonRanges(a.NotificationRanges, b.NotificationRanges),
		HistoryFrom:        a.HistoryFrom, HistoryTo: a.HistoryTo, MaxAddresses: tighter(a.MaxAddresses, b.MaxAddresses),
	}
	if b.HistoryFrom.After(a.HistoryFrom) {
		both.HistoryFrom = b.HistoryFrom
	}
	if !b.HistoryTo.IsZero() && (a.HistoryTo.IsZero() || b.HistoryTo.Before(a.HistoryTo)) {
		both.HistoryTo = b.HistoryTo
	}
	return both
}

func tighter(a, b int) int {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

func common[T comparable](a, b []T) []T {
	if a == nil {
		return b
	}
	return slices.DeleteFunc(slices.Clone(a), func(v T) bool { return !allows(b, v) })
}

func commonRanges(a, b []types.Range) []types.Range {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	both := []types.Range{}
	for _, x := range a {
		for _, y := range b {
			if shared, ok := x.Intersect(y); ok {
				both = append(both, shared)
			}
		}
	}
	return both
}

func allows[T comparable](list []T, v T) bool { return list == nil || slices.Contains(list, v) }

func reaches(ranges []types.Range, address types.Address) bool {
	return ranges == nil || slices.ContainsFunc(ranges, func(r types.Range) bool { return r.Contains(address) })
}

func covers(ranges []types.Range, wanted types.Range) bool {
	return ranges == nil || slices.ContainsFunc(ranges, func(r types.Range) bool {
		shared, _ := r.Intersect(wanted)
		return shared == wanted
	})
}

func permitMethod(a *scf.Agreement, method op.Method) error {
	if allows(a.Methods, method.String()) {
		return nil
	}
	return types.ErrUnauthorized.Errorf("%s is outside the agreement", method)
}

// within reports whether an account is within the agreement, however it is spelt.
func within(a *scf.Agreement, address types.Address) bool {
	return reaches(a.Ranges, address) && (a.Plans == nil || allowsPlanOf(a, address.TpAddress()))
}

// allowsPlanOf takes the canonical form of an address or a range.
func allowsPlanOf(a *scf.Agreement, canonical types.TpAddress) bool {
	plan := canonical.Plan
	return allows(a.Plans, plan) || plan == types.P_ADDRESS_PLAN_E164 && allows(a.Plans, types.P_ADDRESS_PLAN_NATIONAL)
}

func permitAddress(a *scf.Agreement, plan types.TpAddressPlan, address types.Address) error {
	if !allows(a.Plans, plan) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", plan)
	}
	if !within(a, address) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", address.Short())
	}
	return nil
}

func permitCurrency(a *scf.Agreement, currency string) error {
	if !allows(a.Currencies, currency) {
		return types.ErrUnauthorized.Errorf("the currency is outside the agreement, which has %v", a.Currencies)
	}
	return nil
}

func permitInterval(a *scf.Agreement, from, to time.Time) error {
	if from.After(to) {
		return types.ErrInvalidInterval.Errorf("the interval starts after it stops")
	}
	if from.Before(a.HistoryFrom) || !a.HistoryTo.IsZero() && to.After(a.HistoryTo) {
		first, last := historyAllowed(a)
		return types.ErrInvalidInterval.Errorf("the agreement allows history from %s to %s", first, last)
	}
	return nil
}
