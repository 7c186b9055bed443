package reliability

import (
	"context"
	"fmt"
	"hash/crc32"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

const (
	loadAccounts = 32
	loadRange    = "+1555*"
	loadOpening  = 1_000_000 * types.Unit
	// loadLimits lets the audit read whole histories. More limits may follow it.
	loadLimits = "[limits]\nhistory_entries = 100000000\n"
)

func loadAccount(i uint32) string { return fmt.Sprintf("+1555%04d", i%loadAccounts) }

// orderOf returns the change that a name stands for. The name is sent as the change's
// text, so that the history shows how often each was applied.
func orderOf(name string) (account string, debit bool, amount types.Amount) {
	n := crc32.ChecksumIEEE([]byte(name))
	return loadAccount(n), n>>8%4 != 0, 1 + types.Amount(n>>16)
}

// A notice is what a notification says, or what an entry should have it say.
type notice struct {
	User         types.Address
	Transaction  int32
	Change, Left string
}

func noticeOf(e app.Event) notice {
	return notice{e.User, e.TransactionID, e.Change.Amount.String(), e.Balance.Amount.String()}
}

// A load keeps changes in flight through package app, and notes all that it is told.
type load struct {
	t        *testing.T
	watcher  *app.Client
	callers  sync.WaitGroup
	stopping atomic.Bool
	count    atomic.Int64

	mu sync.Mutex // guards the rest
	// acknowledged has the balance that each change was said to leave, by its name.
	acknowledged map[string]string
	// notices are by watcher and account.
	notices map[string]map[types.Address][]notice
}

// newLoad opens the accounts and watches them.
func newLoad(s *server) *load {
	l := &load{t: s.t, watcher: s.dial(), acknowledged: make(map[string]string), notices: make(map[string]map[types.Address][]notice)}
	operator := admin.NewClient(s.local.AdminURL, s.local.Token, nil)
	for i := range uint32(loadAccounts) {
		account := admin.NewAccount{Address: loadAccount(i), Currency: "EUR", Balances: []admin.NewBalance{{Amount: loadOpening}}}
		_, err := admin.Send[admin.Account](s.t.Context(), operator, http.MethodPost, "/accounts", account)
		must(s.t, err)
	}
	l.addWatcher("steady")
	_, err := l.watcher.Watch(s.t.Context(), func(_ context.Context, e app.Event) error { l.notified("steady", noticeOf(e)); return nil }, loadRange)
	must(s.t, err)
	return l
}

// run starts callers on two sessions.
func (l *load) run(s *server) *load {
	clients := []*app.Client{s.dial(), s.dial()}
	for caller := range 32 {
		l.callers.Go(func() { l.call(clients[caller%2], caller) })
	}
	l.t.Cleanup(l.callers.Wait)
	return l
}

func (l *load) call(client *app.Client, caller int) {
	ctx := l.t.Context()
	for n := 0; !l.stopping.Load(); n++ {
		name := fmt.Sprint(caller, "-", n)
		account, debit, amount := orderOf(name)
		change := client.Credit
		if debit {
			change = client.Debit
		}
		left, err := change(ctx, account, amount.Decimal(), "EUR", app.Text(name))
		if err != nil {
			if ctx.Err() == nil {
				l.t.Errorf("change %s failed: %v", name, err)
			}
			return
		}
		l.acknowledge(name, left.Amount.String())
		l.count.Add(1)
	}
}

func (l *load) acknowledge(name, left string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if _, twice := l.acknowledged[name]; twice {
		l.t.Errorf("change %s was acknowledged twice", name)
	}
	l.acknowledged[name] = left
}

func (l *load) addWatcher(name string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.notices[name] = make(map[types.Address][]notice)
}

func (l *load) notified(watcher string, n notice) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.notices[watcher][n.User] = append(l.notices[watcher][n.User], n)
}

// progress waits until so many more changes have been acknowledged.
func (l *load) progress(changes int) {
	l.t.Helper()
	goal := l.count.Load() + int64(changes)
	eventually(l.t, "changes to be acknowledged", func() bool { return l.count.Load() >= goal })
}

// stop waits for the calls in flight, and makes no more.
func (l *load) stop() {
	l.t.Helper()
	var stopped atomic.Bool
	l.stopping.Store(true)
	go func() { l.callers.Wait(); stopped.Store(true) }()
	eventually(l.t, "every call to be answered", stopped.Load)
}

// audit stops the load. The histories must then hold exactly the acknowledged changes,
// add up to the balances, and be what each watcher was told.
func (l *load) audit() {
	l.t.Helper()
	l.stop()
	ctx := patient(l.t)
	// The answer comes after all notifications.
	_, err := l.watcher.GetNotification(ctx)
	must(l.t, err)
	must(l.t, l.watcher.Drain(ctx))
	l.mu.Lock()
	defer l.mu.Unlock()
	total := len(l.acknowledged)
	for i := range uint32(loadAccounts) {
		l.auditAccount(ctx, loadAccount(i))
	}
	for name := range l.acknowledged {
		l.t.Fatalf("%d acknowledged changes are lost, such as %s", len(l.acknowledged), name)
	}
	l.t.Logf("%d acknowledged changes: each is in the history once, and was told to %d watchers once", total, len(l.notices))
}

func (l *load) auditAccount(ctx context.Context, account string) {
	history, err := l.watcher.History(ctx, account, time.Time{}, time.Time{})
	must(l.t, err)
	sum, changes := loadOpening, history[1:]
	for i, e := range changes {
		wantAccount, debit, amount := orderOf(e.Text)
		if debit {
			amount = -amount
		}
		sum += amount
		left, found := l.acknowledged[e.Text]
		if !found {
			l.t.Fatalf("%s has a change that is doubled or was never acknowledged: %+v", account, e)
		}
		delete(l.acknowledged, e.Text)
		if account != wantAccount || !e.Change.Amount.Equal(amount.Decimal()) || !e.Balance.Amount.Equal(sum.Decimal()) || left != sum.Decimal().String() {
			l.t.Fatalf("%s has the entry %+v; want %s on %s, leaving %s; the Res said %s", account, e, amount, wantAccount, sum, left)
		}
		for watcher, notices := range l.notices {
			got, want := notices[e.User], notice{e.User, e.TransactionID, amount.Decimal().String(), left}
			if i >= len(got) || got[i] != want || i == len(changes)-1 && len(got) > len(changes) {
				l.t.Fatalf("the %s watcher has %d notifications of %d changes, and %v in place of %v", watcher, len(got), len(changes), got[min(i, len(got)):min(i+1, len(got))], want)
			}
		}
	}
	if held, err := l.watcher.Balance(ctx, account); err != nil || !held.Amount.Equal(sum.Decimal()) {
		l.t.Fatalf("%s holds %s, and its history adds up to %s: %v", account, held, sum, err)
	}
}
