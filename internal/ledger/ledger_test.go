package ledger_test

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const (
	unit   = types.Unit
	debit  = types.KindDebit
	credit = types.KindCredit
	main   = types.MainBalance
)

func day(n int) time.Time { return time.Date(2027, 1, 1+n, 12, 0, 0, 0, time.UTC) }

func holding(amount types.Amount, expires time.Time) *ledger.Account {
	a := ledger.NewAccount("tel:+447700900001", "EUR")
	a.Balances[0] = ledger.Balance{Type: main, Amount: amount, Expires: expires}
	return &a
}

func update(kind types.Kind, amount types.Amount, days int32) *ledger.Update {
	return &ledger.Update{Kind: kind, Type: main, Amount: amount, Currency: "EUR", Days: days}
}

func TestUpdate(t *testing.T) {
	for name, c := range map[string]struct {
		before   types.Amount
		disabled bool
		update   *ledger.Update
		after    types.Amount
		refusal  error
	}{
		"debit":           {before: 5 * unit, update: update(debit, 1, 0), after: 5*unit - 1},
		"debit of all":    {before: 5 * unit, update: update(debit, 5*unit, 0), after: 0},
		"credit":          {before: 5 * unit, update: update(credit, unit, 0), after: 6 * unit},
		"credit to limit": {before: 1, update: update(credit, types.MaxAmount-1, 0), after: types.MaxAmount},
		"past the limit":  {before: 1, update: update(credit, types.MaxAmount, 0), refusal: types.ErrBalanceLimit},
		"overdraft":       {before: unit, update: update(debit, unit+1, 0), refusal: types.ErrInsufficientFunds},
		"zero":            {update: update(credit, 0, 0), refusal: types.ErrInvalidAmount},
		"negative":        {update: update(debit, -unit, 0), refusal: types.ErrInvalidAmount},
		"overflow":        {before: unit, update: update(credit, math.MaxInt64, 0), refusal: types.ErrInvalidAmount},
		"negative period": {update: update(credit, unit, -1), refusal: types.ErrInvalidArgument},
		"disabled":        {disabled: true, update: update(credit, unit, 0), refusal: types.ErrAccountDisabled},
		"other currency":  {update: &ledger.Update{Kind: credit, Amount: unit, Currency: "GBP"}, refusal: types.ErrWrongCurrency},
	} {
		a := holding(c.before, time.Time{})
		a.Disabled = c.disabled
		e, err := new(ledger.Policy).Update(a, c.update, day(0))
		if !errors.Is(err, c.refusal) || e.After.Amount != c.after || err == nil && e.Amount != c.after-c.before {
			t.Errorf("%s: got %+v, %v", name, e, err)
		}
		if a.Balances[0].Amount != c.before {
			t.Errorf("%s: the rule changed the account", name)
		}
	}
}

func TestPeriod(t *testing.T) {
	var never time.Time
	for name, c := range map[string]struct {
		policy       ledger.Policy
		before       *ledger.Account
		update       *ledger.Update
		wantsExpires time.Time
	}{
		"sets the date":               {ledger.Policy{}, holding(unit, never), update(credit, 1, 30), day(30)},
		"on a debit too":              {ledger.Policy{}, holding(unit, never), update(debit, 1, 30), day(30)},
		"may bring it closer":         {ledger.Policy{}, holding(unit, day(90)), update(credit, 1, 30), day(30)},
		"is capped":                   {ledger.Policy{MaxDays: 10}, holding(unit, never), update(credit, 1, 30), day(10)},
		"0 leaves the date":           {ledger.Policy{MaxDays: 10}, holding(unit, day(90)), update(credit, 1, 0), day(90)},
		"0 takes the default":         {ledger.Policy{DefaultDays: 7}, holding(unit, day(90)), update(credit, 1, 0), day(7)},
		"no default on a debit":       {ledger.Policy{DefaultDays: 7}, holding(unit, day(90)), update(debit, 1, 0), day(90)},
		"extend moves it out":         {ledger.Policy{Extend: true}, holding(unit, day(5)), update(credit, 1, 30), day(30)},
		"extend never moves it in":    {ledger.Policy{Extend: true}, holding(unit, day(90)), update(credit, 1, 30), day(90)},
		"extend spares lasting":       {ledger.Policy{Extend: true}, holding(unit, never), update(credit, 1, 30), never},
		"extend dates a first top-up": {ledger.Policy{Extend: true}, holding(0, never), update(credit, 1, 30), day(30)},
		"stays in four-digit years": {
			ledger.Policy{}, holding(0, never), update(credit, 1, math.MaxInt32), time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC),
		},
	} {
		if e, err := c.policy.Update(c.before, c.update, day(0)); err != nil || !e.After.Expires.Equal(c.wantsExpires) {
			t.Errorf("%s: expires %v, %v; want %v", name, e.After.Expires, err, c.wantsExpires)
		}
	}
}

func TestEventsOfOneChange(t *testing.T) {
	const charging, recharging, low, zero = types.P_AM_CHARGING, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO
	policy, a := ledger.Policy{Low: 10}, holding(12, time.Time{})
	for i, step := range []struct {
		update *ledger.Update
		want   []types.TpChargingEventName
	}{
		{update(debit, 2, 0), []types.TpChargingEventName{charging}}, // at the threshold is not below it
		{update(debit, 1, 0), []types.TpChargingEventName{charging, low}},
		{update(debit, 2, 0), []types.TpChargingEventName{charging}},
		{update(credit, 1, 0), []types.TpChargingEventName{recharging}},
		{update(debit, 8, 0), []types.TpChargingEventName{charging, zero}},
		{update(credit, 10, 0), []types.TpChargingEventName{recharging}},
		{update(debit, 10, 0), []types.TpChargingEventName{charging, low, zero}},
	} {
		e, err := policy.Update(a, step.update, day(0))
		a.Apply(&e)
		if got := policy.AppendEvents(nil, a, &e); err != nil || !slices.Equal(got, step.want) {
			t.Errorf("step %d raised %v, %v; want %v", i, got, err, step.want)
		}
	}
}

func TestExpiry(t *testing.T) {
	a := holding(5*unit, day(3))
	if _, due := a.Expire(day(3).Add(-time.Millisecond)); due {
		t.Error("expired early")
	}
	e, due := a.Expire(day(3))
	a.Apply(&e)
	if !due || e.Amount != -5*unit || a.Balances[0] != (ledger.Balance{Type: main}) {
		t.Errorf("expiry %+v left %+v", e, a.Balances)
	}
	if got := (&ledger.Policy{Low: unit}).AppendEvents(nil, a, &e); !slices.Equal(got, []types.TpChargingEventName{types.P_AM_ACCOUNT_ZERO}) {
		t.Errorf("expiry raised %v", got)
	}
}

func TestHistoryKeepsItsOrderWhenTheClockStepsBack(t *testing.T) {
	a := holding(unit, time.Time{})
	a.Updated = day(5)
	if e, _ := new(ledger.Policy).Update(a, update(debit, 1, 0), day(4)); !e.Time.Equal(day(5)) {
		t.Errorf("the entry is dated %v", e.Time)
	}
}

func TestBalanceTypes(t *testing.T) {
	policy, a := ledger.Policy{BalanceTypes: []string{"Voice"}}, holding(0, time.Time{})
	a.Balances = append(a.Balances, ledger.Balance{Type: "Withdrawn"})
	for name, want := range map[string]string{"": main, "MAIN": main, "voice": "Voice", "withdrawn": "Withdrawn", "Data": ""} {
		if got, err := policy.BalanceType(a, name); got != want || errors.Is(err, types.ErrUnknownBalanceType) != (want == "") {
			t.Errorf("BalanceType(%q) = %q, %v", name, got, err)
		}
	}
}

func TestTransactionIDsWrapToOne(t *testing.T) {
	for number, want := range map[uint64]int32{1: 1, math.MaxInt32: math.MaxInt32, math.MaxInt32 + 1: 1} {
		if got := (&ledger.Entry{Number: number}).TransactionID(); got != want {
			t.Errorf("entry %d has ID %d, want %d", number, got, want)
		}
	}
}
