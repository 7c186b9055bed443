package am

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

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
	// Times are told and asked for in milliseconds.
	if from.Before(a.HistoryFrom.Truncate(time.Millisecond)) {
		return types.ErrInvalidInterval.Errorf("the agreement allows no history before %s", types.FormatTime(a.HistoryFrom))
	}
	if !a.HistoryTo.IsZero() && to.After(a.HistoryTo) {
		return types.ErrInvalidInterval.Errorf("the agreement allows no history after %s", types.FormatTime(a.HistoryTo))
	}
	return nil
}
