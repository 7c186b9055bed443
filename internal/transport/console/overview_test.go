package console_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
)

func TestOverviewAndMetrics(t *testing.T) {
	a := signedIn(t)
	watcher := a.Dial(a.Config())
	if _, err := watcher.Watch(t.Context(), func(context.Context, app.Event) error { return nil }, ann); err != nil {
		t.Fatal(err)
	}
	if err := watcher.Detach(); err != nil {
		t.Fatal(err)
	}
	client := a.Dial(a.Config())
	for _, amount := range []int64{1, 2, 1000} {
		if _, err := client.Debit(t.Context(), ann, decimal.New(amount, 0), "EUR"); (err != nil) != (amount == 1000) {
			t.Fatal(amount, err)
		}
	}
	// Acknowledgements and the end of a connection reach the server in their own time.
	const settled = `parlay_undelivered_callbacks{application="demo",carrier="session"} 2`
	const connected = `parlay_sessions_connected{application="demo",carrier="session"} 1`
	scrape := a.get("/metrics")
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); scrape = a.get("/metrics") {
		if strings.Contains(scrape.html, settled) && strings.Contains(scrape.html, connected) {
			break
		}
	}
	scrape.shows(settled, connected,
		`parlay_requests_total{method="updateBalanceReq",outcome="ok"} 2`,
		`parlay_requests_total{method="updateBalanceReq",outcome="insufficient-funds"} 1`,
		`parlay_request_duration_seconds_count{method="updateBalanceReq"} 3`,
		`parlay_sessions{application="demo",carrier="session"} 2`,
		"parlay_commit_duration_seconds_count", "parlay_commit_batch_size_count", "parlay_store_up 1")
	a.get("/").shows("updateBalanceReq", "insufficient-funds", "demo 2 1 2", "Detached", "Undelivered 2 Callbacks")
}

func TestTheOverviewStartsWithMoney(t *testing.T) {
	a := signedIn(t)
	first := a.Now()
	a.act("", "kind", "credit", "amount", "20", "type", "Voice", "days", "1")
	a.act("open", "address", "+447700900010", "amount", "3", "currency", "GBP")
	a.Advance(24 * time.Hour)
	a.post("/sign-in", url.Values{"token": {a.Local.Token}})
	a.act("", "kind", "credit", "amount", "5")
	a.act("", "kind", "debit", "amount", "1.25")
	page := a.get("/").shows("Overview EUR GBP Outstanding credit EUR 106.25 Now",
		"Top-ups, 30 days EUR 25.00 5.00 today", "Debits, 30 days EUR 1.25 1.25 today", "Expired, 30 days EUR 20.00 20.00 today",
		first.Format("2 Jan 2006")+" Top-ups 20.00 Debits 0.00 Expired 0.00")
	a.get(page.link("GBP")).shows("Outstanding credit GBP 3.00")
	day := first.Format(time.DateOnly)
	a.get("/?from="+day+"&to="+day).shows("EUR 122.50 After "+first.Format("2 Jan 2006"), "Top-ups, 1 day EUR 20.00")
	a.get("/?from=0001-01-01").shows("EUR 106.25")
	a.get("/?to=2001-01-01").shows("No account had money on these days.")
	a.get("/?from=2001-01-02&to=2001-01-01").shows("is after the last")
	a.get("/report.csv?from="+day+"&to="+day).shows("day,currency,start,", day+",EUR,0.00,102.50,20.00,", day+",GBP,")
}

func TestOnlyAdminsSeeWebhooks(t *testing.T) {
	a := signedIn(t)
	endpoint := httptest.NewServer(http.NotFoundHandler())
	defer endpoint.Close()
	webhook := am.Webhook{URL: endpoint.URL + "/<events>", From: netip.IPv6Loopback()}
	id, _, err := a.Service.AddWebhook(t.Context(), am.Caller{Application: "demo"}, webhook)
	if err != nil {
		t.Fatal(err)
	}
	a.act("", "kind", "credit", "amount", "5")
	const failure = "the endpoint answered with HTTP status 404"
	page := a.get("/")
	for deadline := time.Now().Add(time.Minute); !strings.Contains(page.html, failure) && time.Now().Before(deadline); {
		page = a.get("/")
	}
	page.shows("Webhooks", id, endpoint.URL+"/%3Cevents%3E", "Failing since", failure+" 1")
	if strings.Contains(a.hire("vera", fw.StaffChange{Role: staff.Agent}).get("/").html, endpoint.URL) {
		t.Error("an agent sees the URL")
	}
}
