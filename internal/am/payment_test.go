package am_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

func at(number string) am.User { return am.User{Address: types.Address("tel:" + number)} }

func euros(n types.Amount) *am.Money { return &am.Money{Amount: n * types.Unit, Currency: "EUR"} }

func charge(number string, n types.Amount) *am.Update {
	return &am.Update{User: at(number), Money: *euros(n), Debit: true}
}

func named(reference string) am.Named { return am.Named{Reference: reference} }

// as runs a command, and describes its refusal or its entries: "#transaction kind amount = balance".
func (f *fixture) as(application, reference string, operation am.Operation) string {
	f.Helper()
	result, err := f.server.Service.Do(f.Context(), am.Command{
		Caller: am.Caller{Application: application}, Reference: am.Reference{Code: reference}, Operation: operation,
	})
	var parts []string
	if result.Repeat {
		parts = append(parts, "repeat")
	}
	if reason, refused := errors.AsType[types.Reason](err); refused {
		return strings.Join(append(parts, string(reason)), "; ")
	}
	f.must(err)
	for _, c := range result.Changes {
		parts = append(parts, fmt.Sprintf("#%d %s %s = %s", c.Entry.TransactionID(), c.Entry.Kind, c.Entry.Amount, c.Entry.After.Amount))
	}
	if h := result.Hold; h != nil {
		parts = append(parts, fmt.Sprintf("%s %s", h.State, h.Amount))
	}
	return strings.Join(parts, "; ")
}

func (f *fixture) does(reference string, operation am.Operation, want string) {
	f.Helper()
	equal(f, f.as("demo", reference, operation), want)
}

// rerunning starts a server that rolls each batch back once, as PostgreSQL may.
func rerunning(t *testing.T) *fixture {
	return start(t, func(s *gatewaytest.Server) { s.Options.WrapStore = storetest.Rerun })
}

func TestAReferenceChargesOnce(t *testing.T) {
	f := start(t)
	f.ok(everyEvent(rich))
	f.does("order-1", &am.LookUp{}, "invalid-reference")
	f.does("", &am.LookUp{Named: named("order-1")}, "unknown-reference")
	f.does("order-1", charge(rich, 101), "insufficient-funds")
	f.does("order-1", charge(rich, 1), "#2 debit -1.00 = 99.00")
	f.does("order-2", charge(rich, 1), "#3 debit -1.00 = 98.00")
	f.expect("CHARGING 99.00", "CHARGING 98.00")
	f.restart()

	f.does("order-1", charge(rich, 1), "repeat; #2 debit -1.00 = 99.00")
	f.does("order-1", &am.Update{User: am.User{Address: "tel:" + rich, BalanceType: "MAIN"}, Money: am.Money{Amount: types.Unit}, Debit: true}, "repeat; #2 debit -1.00 = 99.00")
	f.does("", &am.LookUp{Named: named("order-1")}, "#2 debit -1.00 = 99.00")
	for _, other := range []am.Operation{
		charge(rich, 2), charge(poor, 1), &am.Update{User: at(rich), Money: *euros(1)},
		&am.Update{User: at(rich), Money: am.Money{Amount: types.Unit, Currency: "GBP"}, Debit: true},
		&am.Update{User: at(rich), Money: *euros(1), Debit: true, Text: "another"},
		&am.PlaceHold{User: at(rich), Money: *euros(1)},
	} {
		f.does("order-1", other, "reference-reused")
	}
	f.does(strings.Repeat("x", 1025), charge(rich, 1), "invalid-reference")
	f.expect()
	equal(f, f.balance(rich), "98.00")
}

func TestAReferenceBelongsToItsApplicationForItsLifetime(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.ReferenceDays = 2 })
	f.server.Add(framework.Application{ID: "shop"})
	f.does("1", charge(rich, 1), "#2 debit -1.00 = 99.00")
	equal(f, f.as("shop", "", &am.LookUp{Named: am.Named{Reference: "1", Application: "demo"}}), "unknown-reference")
	equal(f, f.as("shop", "1", charge(rich, 1)), "#3 debit -1.00 = 98.00")
	found, err := f.server.Operator.FindReference(t.Context(), "1")
	f.must(err)
	equal(f, []string{found[0].Application, found[1].Changes[0].Entry.Application}, []string{"demo", "shop"})

	_, err = f.server.Framework.Update(t.Context(), "shop", func(a *framework.Application) error {
		a.Agreement.Ranges = ranges(poor)
		return nil
	})
	f.must(err)
	equal(f, f.as("shop", "1", charge(rich, 1)), "unauthorized")
	equal(f, f.as("shop", "", &am.LookUp{Named: named("1")}), "unauthorized")

	f.server.Advance(48*time.Hour - time.Second)
	f.does("1", charge(rich, 1), "repeat; #2 debit -1.00 = 99.00")
	f.server.Advance(2 * time.Second)
	f.does("1", charge(rich, 1), "#4 debit -1.00 = 97.00")
}

func TestCopiesOfARequestAtOneMomentChargeOnce(t *testing.T) {
	f := start(t)
	command := am.Command{Caller: am.Caller{Application: "demo"}, Reference: am.Reference{Code: "1"}, Operation: charge(rich, 1)}
	outcomes, err := f.server.Service.DoAll(t.Context(), command, command)
	f.must(err)
	equal(f, []bool{outcomes[0].Repeat, outcomes[1].Repeat}, []bool{false, true})
	equal(f, outcomes[1].Changes[0].Entry, outcomes[0].Changes[0].Entry)
	equal(f, f.balance(rich), "99.00")
}

func TestRefundsNeverAddUpToMoreThanTheCharge(t *testing.T) {
	f := rerunning(t)
	f.does("", charge(rich, 5), "#2 debit -5.00 = 95.00")
	f.does("back", &am.Refund{User: at(rich), Transaction: 2, Money: euros(2)}, "#3 refund 2.00 = 97.00")
	f.does("back", &am.Refund{User: at(rich), Transaction: 2, Money: euros(2)}, "repeat; #3 refund 2.00 = 97.00")
	f.does("", &am.Refund{User: at(rich), Transaction: 2, Money: euros(4)}, "refund-too-large")
	f.does("", &am.Refund{User: at(rich), Transaction: 2, Money: euros(0)}, "invalid-amount")
	f.does("", &am.Refund{User: at(rich), Transaction: 3}, "not-refundable")
	f.does("", &am.Refund{User: at(rich), Transaction: 4}, "unknown-transaction")
	f.does("", &am.Refund{User: at(rich), Transaction: 2}, "#4 refund 3.00 = 100.00")
	f.does("", &am.Refund{User: at(rich), Transaction: 2}, "refund-too-large")

	a, err := f.server.Operator.Account(t.Context(), "tel:"+rich)
	f.must(err)
	refunds, err := f.server.Service.Refunds(t.Context(), &a, []ledger.Entry{{Number: 2}})
	f.must(err)
	equal(f, refunds[2].Transactions, []int32{3, 4})
}

func TestATransferIsTwoEntriesOrNone(t *testing.T) {
	f := start(t)
	f.ok(everyEvent("+4477009*"))
	f.does("", &am.Transfer{From: at(rich), To: at(disabled), Money: *euros(1)}, "account-disabled")
	f.does("", &am.Transfer{From: at(rich), To: at(nobody), Money: *euros(1)}, "unknown-subscriber")
	f.does("", &am.Transfer{From: at(rich), To: at(rich), Money: *euros(1)}, "same-balance")
	f.server.Add(framework.Application{ID: "shop", Agreement: types.Agreement{Ranges: ranges(rich)}})
	equal(f, f.as("shop", "", &am.Transfer{From: at(rich), To: at(poor), Money: *euros(1)}), "unauthorized")
	f.expect()

	const moved = "#2 transfer-out -1.00 = 99.00; #2 transfer-in 1.00 = 3.50"
	f.does("gift", &am.Transfer{From: at(rich), To: at(poor), Money: *euros(1)}, moved)
	f.does("gift", &am.Transfer{From: at(rich), To: at(poor), Money: *euros(1)}, "repeat; "+moved)
	sms := am.User{Address: "tel:" + rich, BalanceType: "sms"}
	f.does("bundle", &am.Transfer{From: at(rich), To: sms, Money: *euros(9)}, "#3 transfer-out -9.00 = 90.00; #4 transfer-in 9.00 = 9.00")
	f.does("", &am.LookUp{Named: named("bundle")}, "#3 transfer-out -9.00 = 90.00; #4 transfer-in 9.00 = 9.00")
	f.expect("CHARGING 99.00", "RECHARGING 3.50", "CHARGING 90.00")
}

func TestAHoldEndsOnce(t *testing.T) {
	f := rerunning(t)
	place := &am.PlaceHold{User: at(rich), Money: *euros(10)}
	f.does("", place, "invalid-reference")
	f.does("", &am.ReleaseHold{Named: named("call")}, "unknown-hold")
	f.does("call", place, "#2 hold -10.00 = 90.00; open 10.00")
	f.does("", &am.ExtendHold{Named: named("call"), Money: euros(12)}, "#3 extend -2.00 = 88.00; open 12.00")
	f.does("", &am.ExtendHold{Named: named("call"), Money: euros(12)}, "open 12.00")
	f.does("call", place, "repeat; #2 hold -10.00 = 90.00; open 12.00")

	const captured = "#4 release 12.00 = 100.00; #5 capture -7.00 = 93.00; captured 0.00"
	f.does("", &am.CaptureHold{Named: named("call"), Money: euros(7)}, captured)
	f.does("", &am.CaptureHold{Named: named("call"), Money: euros(7)}, "repeat; "+captured)
	f.does("", &am.CaptureHold{Named: named("call")}, "hold-ended")
	f.does("", &am.ReleaseHold{Named: named("call")}, "hold-ended")
	f.does("", &am.ExtendHold{Named: named("call"), For: time.Hour}, "hold-ended")
	f.does("", &am.LookUp{Named: named("call")}, "#2 hold -10.00 = 90.00; "+captured)

	f.does("cart", place, "#6 hold -10.00 = 83.00; open 10.00")
	f.does("", &am.ReleaseHold{Named: named("cart")}, "#7 release 10.00 = 93.00; released 0.00")
	f.does("", &am.ReleaseHold{Named: named("cart")}, "repeat; #7 release 10.00 = 93.00; released 0.00")
	f.does("", &am.CaptureHold{Named: named("cart")}, "hold-ended")

	f.does("order", &am.Refund{User: at(rich), Transaction: 5}, "#8 refund 7.00 = 100.00")
	f.does("", &am.CaptureHold{Named: named("order")}, "unknown-hold")
}

func TestAHoldLapsesOnTime(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) {
		s.Settings.Accounts.ReferenceDays, s.Settings.Limits.SessionLifetime.Duration = 1, 100*24*time.Hour
	})
	f.ok(everyEvent(rich))
	f.does("short", &am.PlaceHold{User: at(rich), Money: *euros(10)}, "#2 hold -10.00 = 90.00; open 10.00")
	f.does("long", &am.PlaceHold{User: at(rich), Money: *euros(90)}, "#3 hold -90.00 = 0.00; open 90.00")
	f.does("", &am.ExtendHold{Named: named("long"), For: 20 * 24 * time.Hour}, "#4 extend 0.00 = 0.00; open 90.00")

	f.server.Skip(5 * time.Minute)
	f.does("", &am.CaptureHold{Named: named("short")}, "hold-ended")
	f.does("", &am.LookUp{Named: named("short")}, "#2 hold -10.00 = 90.00; lapsed 0.00")

	// The reference outlasts its hold, and the sweep alone frees the money.
	f.server.Advance(20 * 24 * time.Hour)
	stored, err := store.Do(t.Context(), f.server.Service.Writer(), nil, func(tx store.Tx) (ledger.Account, error) {
		a, _ := tx.Account("tel:" + rich)
		return a, nil
	})
	f.must(err)
	equal(f, stored.Balances[0].Amount, 100*types.Unit)
	f.does("", &am.ReleaseHold{Named: named("long")}, "hold-ended")
	f.expect()
}

func TestAnAgreementThatListsMethodsAllowsOnlyThose(t *testing.T) {
	f := start(t)
	credit := &am.Update{User: at(rich), Money: *euros(1)}
	for method, want := range map[string][]bool{
		"updateBalanceReq": {true, true, false}, "debitReq": {true, false, false}, "transferReq": {false, false, true},
	} {
		f.server.Add(framework.Application{ID: method, Agreement: types.Agreement{Methods: []string{method}}})
		var allowed []bool
		for _, operation := range []am.Operation{charge(rich, 1), credit, &am.Transfer{From: at(rich), To: at(poor), Money: *euros(1)}} {
			allowed = append(allowed, f.as(method, "", operation) != "unauthorized")
		}
		equal(f, allowed, want)
	}
}
