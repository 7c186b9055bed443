package iiop_test

import (
	"context"
	"net/netip"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func charges(user string) types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: []types.TpChargingEventName{types.P_AM_CHARGING}, Users: []types.TpAddress{types.NewTpAddress(user)}}
}

func TestReferencesAndCallbacksSurviveARestart(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	watcher, reports := listen(a, "watcher")
	assignment := must(a.Manager.CreateNotification(g.ctx, watcher, charges(poor)))(t)
	a.Withdraw("callbacks")
	unanswered := g.debit(a, rich, 10)

	g.restart()
	_, heard := listen(a, "callbacks")
	g.expectBalance(heard, unanswered, 9990)
	g.expectBalance(heard, g.debit(a, poor, 10), 240)
	if report := next[*op.ReportNotification](t, reports); report.AssignmentID != assignment {
		t.Errorf("got %+v", report)
	}
	check(t, a.Agreements.TerminateServiceAgreement(g.ctx, a.Token, "", nil), nil)
}

func TestTheReplyLeavesBeforeItsCallback(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, heard := g.connect(iioptest.Options{})
	watcher, reports := listen(a, "watcher")
	must(a.Manager.CreateNotification(g.ctx, watcher, charges(poor)))(t)
	bystander := g.Dial(g.Config())

	g.gate.Lock()
	id := make(chan int32)
	go func() {
		got, _ := a.Manager.UpdateBalanceReq(g.ctx, types.NewTpAddress(rich), true, euros(10), 0)
		id <- got
	}()
	receive(t, g.stalled)
	// Later messages for the same manager get through, one after another, so the Res would have.
	for range 5 {
		must(bystander.Debit(g.ctx, poor, types.Amount(100).Decimal(), "EUR"))(t)
		next[*op.ReportNotification](t, reports)
	}
	early := len(heard)
	g.gate.Unlock()
	g.expectBalance(heard, receive(t, id), 9990)
	if early > 0 {
		t.Error("the Res came while its reply was held back")
	}
}

func TestFailOverAndRetry(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, older := g.connect(iioptest.Options{})
	standby := g.application(iioptest.Options{})
	ref, newer := listen(standby, "callbacks")
	check(t, a.Manager.SetCallback(g.ctx, ref), nil)
	g.expectBalance(newer, g.debit(a, rich, 1), 9999)
	standby.Withdraw("callbacks")
	g.expectBalance(older, g.debit(a, rich, 1), 9998)

	var tries atomic.Int32
	a.Listen("callbacks", func(_ context.Context, c op.Callback) error {
		if tries.Add(1) == 1 {
			return orb.Transient.Because(nil)
		}
		older <- c
		return nil
	})
	g.expectBalance(older, g.debit(a, rich, 1), 9997)
}

func TestAHandlerThatThrowsIsNotCalledAgain(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	reports := make(chan op.Callback, 64)
	thrower := a.Listen("thrower", func(_ context.Context, c op.Callback) error {
		reports <- c
		return orb.Unknown.Maybe(nil)
	})
	must(a.Manager.CreateNotification(g.ctx, thrower, charges(rich)))(t)
	for _, want := range []int32{9999, 9998} {
		g.debit(a, rich, 1)
		if got := next[*op.ReportNotification](t, reports).ChargingEventInfo.CurrentBalanceInfo.ValuePartB; got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestWhatAHandlerThrowsOnGoesToTheNextObject(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	for i, name := range []orb.SystemName{orb.Unknown, orb.NoImplement} {
		a, older := g.connect(iioptest.Options{})
		newer := make(chan op.Callback, 64)
		check(t, a.Manager.SetCallback(g.ctx, a.Listen("newer", func(_ context.Context, c op.Callback) error {
			if c.Method() == op.MethodUpdateBalanceRes {
				return name.Because(nil)
			}
			newer <- c
			return nil
		})), nil)
		g.expectBalance(older, g.debit(a, rich, 1), int32(9999-i))
		// The object is there, so it stays the first choice.
		must(a.Manager.QueryBalanceReq(g.ctx, []types.TpAddress{types.NewTpAddress(rich)}))(t)
		next[*op.QueryBalanceRes](t, newer)
	}
}

func TestAStuckApplicationHoldsUpNobody(t *testing.T) {
	g := newRig(t, iiop.Settings{CallbackTimeout: 10 * generous})
	stuck, _ := g.connect(iioptest.Options{ID: "stuck", Secret: g.Add(framework.Application{ID: "stuck"}).Secret})
	entered := make(chan struct{}, 100)
	stuck.Listen("callbacks", func(ctx context.Context, _ op.Callback) error {
		entered <- struct{}{}
		<-ctx.Done()
		return nil
	})
	for range 70 {
		g.debit(stuck, rich, 1)
	}
	receive(t, entered)
	a, heard := g.connect(iioptest.Options{})
	g.expectBalance(heard, g.debit(a, rich, 30), 9900)
}

func TestACallbackCanCallAndWait(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, heard := g.connect(iioptest.Options{})
	topped := make(chan op.Callback, 1)
	must(a.Manager.CreateNotification(g.ctx, a.Listen("topper", func(ctx context.Context, _ op.Callback) error {
		_, err := a.Manager.UpdateBalanceReq(ctx, types.NewTpAddress(poor), false, euros(100), 0)
		topped <- <-heard
		return err
	}), charges(poor)))(t)
	must(g.Dial(g.Config()).Debit(g.ctx, poor, types.Amount(100).Decimal(), "EUR"))(t)
	if res := next[*op.UpdateBalanceRes](t, topped); res.Balance.BalanceInfo.ValuePartB != 349 {
		t.Errorf("got %+v", res)
	}
}

func TestAResultTooLargeForTheORBBecomesAnErr(t *testing.T) {
	g := newRig(t, iiop.Settings{CallbackBytes: 64})
	a, heard := g.connect(iioptest.Options{})
	always := types.TpTimeInterval{StartTime: "2000-01-01 00:00", StopTime: "2999-01-01 00:00"}
	id := must(a.Manager.RetrieveTransactionHistoryReq(g.ctx, types.NewTpAddress(rich), always))(t)
	if got := next[*op.RetrieveTransactionHistoryErr](t, heard); got.RetrievalID != id || got.TransactionHistoryError != types.P_AM_TRANSACTION_PROCESSING_ERROR {
		t.Errorf("got %+v", got)
	}
}

// The rig's dialler takes every one of these addresses to loopback.
func TestCallbackAddresses(t *testing.T) {
	const own, listed, foreign = "192.0.2.1", "198.51.100.7", "203.0.113.9"
	g := newRig(t, iiop.Settings{})
	g.update("demo", func(a *framework.Application) { a.CallbackHosts = []string{"198.51.100.0/24"} })
	g.callFrom(own)
	a, _ := g.connect(iioptest.Options{Host: own})
	for _, host := range []string{foreign, "127.0.0.1", "unknown.example.org"} {
		elsewhere := g.application(iioptest.Options{Host: host})
		ref, _ := listen(elsewhere, "callbacks")
		check(t, elsewhere.Authenticate(g.ctx), types.P_INVALID_INTERFACE_TYPE)
		check(t, a.Manager.SetCallback(g.ctx, ref), types.P_INVALID_INTERFACE_TYPE)
		check(t, failure(a.Manager.CreateNotification(g.ctx, ref, charges(rich))), types.P_TASK_REFUSED)
		check(t, failure(a.Manager.EnableNotifications(g.ctx, ref)), types.P_TASK_REFUSED)
		check(t, failure(a.Access.ObtainInterfaceWithCallback(g.ctx, "P_OAM", ref)), types.P_INVALID_INTERFACE_TYPE)
	}
	helper := g.application(iioptest.Options{Host: listed})
	ref, heard := listen(helper, "callbacks")
	check(t, a.Manager.SetCallback(g.ctx, ref), nil)
	g.expectBalance(heard, g.debit(a, rich, 1), 9999)

	// A caller from off the list cannot have a listed host answer its challenge.
	check(t, helper.Authenticate(g.ctx), types.P_INVALID_INTERFACE_TYPE)
	g.callFrom("198.51.100.8")
	check(t, g.application(iioptest.Options{Host: listed}).Authenticate(g.ctx), nil)

	// The list is consulted at each dial, not only when the object is named.
	g.update("demo", func(a *framework.Application) { a.CallbackHosts = nil })
	g.restart()
	_, fallback := listen(a, "callbacks")
	id := g.debit(a, rich, 1)
	eventually(t, func() bool { return next[*op.UpdateBalanceRes](t, fallback).RequestID == id })

	g.dialled.Range(func(ip, _ any) bool {
		if ip != netip.MustParseAddr(own) && ip != netip.MustParseAddr(listed) {
			t.Errorf("dialled %v", ip)
		}
		return true
	})
}
