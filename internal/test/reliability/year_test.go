package reliability

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/wire/op"
)

const textBytes = 10_000

// A year is a server that gets the same traffic each day.
type year struct {
	*testing.T
	server *gatewaytest.Server
	log    logtest.Buffer
}

// It counts goroutines, so it does not run in parallel with others.
func TestFilesRowsAndGoroutinesLevelOffInAYear(t *testing.T) {
	y := &year{T: t}
	y.server = gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.Accounts.HistoryRetentionDays, s.Settings.Accounts.ReferenceDays = 10, 5
		s.Settings.Limits.TextBytes = textBytes
		s.Options.Log = slog.New(slog.NewTextHandler(&y.log, nil))
	})
	y.subscribeADeadEndpoint()
	// This one stays connected, and acknowledges nothing.
	session(t, y.server.Config(), watch(alice))

	const settled = 60 // days, by which everything has lasted its time at least twice
	var (
		early      map[string]int
		goroutines int
	)
	for date := range 365 {
		y.moveMoney(date)
		y.leaveLitter(date)
		y.server.Advance(day)
		if date == settled {
			early, goroutines = y.measure(), runtime.NumGoroutine()
		}
	}
	// Connections that were closed may still be ending.
	eventually(t, "goroutines to end", func() bool { return runtime.NumGoroutine() <= goroutines+10 })
	for what, size := range y.measure() {
		t.Logf("%-28s %9d on day %d, %9d after a year", what, early[what], settled, size)
		// What is kept for ever would have grown six times. Only the totals for reports are, and they are small.
		if size > early[what]*3/2+2 {
			t.Errorf("%s has grown from %d to %d", what, early[what], size)
		}
	}
	if !y.log.Contains("dropping undelivered callbacks") {
		t.Error("nothing was logged of the dropped callbacks")
	}
}

func (y *year) subscribeADeadEndpoint() {
	dead := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }))
	y.Cleanup(dead.Close)
	subscription := frontend.Subscription{Correlator: "dead", Endpoint: op.Ref(dead.URL), Data: `{"correlator":"dead","namespace":"urn:test","from":"127.0.0.1"}`}
	parlayX := frontend.New(y.server.Service, frontend.Spec{Application: gateway.DemoApplication})
	must(y, parlayX.Subscribe(y.Context(), frontend.EndUser{Address: "tel:" + alice}, subscription))
}

// do executes operations in one commit, each under the reference with its index.
func (y *year) do(references []string, operations ...am.Operation) []am.Outcome {
	y.Helper()
	commands := make([]am.Command, len(operations))
	for i, operation := range operations {
		commands[i] = am.Command{Caller: am.Caller{Application: gateway.DemoApplication}, Operation: operation}
		if i < len(references) {
			commands[i].Reference.Code = references[i]
		}
	}
	outcomes, err := y.server.Service.DoAll(y.Context(), commands...)
	must(y, err)
	for _, outcome := range outcomes {
		must(y, outcome.Refusal)
	}
	return outcomes
}

// moveMoney makes each kind of payment. With the long text, a journal that is not trimmed
// outgrows the 16 MiB that its file starts with.
func (y *year) moveMoney(date int) {
	payer := am.User{Address: "tel:" + alice}
	money, text := am.Money{Amount: cent, Currency: "EUR"}, strings.Repeat("x", textBytes)
	var references []string
	for _, name := range []string{"debit", "transfer", "captured", "released", "lapsed"} {
		references = append(references, fmt.Sprint(name, date))
	}
	hold := func() am.Operation { return &am.PlaceHold{User: payer, Money: money, Text: text} }
	debited := y.do(references,
		&am.Update{User: payer, Money: money, Debit: true, Text: text},
		&am.Transfer{From: payer, To: am.User{Address: bob}, Money: money, Text: text},
		hold(), hold(), hold())[0]
	y.do([]string{fmt.Sprint("refund", date)},
		&am.Refund{User: payer, Transaction: debited.Changes[0].Entry.TransactionID(), Text: text},
		&am.CaptureHold{Named: am.Named{Reference: references[2]}, Text: text},
		&am.ReleaseHold{Named: am.Named{Reference: references[3]}})
}

// leaveLitter fails a login, and abandons a session that will have messages waiting.
func (y *year) leaveLitter(date int) {
	if _, err := y.server.Framework.Login(y.Context(), gateway.DemoApplication, "guess", netip.AddrFrom4([4]byte{127, 0, byte(date >> 8), byte(date)})); err == nil {
		y.Fatal("a wrong secret was accepted")
	}
	if date%5 == 0 {
		session(y, y.server.Config(), watch(alice)).Close()
	}
}

func (y *year) measure() map[string]int {
	s := y.server.Store.(*bolt.Store)
	must(y, s.Checkpoint())
	sizes := map[string]int{}
	must(y, s.EachRow(func(id store.RowID, _ []byte) error { sizes["rows of "+id.Table]++; return nil }))
	must(y, s.EachReference(func(store.ReferenceKey, store.Reference) error { sizes["references"]++; return nil }))
	boxes, err := s.Mailboxes()
	must(y, err)
	for _, box := range boxes {
		sizes["mailboxes"]++
		sizes["waiting messages"] += int(box.Waiting())
	}
	a, err := y.server.Operator.Account(y.Context(), "tel:"+alice)
	must(y, err)
	sizes["open holds"] = len(a.Holds)
	var backup bytes.Buffer
	must(y, s.Backup(y.Context(), &backup))
	sizes["a backup"] = backup.Len()
	for _, name := range []string{"journal.db", "journal.wal", "state.db"} {
		info, err := os.Stat(filepath.Join(y.server.Settings.Data, name))
		must(y, err)
		sizes[name] = int(info.Size())
	}
	return sizes
}
