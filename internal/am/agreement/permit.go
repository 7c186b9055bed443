// Package agreement applies a [types.Agreement], as pure functions: whether it permits a call,
// what two agreements both allow, and how it is spelt in the standard's service properties.
//
// In every list of an agreement, nil allows everything and an empty list allows nothing.
package agreement

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Allows reports whether a list of an agreement permits v.
func Allows[T comparable](list []T, v T) bool { return list == nil || slices.Contains(list, v) }

// Reaches reports whether one of the ranges contains the address.
func Reaches(ranges []types.Range, address types.Address) bool {
	return ranges == nil || slices.ContainsFunc(ranges, func(r types.Range) bool { return r.Contains(address) })
}

// Covers reports whether one of the ranges contains all of wanted.
func Covers(ranges []types.Range, wanted types.Range) bool {
	return ranges == nil || slices.ContainsFunc(ranges, func(r types.Range) bool {
		shared, _ := r.Intersect(wanted)
		return shared == wanted
	})
}

// PermitMethod refuses a call of a method unless the agreement lists that method, or the
// method of the operation that the call asks for. updateBalanceReq covers both debitReq and creditReq.
func PermitMethod(a *types.Agreement, method, operation op.Method) error {
	if Allows(a.Methods, method.String()) || Allows(a.Methods, operation.String()) {
		return nil
	}
	update := operation == op.MethodDebitReq || operation == op.MethodCreditReq
	if update && Allows(a.Methods, op.MethodUpdateBalanceReq.String()) {
		return nil
	}
	return types.ErrUnauthorized.Errorf("%s is outside the agreement", method)
}

// Within reports whether an account is within the agreement, however it is spelt.
func Within(a *types.Agreement, address types.Address) bool {
	return Reaches(a.Ranges, address) && (a.Plans == nil || AllowsPlanOf(a, address.TpAddress()))
}

// AllowsPlanOf reports whether the agreement allows some spelling of an address or a range,
// which is given in its canonical form.
func AllowsPlanOf(a *types.Agreement, canonical types.TpAddress) bool {
	plan := canonical.Plan
	return Allows(a.Plans, plan) || plan == types.P_ADDRESS_PLAN_E164 && Allows(a.Plans, types.P_ADDRESS_PLAN_NATIONAL)
}

// PermitAddress refuses an account, or the plan that it was named in, if that is outside the agreement.
func PermitAddress(a *types.Agreement, plan types.TpAddressPlan, address types.Address) error {
	if !Allows(a.Plans, plan) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", plan)
	}
	if !Within(a, address) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", address.Short())
	}
	return nil
}

// PermitCurrency refuses a currency that is outside the agreement.
func PermitCurrency(a *types.Agreement, currency string) error {
	if !Allows(a.Currencies, currency) {
		return types.ErrUnauthorized.Errorf("the currency is outside the agreement, which has %v", a.Currencies)
	}
	return nil
}

// PermitInterval refuses an interval of history that is reversed or outside the agreement.
func PermitInterval(a *types.Agreement, from, to time.Time) error {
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
