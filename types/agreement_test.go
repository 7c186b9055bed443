package types_test

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/types"
)

func TestAgreementCheck(t *testing.T) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		agreement types.Agreement
		want      error
	}{
		{types.Agreement{}, nil},
		{types.Agreement{HistoryFrom: now}, nil},
		{types.Agreement{HistoryFrom: now, HistoryTo: now}, nil},
		{types.Agreement{Methods: []string{"queryBalanceRes"}}, types.ErrInvalidArgument},
		{types.Agreement{Currencies: []string{""}}, types.ErrInvalidCurrency},
		{types.Agreement{Events: []types.TpChargingEventName{5}}, types.ErrInvalidEvent},
		{types.Agreement{Plans: []types.TpAddressPlan{-1}}, types.ErrInvalidArgument},
		{types.Agreement{Ranges: []types.Range{{}}}, types.ErrInvalidAddress},
		{types.Agreement{NotificationRanges: []types.Range{{}}}, types.ErrInvalidAddress},
		{types.Agreement{Rate: -1}, types.ErrInvalidArgument},
		{types.Agreement{MaxAddresses: -1}, types.ErrInvalidArgument},
		{types.Agreement{HistoryFrom: now.Add(time.Second), HistoryTo: now}, types.ErrInvalidInterval},
		{types.Agreement{HistoryFrom: time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)}, types.ErrInvalidTime},
		{types.Agreement{HistoryTo: time.Date(9999, 12, 31, 23, 59, 0, 0, time.FixedZone("", -3600))}, types.ErrInvalidTime},
	} {
		if err := c.agreement.Check(); !errors.Is(err, c.want) {
			t.Errorf("%+v: got %v, want %v", c.agreement, err, c.want)
		}
	}
}
