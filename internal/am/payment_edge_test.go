package am_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func TestAnAgreementForNationalNumbersCoversWhatItsReferencesName(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.CountryCode = "44" })
	f = f.under("shop", types.Agreement{Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_NATIONAL}})
	from := types.TpAddress{Plan: types.P_ADDRESS_PLAN_NATIONAL, AddrString: "07700900001"}
	to := types.TpAddress{Plan: types.P_ADDRESS_PLAN_NATIONAL, AddrString: "07700900002"}
	for _, call := range []op.Call{
		&op.DebitReq{User: from, Amount: eur(1), Reference: "order"},
		&op.TransferReq{From: from, To: to, Amount: eur(1), Reference: "gift"},
		&op.PlaceHoldReq{User: from, Amount: eur(1), Reference: "call"},
		&op.CaptureHoldReq{Reference: "call"},
	} {
		f.ok(call)
		equal(f, f.ok(call).Result.(*op.PaymentRes).Repeated, true)
	}
	f.ok(&op.QueryReferenceReq{Reference: "gift"})
	f.raises(&op.DebitReq{User: user(rich), Amount: eur(1), Reference: "international"}, types.ErrUnauthorized)
}

// On PostgreSQL every step of a hold runs twice, and so does the rest of its batch.
func TestACallThatRunsAgainCountsOnceAgainstTheRate(t *testing.T) {
	f := rerunning(t)
	f.server.Add(framework.Application{ID: "shop", Agreement: types.Agreement{Rate: 2}})
	for _, want := range []string{"#2 debit -1.00 = 99.00", "#3 debit -1.00 = 98.00", "rate-limited"} {
		equal(f, f.as("shop", "", charge(rich, 1)), want)
	}
}

// The clock that goes back may be another node's.
func TestAHoldThatWasSeenToLapseStaysLapsed(t *testing.T) {
	f := rerunning(t)
	place := &am.PlaceHold{User: at(rich), Money: *euros(10)}
	f.does("looked up", place, "#2 hold -10.00 = 90.00; open 10.00")
	f.server.Skip(ledger.DefaultHoldTime)
	f.does("", &am.LookUp{Named: named("looked up")}, "#2 hold -10.00 = 90.00; lapsed 0.00")
	f.server.Skip(-time.Second)
	f.does("", &am.CaptureHold{Named: named("looked up")}, "hold-ended")

	f.does("repeated", place, "#4 hold -10.00 = 90.00; open 10.00")
	f.server.Skip(ledger.DefaultHoldTime)
	f.does("repeated", place, "repeat; #4 hold -10.00 = 90.00; lapsed 0.00")
	f.server.Skip(-time.Second)
	f.does("", &am.CaptureHold{Named: named("repeated")}, "hold-ended")
}

func TestOneSweepFreesMoreHoldsThanFitInABatch(t *testing.T) {
	f := start(t)
	var holds []am.Command
	for n := range 40 {
		user := at(fmt.Sprint("+4477009001", 10+n))
		f.reissue(user.Address.Short())
		for i := range 1 + 99*(n%2) {
			holds = append(holds, am.Command{Reference: am.Reference{Code: fmt.Sprint(n, "-", i)}, Operation: &am.PlaceHold{User: user, Money: am.Money{Amount: 1}}})
		}
	}
	_, err := f.server.Service.DoAll(t.Context(), holds...)
	f.must(err)
	f.server.Skip(ledger.DefaultHoldTime)
	later := f.server.Now().Add(time.Hour)
	f.does("stays", &am.PlaceHold{User: at(rich), Money: *euros(1)}, "#2 hold -1.00 = 99.00; open 1.00")
	f.server.Advance(0)
	due, err := store.Do(t.Context(), f.server.Service.Writer(), nil, func(tx store.Tx) ([]types.Address, error) { return tx.Due(later, 100), nil })
	f.must(err)
	equal(f, due, []types.Address{at(rich).Address})
	equal(f, len(f.entries(wholeHistory("+447700900149"))), 201)
}

// A trimmedStore's commands find no entry, as if the history were trimmed at once.
type (
	trimmedStore   struct{ store.Store }
	trimmedCommand struct{ store.Command }
	trimmedTx      struct{ store.Tx }
)

func (s trimmedStore) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	var wrapped []store.Command
	for _, c := range batch {
		wrapped = append(wrapped, trimmedCommand{c})
	}
	return s.Store.Apply(ctx, wrapped)
}

func (c trimmedCommand) Run(tx store.Tx) { c.Command.Run(trimmedTx{tx}) }

func (trimmedTx) Entry(types.Address, uint64) (ledger.Entry, bool) { return ledger.Entry{}, false }

func TestTrimmedHistoryNeverMakesACaptureSeemApplied(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(s store.Store) store.Store { return trimmedStore{s} }
	})
	place := &am.PlaceHold{User: at(rich), Money: *euros(10)}
	f.does("captured", place, "#2 hold -10.00 = 90.00; open 10.00")
	f.does("released", place, "#3 hold -10.00 = 80.00; open 10.00")
	f.does("lapsed", place, "#4 hold -10.00 = 70.00; open 10.00")
	f.does("captured", place, "repeat; already-answered")
	f.does("", &am.CaptureHold{Named: named("captured")}, "#5 release 10.00 = 80.00; #6 capture -10.00 = 70.00; captured 0.00")
	f.does("", &am.ReleaseHold{Named: named("released")}, "#7 release 10.00 = 80.00; released 0.00")
	f.server.Advance(ledger.DefaultHoldTime)
	for _, reference := range []string{"captured", "released", "lapsed"} {
		f.does("", &am.CaptureHold{Named: named(reference)}, "hold-ended")
	}
	f.does("", &am.Refund{User: at(rich), Transaction: 6}, "unknown-transaction")
	equal(f, f.balance(rich), "90.00")
}
