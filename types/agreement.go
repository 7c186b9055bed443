package types

import (
	"errors"
	"slices"
	"strings"
	"time"
)

// An Agreement says what an application may do. A nil list or a zero value sets no limit,
// so the zero Agreement allows everything. An empty list that is not nil allows nothing.
//
// Its JSON is that of the admin API. Later versions may add fields, whose zero value will
// set no limit either, so name the fields in a literal.
type Agreement struct {
	// Methods are those that it may call, by their IDL names, such as "queryBalanceReq" or
	// "refundReq". setCallback is always allowed. "debitReq" allows only debits, "creditReq"
	// only credits and redemptions, and "updateBalanceReq" all three.
	// This is P_OPERATION_SET.
	Methods []string `json:"methods,omitzero"`
	// Ranges contain the accounts that it can reach. No service property says this.
	Ranges []Range `json:"ranges,omitzero"`
	// Rate is in calls a second, for all its sessions on one node together. A second's
	// worth may come at once. No service property says this.
	Rate int `json:"rate,omitzero"`

	// Events are those that it can be told of. This is P_EVENT_TYPES.
	Events []TpChargingEventName `json:"events,omitzero"`
	// Plans must contain both the plan that a call names and the account's own. This is
	// P_ADDRESSPLAN.
	Plans []TpAddressPlan `json:"plans,omitzero"`
	// NotificationRanges contain the accounts, among Ranges, for which it can create
	// notifications. This is P_NOTIFICATION_ADDRESS_RANGES.
	NotificationRanges []Range `json:"notification_ranges,omitzero"`
	// Currencies are those of the accounts that it can reach, as ISO 4217 codes in
	// capitals. This is P_CURRENCY_ALLOWED.
	Currencies []string `json:"currencies,omitzero"`
	// HistoryFrom is the earliest start of a history that it can ask for, to the
	// millisecond. This is the first value of P_HISTORY_ALLOWED.
	HistoryFrom time.Time `json:"history_from,omitzero"`
	// HistoryTo is the latest stop, and the second value.
	HistoryTo time.Time `json:"history_to,omitzero"`
	// MaxAddresses is the number of users in one query. The server has a limit of its
	// own, and the lower one applies. This is P_MAX_ADDRESSES_PER_QUERY.
	MaxAddresses int `json:"max_addresses,omitzero"`
}

// Check reports all that would make a server refuse a, such as a method that does not
// exist. The error matches a [Reason] for each problem.
func (a Agreement) Check() error {
	var problems []error
	for _, name := range a.Methods {
		if !slices.Contains(callNames(), name) {
			problems = append(problems, ErrInvalidArgument.Errorf("%.64q is not a method; they are %s", name, strings.Join(callNames(), ", ")))
		}
	}
	for _, code := range a.Currencies {
		if valid, _ := ParseCurrency(code); valid != code || code == "" {
			problems = append(problems, ErrInvalidCurrency.Errorf("%.64q is not a currency code in capitals, such as EUR", code))
		}
	}
	for _, event := range a.Events {
		if !event.Valid() {
			problems = append(problems, ErrInvalidEvent.Errorf("%s is not an event", event))
		}
	}
	for _, plan := range a.Plans {
		if !plan.Valid() {
			problems = append(problems, ErrInvalidArgument.Errorf("%s is not an address plan", plan))
		}
	}
	// JSON's null leaves an empty range, which could not be read back.
	if slices.Contains(a.Ranges, Range{}) || slices.Contains(a.NotificationRanges, Range{}) {
		problems = append(problems, ErrInvalidAddress.Errorf("a range is empty"))
	}
	if a.Rate < 0 || a.MaxAddresses < 0 {
		problems = append(problems, ErrInvalidArgument.Errorf("the rate and the number of addresses cannot be negative"))
	}
	if !writable(a.HistoryFrom) || !writable(a.HistoryTo) {
		problems = append(problems, ErrInvalidTime.Errorf("the allowed history must lie within the years 1 to 9999, in UTC"))
	}
	if !a.HistoryTo.IsZero() && a.HistoryFrom.After(a.HistoryTo) {
		problems = append(problems, ErrInvalidInterval.Errorf("the allowed history starts after it stops"))
	}
	return errors.Join(problems...)
}

// writable reports whether a TpDateAndTime, whose year has four digits, can express t.
func writable(t time.Time) bool { return t.UTC().Year() >= 1 && t.UTC().Year() <= 9999 }
