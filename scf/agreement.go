// Package scf describes what the service agrees to do for an application.
package scf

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
