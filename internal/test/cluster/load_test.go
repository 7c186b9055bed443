//go:build interop

package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/types"
)

const (
	accounts, callers = 40, 16
	cent              = types.Unit / 100
)

func subscriber(n int) string { return fmt.Sprintf("+4477009001%02d", n) }

// A load credits and debits a few empty accounts through every node. The debits are
// larger, so the nodes compete for the last cent all the time.
type load struct {
	t *testing.T
	// answered counts the outcomes of each session.
	answered []*atomic.Int64
	stopping atomic.Bool
	callers  sync.WaitGroup

	mu sync.Mutex // guards the rest
	// acknowledged has the change that each call made, by its text.
	acknowledged map[string]types.Amount
	refused      int
	// reported has the latest transaction that the subscriber was told of.
	reported map[types.Address]int32
}

// dial opens a session on one node, with the others to fall back on.
func dial(t testing.TB, nodes []*node, first int) *app.Client {
	config := app.Config{URL: nodes[first].url(), Application: gateway.DemoApplication, Secret: gateway.DemoSecret, Log: slog.New(slog.DiscardHandler)}
	for _, n := range nodes {
		if n != nodes[first] {
			config.Fallbacks = append(config.Fallbacks, n.url())
		}
	}
	client, err := app.Dial(t.Context(), config)
	must(t, err)
	t.Cleanup(func() { _ = client.Detach() })
	return client
}

func startLoad(t *testing.T, nodes ...*node) *load {
	l := &load{t: t, acknowledged: map[string]types.Amount{}, reported: map[types.Address]int32{}}
	_, err := dial(t, nodes, 0).Watch(t.Context(), l.report, "+4477009001*")
	must(t, err)
	for i := range nodes {
		l.add(dial(t, nodes, i))
	}
	t.Cleanup(l.stop)
	return l
}

// add puts load on another session.
func (l *load) add(client *app.Client) {
	session, answered := len(l.answered), new(atomic.Int64)
	l.answered = append(l.answered, answered)
	for caller := range uint64(callers) {
		l.callers.Go(func() { l.call(client, session, caller, answered) })
	}
}

func (l *load) call(client *app.Client, session int, caller uint64, answered *atomic.Int64) {
	random := rand.New(rand.NewPCG(uint64(session), caller))
	for n := 0; !l.stopping.Load(); n++ {
		update, amount, change := client.Credit, 2*cent, 2*cent
		if random.IntN(2) == 0 {
			update, amount, change = client.Debit, 3*cent, -3*cent
		}
		text := fmt.Sprint(session, "/", caller, "/", n)
		_, err := update(l.t.Context(), subscriber(random.IntN(accounts)), amount.Decimal(), "EUR", app.Text(text))
		if err != nil && !errors.Is(err, types.ErrInsufficientFunds) {
			l.t.Errorf("call %s: %v", text, err)
			return
		}
		l.mu.Lock()
		if err == nil {
			l.acknowledged[text] = change
		} else {
			l.refused++
		}
		l.mu.Unlock()
		answered.Add(1)
	}
}

func (l *load) report(_ context.Context, e app.Event) error {
	if e.Name != types.P_AM_CHARGING && e.Name != types.P_AM_RECHARGING {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if last := l.reported[e.User]; e.TransactionID != last+1 {
		l.t.Errorf("%s: the subscriber was told of transaction %d after %d", e.User, e.TransactionID, last)
	}
	l.reported[e.User] = e.TransactionID
	return nil
}

// progress waits until the given sessions have had some more calls answered.
func (l *load) progress(sessions ...int) {
	l.t.Helper()
	for _, session := range sessions {
		goal := l.answered[session].Load() + 500
		pgtest.Await(l.t, fmt.Sprint("answers in session ", session), func() bool { return l.answered[session].Load() >= goal })
	}
}

func (l *load) stop() {
	l.stopping.Store(true)
	l.callers.Wait()
}

// audit stops the load, and compares what its callers were told with the database.
func (l *load) audit(url string) {
	l.stop()
	const ours = " from parlay.history where address like 'tel:+4477009001%'"
	entries := pgtest.Value[int](l.t, url, "select count(*)"+ours)
	pgtest.Await(l.t, "a notification of every entry", func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		reported := 0
		for _, last := range l.reported {
			reported += int(last)
		}
		return reported == entries
	})
	recorded := pgtest.Value[map[string]types.Amount](l.t, url, "select json_object_agg(text, amount::text)"+ours)
	if entries != len(l.acknowledged) || len(recorded) != entries {
		l.t.Errorf("%d calls were acknowledged, and there are %d entries of %d calls", len(l.acknowledged), entries, len(recorded))
	}
	for text, change := range l.acknowledged {
		if recorded[text] != change {
			l.t.Fatalf("call %s changed a balance by %s, and its entry says %s", text, change, recorded[text])
		}
	}
	lowest := pgtest.Value[float64](l.t, url, "select min(total) from (select sum(amount) over (partition by address order by number) total"+ours+") running")
	if lowest != 0 || l.refused == 0 {
		l.t.Errorf("the lowest balance was %v, and %d debits were refused", lowest, l.refused)
	}
	l.t.Logf("%d calls acknowledged, %d debits refused", len(l.acknowledged), l.refused)
}
