package am

import (
	"fmt"
	"net/url"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A subscriber is told all of an account's balances when one runs low, as they were at that
// moment. They travel behind the [types.Details] of the event, whose reader skips these keys.
const typeKey, amountKey = "held_type", "held_amount"

// withBalances returns a copy of a report that also lists the account's balances.
func withBalances(report *op.ReportNotification, a *ledger.Account) *op.ReportNotification {
	values := url.Values{}
	for _, b := range a.Balances {
		values.Add(typeKey, b.Type)
		values.Add(amountKey, b.Amount.String())
	}
	full := *report
	full.ChargingEventInfo.CurrentBalanceInfo.AdditionalInfo += "&" + values.Encode()
	return &full
}

// ParseBalances reads the balances in the AdditionalInfo of a subscription's P_AM_ACCOUNT_LOW.
func ParseBalances(details string) ([]ledger.Balance, error) {
	values, err := url.ParseQuery(details)
	if err != nil || len(values[typeKey]) == 0 || len(values[typeKey]) != len(values[amountKey]) {
		return nil, fmt.Errorf("the event %.200q lists no balances", details)
	}
	balances := make([]ledger.Balance, len(values[typeKey]))
	for i := range balances {
		balances[i].Type = values[typeKey][i]
		balances[i].Amount, err = types.ParseAmount(values[amountKey][i])
		if err != nil {
			return nil, err
		}
	}
	return balances, nil
}
