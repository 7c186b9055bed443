package console_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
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
