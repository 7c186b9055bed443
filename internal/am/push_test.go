package am_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A pushed is a manager whose sender is the test.
type pushed struct {
	*fixture
	token string
	made  chan made
	down  sync.Map // has the references that fail
	// during runs inside each callback.
	during func(op.Callback)
}

type made struct {
	to       op.Ref
	callback op.Callback
}

func (f *fixture) pushed(transport catalog.Transport) *pushed {
	p := &pushed{fixture: f, made: make(chan made, 2000), during: func(op.Callback) {}}
	token := f.server.AddManager(catalog.ManagerSpec{Application: "demo", Transport: transport})
	p.token = token
	f.server.Service.Dispatcher().Register(transport, p.sender)
	p.invoke(&op.SetCallback{AppInterface: "old"})
	return p
}

func (p *pushed) sender(_ context.Context, _ *catalog.ManagerSpec, to op.Ref, callback op.Callback) error {
	if _, down := p.down.Load(to); down {
		return errors.New("unreachable")
	}
	p.during(callback)
	p.made <- made{to, callback}
	return nil
}

func (p *pushed) invoke(call op.Call) *op.Message {
	ctx, replied := context.WithCancel(p.Context())
	defer replied()
	m, err := p.server.Service.Invoke(ctx, p.token, call)
	if err != nil || m.Exception != nil {
		p.Errorf("%s: %v, %+v", call.Method(), err, m)
	}
	return m
}

func (p *pushed) next() made {
	p.Helper()
	select {
	case m := <-p.made:
		return m
	case <-time.After(30 * time.Second):
		p.Fatal("no callback came")
		return made{}
	}
}

func TestPushFailsOverAndRetries(t *testing.T) {
	p := start(t).pushed("test")
	p.invoke(&op.SetCallback{AppInterface: "new"})
	p.invoke(query(rich))
	equal(p.fixture, p.next().to, "new")

	p.down.Store(op.Ref("new"), true)
	p.invoke(query(rich))
	equal(p.fixture, p.next().to, "old")

	p.down.Store(op.Ref("old"), true)
	id := p.invoke(query(rich, nobody)).ID
	p.invoke(&op.SetCallback{AppInterface: "newest"})
	res, failure := p.next(), p.next()
	equal(p.fixture, []op.Ref{res.to, failure.to}, []op.Ref{"newest", "newest"})
	equal(p.fixture, []int32{res.callback.(*op.QueryBalanceRes).QueryID, failure.callback.(*op.QueryBalanceErr).QueryID}, []int32{id, id})
}

func TestPushWaitsForTheReply(t *testing.T) {
	p := start(t).pushed("test")
	ctx, replied := context.WithCancel(t.Context())
	defer replied()
	first, err := p.server.Service.Invoke(ctx, p.token, query(rich))
	p.must(err)
	second := p.invoke(query(rich))
	equal(p.fixture, p.next().callback.(*op.QueryBalanceRes).QueryID, second.ID)
	replied()
	equal(p.fixture, p.next().callback.(*op.QueryBalanceRes).QueryID, first.ID)
}

func TestPushKeepsOrderAcrossAnOutageAndARestart(t *testing.T) {
	f := start(t)
	p, healthy := f.pushed("test"), f.pushed("healthy")
	p.invoke(everyEvent(rich))
	p.down.Store(op.Ref("old"), true)
	history := p.invoke(wholeHistory(rich))
	const debits = 700 // more than delivery takes at once
	for range debits {
		f.Send(debit(rich, 1))
	}
	for range debits {
		f.Next()
	}
	healthy.invoke(query(rich))
	healthy.next()

	f.restart()
	p.down.Clear()
	f.server.Service.Dispatcher().Register("test", p.sender)
	for transaction, answered := 2, false; transaction < debits+2 || !answered; {
		switch callback := p.next().callback.(type) {
		case *op.RetrieveTransactionHistoryRes:
			equal(f, fmt.Sprint(callback.RetrievalID, len(callback.TransactionHistory)), fmt.Sprint(history.ID, 1))
			answered = true
		case *op.ReportNotification:
			if d, _ := types.ParseDetails(callback.ChargingEventInfo.CurrentBalanceInfo.AdditionalInfo); int(d.TransactionID) != transaction {
				t.Fatalf("transaction %d came in place of %d", d.TransactionID, transaction)
			}
			transaction++
		}
	}
}

func TestACallbackCanWaitForAnother(t *testing.T) {
	p := start(t).pushed("test")
	answered := make(chan struct{})
	p.during = func(callback op.Callback) {
		if callback.Method() == op.MethodQueryBalanceRes {
			close(answered)
			return
		}
		p.invoke(query(rich))
		select {
		case <-answered:
		case <-t.Context().Done():
		}
	}
	p.invoke(everyEvent(rich))
	p.ok(debit(rich, 1))
	equal(p.fixture, p.next().callback.Method()+p.next().callback.Method(), op.MethodQueryBalanceRes+op.MethodReportNotification)
}

func TestATokenServesOneKindOfManager(t *testing.T) {
	p := start(t).pushed("test")
	for _, token := range []string{"", p.Opened.Token, p.token + "x", p.token[:2]} {
		if _, err := p.server.Service.Invoke(t.Context(), token, query(rich)); !errors.Is(err, types.ErrUnknownSession) {
			t.Errorf("invoking %q: %v", token, err)
		}
	}
	if _, err := p.server.Service.Attach(t.Context(), "demo", op.Open{Token: p.token}); !errors.Is(err, types.ErrUnknownSession) {
		t.Errorf("attaching: %v", err)
	}
}
