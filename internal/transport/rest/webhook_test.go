package rest_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A receiver is the endpoint of one webhook.
type receiver struct {
	client
	id       string
	verifier *standardwebhooks.Webhook
	// status is what it answers with. taken has the requests that got a 2xx, and failed some of the others.
	status        atomic.Int32
	taken, failed chan answer
}

// listen adds a webhook. members follow the URL in its request.
func (c client) listen(members string) *receiver {
	r := &receiver{client: c, taken: make(chan answer, 1000), failed: make(chan answer, 1000)}
	r.status.Store(http.StatusNoContent)
	endpoint := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		status, into := int(r.status.Load()), r.failed
		if status/100 == 2 {
			into = r.taken
		}
		select {
		case into <- answer{c.TB, 200, request.Header, body}:
		default:
		}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
	}))
	c.Cleanup(endpoint.Close)
	url := strings.Replace(endpoint.URL, "//", "//shop:hunter2@", 1) + "/events"
	added := c.post("/v1/webhooks", "", fmt.Sprintf(`{"url": %q%s}`, url, members)).is(201)
	var err error
	r.id = added.member("id")
	r.verifier, err = standardwebhooks.NewWebhook(added.member("secret"))
	c.must(err)
	return r
}

// next returns the next of some requests, which the Standard Webhooks library has verified.
func (r *receiver) next(requests <-chan answer) (request answer) {
	r.Helper()
	select {
	case request = <-requests:
	case <-time.After(time.Minute):
		r.Fatal("no event came")
	}
	r.must(r.verifier.Verify(request.body, request.header))
	validateEvent(r.TB, request.body)
	return request
}

// hears checks the next event.
func (r *receiver) hears(eventType string, members ...string) answer {
	r.Helper()
	return r.next(r.taken).is(200, append(members, "type="+eventType)...).has("Content-Type", "application/json")
}

// await returns the list of webhooks once a member of it has a value.
func (c client) await(path, want string) answer {
	c.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(2 * time.Millisecond) {
		list := c.get("/v1/webhooks").is(200)
		if list.member(path) == want {
			return list
		}
		if time.Now().After(deadline) {
			c.Fatalf("%s never became %s: %s", path, want, list.body)
		}
	}
}

func TestEveryEventReachesAWebhook(t *testing.T) {
	t.Parallel()
	c := start(t)
	own, other := c.listen(""), c.as(framework.Application{ID: "shop"}).listen("")
	c.post(poor+"/holds", "ride", eur("1")).is(200)
	c.server.Advance(5 * time.Minute)
	c.post(poor+"/debits", "order/1", eur("2.50")).is(200)
	c.post(poor+"/transactions/4/refunds", "refund", eur("2")).is(200)
	_, err := c.server.Operator.Amend(t.Context(), "tel:+447700900002", operator.Amendment{Disabled: new(true)})
	c.must(err)

	ids := map[string]bool{}
	for r, references := range map[*receiver][]string{own: {"ride", "order/1", "refund"}, other: {"-", "-", "-"}} {
		debit := []string{"data.transaction=4", "data.kind=debit", "data.amount=-2.50", "data.balance=0.00", "data.reference=" + references[1]}
		for _, event := range []answer{
			r.hears("hold.lapsed", "timestamp="+c.in(0), "data.account=tel:+447700900002", "data.transaction=3", "data.kind=lapse",
				"data.amount=1.00", "data.currency=EUR", "data.balance=2.50", "data.related_transaction=2", "data.reference="+references[0]),
			r.hears("account.charged", debit...), r.hears("account.low", debit...), r.hears("account.zero", debit...),
			r.hears("account.recharged", "data.kind=refund", "data.balance=2.00", "data.reference="+references[2]),
			r.hears("account.disabled", "data.application=operator"),
		} {
			ids[event.header.Get("webhook-id")] = true
		}
	}
	if len(ids) != 12 {
		t.Errorf("12 events have %d IDs", len(ids))
	}
}

func TestAWebhookHearsOnlyWhatItMay(t *testing.T) {
	t.Parallel()
	c := start(t)
	shop := c.as(framework.Application{ID: "shop", Agreement: types.Agreement{
		Ranges: only(t, "+447700900002"), Events: []types.TpChargingEventName{types.P_AM_RECHARGING},
	}})
	allowed := shop.listen("")
	lapses := c.listen(`, "addresses": ["+44 7700 900002"], "events": ["hold.lapsed"]`)
	charges := c.listen(`, "addresses": ["+44770090*"], "events": ["account.charged"]`)
	c.get("/v1/webhooks").is(200, "webhooks.0.addresses=[tel:+447700900002]", "webhooks.0.events=[hold.lapsed]", "webhooks.2=-")

	c.post(rich+"/credits", "a", eur("1")).is(200)
	c.post(rich+"/holds", "b", eur("1")).is(200)
	c.post(poor+"/holds", "c", eur("1")).is(200)
	c.server.Advance(time.Hour)
	c.post(poor+"/debits", "d", eur("1")).is(200)
	c.post(poor+"/credits", "e", eur("1")).is(200)
	c.await("webhooks.0.backlog", "0")
	c.await("webhooks.1.backlog", "0")
	shop.await("webhooks.0.backlog", "0")
	allowed.hears("account.recharged", "data.account=tel:+447700900002")
	lapses.hears("hold.lapsed", "data.reference=c")
	charges.hears("account.charged", "data.reference=d")
	if n := len(allowed.taken) + len(lapses.taken) + len(charges.taken); n > 0 {
		t.Errorf("%d more events came", n)
	}

	const url = `{"url": "http://127.0.0.1:1/"`
	shop.post("/v1/webhooks", "", url+`, "addresses": ["+44770090*"]}`).refused(403, "unauthorized")
	shop.post("/v1/webhooks", "", url+`, "events": ["hold.lapsed"]}`).refused(403, "unauthorized", "P_AM_CHARGING")
	shop.post("/v1/webhooks", "", url+`, "events": ["charged"]}`).refused(400, "invalid-event", "account.charged")
	shop.post("/v1/webhooks", "", url+`, "events": []}`).refused(400, "invalid-criteria")
	shop.post("/v1/webhooks", "", `{"url": "shop.example/events"}`).refused(400, "invalid-argument", "url")
	shop.send("DELETE", "/v1/webhooks/"+lapses.id, "").refused(404, "not-found")
}

func TestALapseReachesNoSession(t *testing.T) {
	t.Parallel()
	c := start(t)
	webhook := c.listen("")
	events := make(chan app.Event, 2)
	_, err := c.server.Dial(c.server.Config()).Watch(t.Context(), func(_ context.Context, e app.Event) error { events <- e; return nil }, "*")
	c.must(err)
	c.post(rich+"/holds", "h", eur("1")).is(200)
	c.server.Advance(time.Hour)
	c.post(rich+"/credits", "c", eur("1")).is(200)
	webhook.hears("hold.lapsed")
	if first := <-events; first.TransactionID != 4 {
		t.Errorf("the session first heard %+v", first)
	}
}

func TestEventsWaitInOrderThroughACrash(t *testing.T) {
	t.Parallel()
	c := start(t)
	r := c.listen("")
	r.status.Store(http.StatusTemporaryRedirect)
	const debits = 20
	for i := range debits {
		c.post(rich+"/debits", strconv.Itoa(i), eur("1")).is(200)
	}
	first := r.next(r.failed)
	id := first.header.Get("webhook-id")
	r.next(r.failed).has("webhook-id", id)
	list := c.await("webhooks.0.last_error", "the endpoint answered with HTTP status 307").is(200, "webhooks.0.id="+r.id, "webhooks.0.backlog=20")
	if list.member("webhooks.0.failing_since") == "-" || strings.Contains(string(list.body), "hunter2") || strings.Contains(string(list.body), "whsec") {
		t.Errorf("the list is %s", list.body)
	}

	c.server.Crash()
	r.status.Store(http.StatusOK)
	c.restart()
	if again := r.next(r.taken).has("webhook-id", id); string(again.body) != string(first.body) {
		t.Errorf("%s became %s", first.body, again.body)
	}
	for i := 1; i < debits; i++ {
		r.hears("account.charged", "data.reference="+strconv.Itoa(i))
	}
	c.await("webhooks.0.backlog", "0").is(200, "webhooks.0.failing_since=-")
}

// The clock stands still, so the two debits differ in nothing.
func TestAnEventsIDIsNotUsedAgainAfterARestore(t *testing.T) {
	t.Parallel()
	c := start(t)
	r := c.listen("")
	c.server.Stop()
	backup := t.TempDir()
	c.must(os.CopyFS(backup, os.DirFS(c.server.Settings.Data)))
	var ids []string
	for _, data := range []string{c.server.Settings.Data, backup} {
		c.server.Settings.Data = data
		c.restart()
		c.post(rich+"/debits", "order", eur("1")).is(200, "transaction=2")
		ids = append(ids, r.hears("account.charged").header.Get("webhook-id"))
	}
	c.server.Stop()
	if ids[0] == ids[1] {
		t.Errorf("both events are %s", ids[0])
	}
}

func TestAWebhookThatEndsLeavesNoSecret(t *testing.T) {
	t.Parallel()
	c := start(t)
	expectSecrets := func(want int) {
		t.Helper()
		got, err := store.Do(t.Context(), c.server.Service.Writer(), nil, func(tx store.Tx) (int, error) {
			return len(tx.Scan(string(store.Secrets), "webhook/", "", 10)), nil
		})
		if err != nil || got != want {
			t.Errorf("there are %d secrets, want %d: %v", got, want, err)
		}
	}
	gone, removed := c.listen(""), c.listen("")
	c.as(framework.Application{ID: "shop"}).listen("")
	expectSecrets(3)

	c.must(c.server.Framework.Remove(t.Context(), "shop"))
	c.send("DELETE", "/v1/webhooks/"+removed.id, "").is(204)
	c.send("DELETE", "/v1/webhooks/"+removed.id, "").refused(404, "not-found")
	gone.status.Store(http.StatusGone)
	c.post(rich+"/debits", "a", eur("1")).is(200)
	c.await("webhooks.0.ended", "its endpoint answered with HTTP status 410").is(200, "webhooks.0.backlog=0", "webhooks.1=-")
	expectSecrets(0)
	c.send("DELETE", "/v1/webhooks/"+gone.id, "").is(204)
	c.get("/v1/webhooks").is(200, "webhooks=[]")
}
