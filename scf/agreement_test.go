package scf_test

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

func TestCheck(t *testing.T) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		agreement scf.Agreement
		want      error
	}{
		{scf.Agreement{}, nil},
		{scf.Agreement{HistoryFrom: now}, nil},
		{scf.Agreement{HistoryFrom: now, HistoryTo: now}, nil},
		{scf.Agreement{Methods: []string{"queryBalanceRes"}}, types.ErrInvalidArgument},
		{scf.Agreement{Currencies: []string{""}}, types.ErrInvalidCurrency},
		{scf.Agreement{Events: []types.TpChargingEventName{5}}, types.ErrInvalidEvent},
		{scf.Agreement{Plans: []types.TpAddressPlan{-1}}, types.ErrInvalidArgument},
		{scf.Agreement{Ranges: []types.Range{{}}}, types.ErrInvalidAddress},
		{scf.Agreement{NotificationRanges: []types.Range{{}}}, types.ErrInvalidAddress},
		{scf.Agreement{Rate: -1}, types.ErrInvalidArgument},
		{scf.Agreement{MaxAddresses: -1}, types.ErrInvalidArgument},
		{scf.Agreement{HistoryFrom: now.Add(time.Second), HistoryTo: now}, types.ErrInvalidInterval},
		{scf.Agreement{HistoryFrom: time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)}, types.ErrInvalidTime},
		{scf.Agreement{HistoryTo: time.Date(9999, 12, 31, 23, 59, 0, 0, time.FixedZone("", -3600))}, types.ErrInvalidTime},
	} {
		if err := c.agreement.Check(); !errors.Is(err, c.want) {
			t.Errorf("%+v: got %v, want %v", c.agreement, err, c.want)
		}
	}
}
