//go:build interop

package cluster

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const transport catalog.Transport = "test"

// manager makes a manager of the test's transport, with a callback object, on a.
func (p pair) manager(calls ...op.Call) (token string) {
	token = p.a.AddManager(catalog.ManagerSpec{Application: gateway.DemoApplication, Transport: transport})
	for _, call := range append([]op.Call{&op.SetCallback{AppInterface: "object"}}, calls...) {
		_, err := p.a.Service.Invoke(p.Context(), token, call)
		must(p, err)
	}
	return token
}

// Both nodes cause notifications for one manager, and both could push them.
func testOneOwner(p pair) {
	const debits = 150
	var (
		pushing atomic.Int32
		pushed  = make(chan int32, 4*debits)
		callers sync.WaitGroup
	)
	p.manager(&op.CreateNotification{ChargingEventCriteria: criteria(rich, types.P_AM_CHARGING)})
	for turn := range 2 {
		node := p.node(turn)
		node.Service.Dispatcher().Register(transport, func(ctx context.Context, _ *catalog.ManagerSpec, _ op.Ref, c op.Callback) error {
			defer pushing.Add(-1)
			if pushing.Add(1) > 1 {
				p.Error("two notifications of one account are being pushed at once")
			}
			event, err := app.ParseEvent(c.(*op.ReportNotification).ChargingEventInfo)
			pushed <- event.TransactionID
			_ = node.Service.Ping(ctx) // to take a while
			return err
		})
		client := node.Dial(node.Config())
		callers.Go(func() {
			for range debits {
				if _, err := client.Debit(p.Context(), rich, cent.Decimal(), "EUR"); err != nil {
					p.Error(err)
				}
			}
		})
	}
	callers.Wait()
	for i := range int32(2 * debits) {
		if got := receive(p, pushed); got != i+2 { // the first entry opened the account
			p.Fatalf("transaction %d was pushed in the place of %d", got, i+2)
		}
	}
}

// a takes the call, and only b can push its Res.
func testReplyFirst(p pair) {
	var replied atomic.Bool
	pushed, reported := make(chan bool, 1), make(chan struct{}, 1)
	p.b.Service.Dispatcher().Register(transport, func(_ context.Context, _ *catalog.ManagerSpec, _ op.Ref, c op.Callback) error {
		if _, report := c.(*op.ReportNotification); report {
			reported <- struct{}{}
		} else {
			pushed <- replied.Load()
		}
		return nil
	})
	p.manager(&op.CreateNotification{ChargingEventCriteria: criteria(poor, types.P_AM_CHARGING)})
	token, bystander := p.manager(), p.b.Dial(p.b.Config())
	unanswered, answered := context.WithCancel(p.Context())
	defer answered()
	_, err := p.a.Service.Invoke(unanswered, token, &op.QueryBalanceReq{Users: []types.TpAddress{types.NewTpAddress(rich)}})
	must(p, err)
	// b finds the Res. It then pushes to another manager, again and again, so it had the time.
	must(p, p.b.Service.Sweep(p.Context()))
	for range 10 {
		p.debit(bystander, poor)
		receive(p, reported)
	}
	replied.Store(true)
	answered()
	if !receive(p, pushed) {
		p.Error("the Res has overtaken its reply")
	}
}

// sign returns a CORBA application that has its manager from a, and its callbacks.
func (p pair) sign() (*iioptest.Application, chan op.Callback) {
	application, err := iioptest.Start(iioptest.Options{Server: p.a.IIOP, ID: gateway.DemoApplication, Secret: gateway.DemoSecret})
	must(p, err)
	p.Cleanup(application.Close)
	must(p, application.Connect(p.Context()))
	heard := make(chan op.Callback, 4)
	must(p, application.Manager.SetCallback(p.Context(), application.Listen("callbacks", func(_ context.Context, c op.Callback) error {
		heard <- c
		return nil
	})))
	return application, heard
}

// An application signs with one node, and goes on with the other by the same reference.
func testCORBA(p pair) {
	// The test's own listeners would go on accepting connections after the stop.
	p.a.Options.Listen, p.a.Settings.IIOP = nil, pgtest.FreeAddress(p)
	p.a.Settings.CORBA.Advertise = []string{p.a.Settings.IIOP, p.b.IIOP}
	p.a.Restart()
	application, heard := p.sign()
	p.a.Stop()

	// A call that meets the closed connection is lost, so this one is safe to repeat.
	pgtest.Await(p, "the other node to answer", func() bool { return application.Manager.Exists(p.Context()) })
	id, err := application.Manager.UpdateBalanceReq(p.Context(), types.NewTpAddress(rich), true, cent.Info("EUR"), 0)
	must(p, err)
	if res, ok := receive(p, heard).(*op.UpdateBalanceRes); !ok || res.RequestID != id {
		p.Errorf("request %d got %+v", id, res)
	}
}

func testDatabaseAway(p pair) {
	application, heard := p.sign()
	debit := func() error {
		_, err := application.Manager.UpdateBalanceReq(p.Context(), types.NewTpAddress(rich), true, cent.Info("EUR"), 0)
		return err
	}
	name, elsewhere := pgtest.Value[string](p, p.url, "select current_database()"), p.url+"&dbname=postgres"
	pgtest.Exec(p, elsewhere, "alter database "+name+" allow_connections false")
	pgtest.Exec(p, elsewhere, "select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = '"+name+"'")
	err := debit()
	if raised, ok := errors.AsType[*types.Exception](err); !ok || raised.Type != types.P_RESOURCES_UNAVAILABLE {
		p.Errorf("a debit gave %v", err)
	}
	pgtest.Exec(p, elsewhere, "alter database "+name+" allow_connections true")
	pgtest.Await(p, "the node to recover", func() bool { return p.a.Service.Ping(p.Context()) == nil })
	must(p, debit())
	if res := receive(p, heard).(*op.UpdateBalanceRes); res.Balance.BalanceInfo.ValuePartB != 9999 {
		p.Errorf("one refused debit and one good one leave %+v", res.Balance.BalanceInfo)
	}
}

// b is retrying a message when a drops it.
func testOldMessages(p pair) {
	token := p.manager(&op.CreateNotification{ChargingEventCriteria: criteria(rich, types.P_AM_CHARGING)})
	failed, pushed := make(chan struct{}, 1), make(chan app.Event, 2)
	p.b.Service.Dispatcher().Register(transport, func(_ context.Context, _ *catalog.ManagerSpec, to op.Ref, c op.Callback) error {
		if to != "working" {
			wake.Up(failed)
			return errors.New("unreachable")
		}
		event, err := app.ParseEvent(c.(*op.ReportNotification).ChargingEventInfo)
		pushed <- event
		return err
	})
	p.debit(p.a.Dial(p.a.Config()), rich)
	receive(p, failed)
	p.a.Advance(4 * time.Hour)
	p.a.Advance(8 * 24 * time.Hour)
	if n := pgtest.Value[int](p, p.url, "select count(*) from parlay.messages"); n > 0 {
		p.Errorf("%d rows of messages are left", n)
	}

	_, err := p.a.Service.Invoke(p.Context(), token, &op.SetCallback{AppInterface: "working"})
	must(p, err)
	p.debit(p.a.Dial(p.a.Config()), rich)
	if got := receive(p, pushed).Balance.String(); got != "EUR 99.98" {
		p.Errorf("the first event to come has the balance %s", got)
	}
}
