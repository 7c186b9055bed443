package parlayx_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (c client) subscribe(user, endpoint, correlator string, more ...string) string {
	reference := elements("endpoint", endpoint, "interfaceName", "AccountManagementNotification", "correlator", correlator)
	return c.call("startNotification", user, append([]string{"reference", reference}, more...)...)
}

func (c client) unsubscribe(correlator string) string {
	return c.post(c.envelope("endNotification", "correlator", correlator))
}

// A listener is a subscriber's endpoint. While it is down it turns notifications away.
type listener struct {
	*httptest.Server
	down          atomic.Bool
	taken, missed chan notification
}

type notification struct{ body, key string }

func listen(t testing.TB) *listener {
	l := &listener{taken: make(chan notification, 1000), missed: make(chan notification, 1000)}
	l.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		to := l.taken
		if l.down.Load() {
			to = l.missed
			w.WriteHeader(http.StatusServiceUnavailable)
		}
		to <- notification{string(body), r.Header.Get("Idempotency-Key")}
	}))
	t.Cleanup(l.Close)
	return l
}

func next[T any](t testing.TB, from <-chan T) (v T) {
	t.Helper()
	select {
	case v = <-from:
	case <-time.After(time.Minute):
		t.Fatal("nothing came")
	}
	return v
}

func (l *listener) expect(t testing.TB, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		n := next(t, l.taken)
		if got := must(soap.Parse([]byte(n.body), "", 32)).Payload.Name + " " + summary(n.body); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func debit(t testing.TB, session *app.Client, amount string, options ...app.Option) {
	must(session.Debit(t.Context(), ann, decimal.RequireFromString(amount), "EUR", options...))
}

func TestNotificationsAreExact(t *testing.T) {
	s, c := start(t)
	l := listen(t)
	c.spaces = "notification_manager/v3_2/local"
	c.is(c.subscribe(ann, l.URL, "a<b"), "ok")
	debit(t, s.Dial(s.Config()), "99.5")
	const in = ` xmlns:local="` + schema + `notification/v3_2/local"><local:correlator>a&lt;b</local:correlator>`
	charged, low := next(t, l.taken), next(t, l.taken)
	c.is(charged.body, reply(`<local:accountCharged`+in+`<local:amount>99.50</local:amount><local:balanceType>main</local:balanceType></local:accountCharged>`))
	c.is(low.body, reply(`<local:accountLow`+in+`<local:balance><balanceType>main</balanceType><amount>0.50</amount></local:balance></local:accountLow>`))
	if charged.key == low.key {
		t.Errorf("both have the key %s", low.key)
	}
}

func TestCriteriaAndBalanceTypesFilter(t *testing.T) {
	s, c := start(t)
	recharges, voice, agreed := listen(t), listen(t), listen(t)
	c.is(c.subscribe(ann, recharges.URL, "r", "criteria", "Recharge"), "ok")
	c.is(c.subscribe(ann, voice.URL, "v", "balanceTypes", "voice", "criteria", "AccountLow", "criteria", "Charge"), "ok")
	narrow := c.as(s, framework.Application{ID: "narrow", Agreement: types.Agreement{Events: []types.TpChargingEventName{types.P_AM_CHARGING}}})
	c.is(narrow.subscribe(ann, agreed.URL, "a", "criteria", "Recharge"), "POL0001 invalid-event")
	c.is(narrow.subscribe(ann, agreed.URL, "a"), "ok")

	session := s.Dial(s.Config())
	c.is(c.topUp(bob, "0", "Voice", "7", "endUserPin", bobsPIN), "ok")
	c.is(c.topUp(ann, "1", "Voice", "2"), "ok")
	debit(t, session, "1")
	debit(t, session, "2", app.BalanceType("Voice"))
	c.is(c.redeem(ann, "2", serial, serialPIN), "ok")
	recharges.expect(t, "accountRecharged r 2.00 Voice", "accountRecharged r 10.00 main")
	voice.expect(t, "accountCharged v 2.00 Voice", "accountLow v main 99.00 Voice 0.00")
	agreed.expect(t, "accountCharged a 1.00 main", "accountCharged a 2.00 Voice")
}

func TestNotificationsOutlastADeadEndpointAndARestart(t *testing.T) {
	s, c := start(t)
	l := listen(t)
	l.down.Store(true)
	c.is(c.subscribe(ann, l.URL, "c"), "ok")
	debit(t, s.Dial(s.Config()), "99.75")
	want := []string{"accountCharged c 99.75 main", "accountLow c main 0.25"} // the balance of that moment
	for i := 1; i <= 20; i++ {
		c.is(c.topUp(ann, fmt.Sprint(i), "main", fmt.Sprint(i)), "ok")
		want = append(want, fmt.Sprintf("accountRecharged c %d.00 main", i))
	}
	if first, retry := next(t, l.missed), next(t, l.missed); first != retry || first.key == "" {
		t.Errorf("tried %v, then %v", first, retry)
	}
	s.Restart()
	l.down.Store(false)
	l.expect(t, want...)
	c.is(c.subscribe(ann, l.URL, "c"), "SVC0005 c reference")
}

func TestASilentEndpointDelaysNoOther(t *testing.T) {
	_, c := start(t)
	release := make(chan struct{})
	asked := make(chan struct{}, 100)
	silent := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		asked <- struct{}{}
		<-release
	}))
	defer silent.Close()
	defer close(release)
	l := listen(t)
	c.is(c.subscribe(ann, silent.URL, "silent"), "ok")
	c.is(c.subscribe(ann, l.URL, "c"), "ok")
	c.is(c.topUp(ann, "1", "main", "1"), "ok")
	next(t, asked)
	c.is(c.topUp(ann, "2", "main", "2"), "ok")
	l.expect(t, "accountRecharged c 1.00 main", "accountRecharged c 2.00 main")
	if len(asked) > 0 {
		t.Error("the others waited until the silent endpoint's first call had timed out")
	}
}

func TestCorrelatorsBelongToTheirApplication(t *testing.T) {
	s, c := start(t)
	other := c.as(s, framework.Application{ID: "other"})
	ours, theirs := listen(t), listen(t)
	c.is(c.subscribe(ann, ours.URL, "c"), "ok")
	c.is(c.subscribe(disabled, theirs.URL, "c"), "SVC0005 c reference")
	c.is(other.unsubscribe("c"), "SVC0002 correlator")
	c.is(other.subscribe(ann, theirs.URL, "c"), "ok")
	c.is(c.unsubscribe("c"), "ok")
	c.is(c.unsubscribe("c"), "SVC0002 correlator")

	c.is(c.topUp(ann, "1", "main", "1"), "ok")
	theirs.expect(t, "accountRecharged c 1.00 main")
	c.is(c.subscribe(ann, ours.URL, "c"), "ok")
	c.is(c.topUp(ann, "2", "main", "2"), "ok")
	ours.expect(t, "accountRecharged c 2.00 main")
}

func TestBadSubscriptionsLeaveNothingBehind(t *testing.T) {
	_, c := start(t)
	l := listen(t)
	c.is(c.call("startNotification", ann), "SVC0002 reference")
	for _, endpoint := range []string{"", "notify", "ftp://127.0.0.1/", "http:///notify", "http://127.0.0.1:65536/"} {
		c.is(c.subscribe(ann, endpoint, "c"), "SVC0002 reference")
	}
	c.is(c.subscribe(ann, l.URL, ""), "SVC0002 reference")
	c.is(c.subscribe(ann, l.URL, "c", "criteria", "Zero"), "SVC0002 criteria")
	c.is(c.subscribe(ann, l.URL, "c", "balanceTypes", "Gaming"), "SVC0002 balanceTypes")
	c.is(c.subscribe("tel:+447700900999", l.URL, "c"), "SVC0002 endUserIdentifier")
	c.is(c.subscribe(ann, l.URL, "c"), "ok")
}

func TestATopUpReachesReportNotification(t *testing.T) {
	s, c := start(t)
	events := make(chan app.Event, 1)
	must(s.Dial(s.Config()).Watch(t.Context(), func(_ context.Context, e app.Event) error { events <- e; return nil }, ann))
	c.is(c.topUp(ann, "r", "main", "5"), "ok")
	e := next(t, events)
	c.is(fmt.Sprint(e.Name, " ", e.Change, " ", e.Balance), "P_AM_RECHARGING EUR 5.00 EUR 105.00")
}

func TestADebitOverIIOPReachesASubscriber(t *testing.T) {
	s, c := start(t)
	l := listen(t)
	c.is(c.subscribe(ann, l.URL, "c"), "ok")
	legacy := must(iioptest.Start(iioptest.Options{Server: s.IIOP, ID: c.id, Secret: c.secret}))
	defer legacy.Close()
	if err := legacy.Connect(t.Context()); err != nil {
		t.Fatal(err)
	}
	callback := legacy.Listen("callbacks", func(context.Context, op.Callback) error { return nil })
	if err := legacy.Manager.SetCallback(t.Context(), callback); err != nil {
		t.Fatal(err)
	}
	must(legacy.Manager.UpdateBalanceReq(t.Context(), types.NewTpAddress(ann), true, types.Unit.Info("EUR"), 0))
	l.expect(t, "accountCharged c 1.00 main")
}

func TestAStockStubSubscribesToAnAccountWithAPIN(t *testing.T) {
	_, c := start(t)
	l := listen(t)
	c.is(c.subscribe(bob, l.URL, "c"), "ok")
	c.is(c.topUp(bob, "r", "main", "5", "endUserPin", bobsPIN), "ok")
	l.expect(t, "accountRecharged c 5.00 main")

	// A PIN that is added to the request is checked and counted.
	c.is(together(5, func(i int) string { return c.subscribe(bob, l.URL, "d", "endUserPin", fmt.Sprint(i)) }), "[SVC0250:5]")
	c.is(c.call("getBalance", bob, "endUserPin", bobsPIN), "SVC0250")
}
