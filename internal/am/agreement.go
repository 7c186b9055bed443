package am

import (
	"errors"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/types"
)

// An Agreement says what an application may do. A nil list or a zero value sets no
// limit, and an empty list allows nothing.
type Agreement struct {
	// Methods are IDL names. setCallback is always allowed.
	Methods []string `json:"methods,omitzero"`
	// Ranges hold the accounts that the application can reach.
	Ranges []types.Range `json:"ranges,omitzero"`
	// Rate is in calls a second, and a second's worth may come at once.
	Rate int `json:"rate,omitzero"`

	// The rest are the service properties of clause 10.

	// Events is P_EVENT_TYPES.
	Events []types.TpChargingEventName `json:"events,omitzero"`
	// Plans is P_ADDRESSPLAN.
	Plans []types.TpAddressPlan `json:"plans,omitzero"`
	// NotificationRanges is P_NOTIFICATION_ADDRESS_RANGES.
	NotificationRanges []types.Range `json:"notification_ranges,omitzero"`
	// Currencies is P_CURRENCY_ALLOWED.
	Currencies []string `json:"currencies,omitzero"`
	// HistoryFrom and HistoryTo are P_HISTORY_ALLOWED.
	HistoryFrom time.Time `json:"history_from,omitzero"`
	HistoryTo   time.Time `json:"history_to,omitzero"`
	// MaxAddresses is P_MAX_ADDRESSES_PER_QUERY.
	MaxAddresses int `json:"max_addresses,omitzero"`
}

// Check reports what in a could never be meant.
func (a *Agreement) Check() error {
	var problems []error
	for _, name := range a.Methods {
		if method, _ := op.Lookup(name); !method.IsCall() {
			problems = append(problems, types.ErrInvalidArgument.Errorf("%.64q is not a method; they are %v", name, op.Calls()))
		}
	}
	for _, code := range a.Currencies {
		if valid, _ := types.ParseCurrency(code); valid != code || code == "" {
			problems = append(problems, types.ErrInvalidCurrency.Errorf("%.64q is not a currency code in capitals, such as EUR", code))
		}
	}
	// JSON's null leaves an empty range, which could not be read back.
	if slices.Contains(a.Ranges, types.Range{}) || slices.Contains(a.NotificationRanges, types.Range{}) {
		problems = append(problems, types.ErrInvalidAddress.Errorf("a range is empty"))
	}
	if a.Rate < 0 || a.MaxAddresses < 0 {
		problems = append(problems, types.ErrInvalidArgument.Errorf("the rate and the number of addresses cannot be negative"))
	}
	if !a.HistoryTo.IsZero() && a.HistoryFrom.After(a.HistoryTo) {
		problems = append(problems, types.ErrInvalidInterval.Errorf("the allowed history starts after it stops"))
	}
	return errors.Join(problems...)
}

// narrow returns what both agreements allow.
func (a *Agreement) narrow(b *Agreement) *Agreement {
	if b == nil {
		return a
	}
	both := &Agreement{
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

func (a *Agreement) permitMethod(method op.Method) error {
	if allows(a.Methods, method.String()) {
		return nil
	}
	return types.ErrUnauthorized.Errorf("%s is outside the agreement", method)
}

// reaches reports whether an account is within the agreement, however it is spelt.
func (a *Agreement) reaches(address types.Address) bool {
	return reaches(a.Ranges, address) && (a.Plans == nil || a.allowsPlanOf(address.TpAddress()))
}

// allowsPlanOf takes the canonical form of an address or a range.
func (a *Agreement) allowsPlanOf(canonical types.TpAddress) bool {
	plan := canonical.Plan
	return allows(a.Plans, plan) || plan == types.P_ADDRESS_PLAN_E164 && allows(a.Plans, types.P_ADDRESS_PLAN_NATIONAL)
}

func (a *Agreement) permitAddress(plan types.TpAddressPlan, address types.Address) error {
	if !allows(a.Plans, plan) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", plan)
	}
	if !a.reaches(address) {
		return types.ErrUnauthorized.Errorf("%s is outside the agreement", address.Short())
	}
	return nil
}

func (a *Agreement) permitCurrency(currency string) error {
	if !allows(a.Currencies, currency) {
		return types.ErrUnauthorized.Errorf("the currency is outside the agreement, which has %v", a.Currencies)
	}
	return nil
}

func (a *Agreement) permitInterval(from, to time.Time) error {
	if from.After(to) {
		return types.ErrInvalidInterval.Errorf("the interval starts after it stops")
	}
	if from.Before(a.HistoryFrom) || !a.HistoryTo.IsZero() && to.After(a.HistoryTo) {
		first, last := a.historyAllowed()
		return types.ErrInvalidInterval.Errorf("the agreement allows history from %s to %s", first, last)
	}
	return nil
}
