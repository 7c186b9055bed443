//go:build interop

package cluster

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/types"
)

// noteExclusive has the database note each write of entries under the cluster-wide lock.
const noteExclusive = `create table public.exclusive_writes ();
	create function note() returns trigger language plpgsql as $$ begin
		insert into public.exclusive_writes select from pg_locks
			where pid = pg_backend_pid() and locktype = 'advisory' and objsubid = 2 and objid = 0 and mode = 'ExclusiveLock';
		return null;
	end $$;
	create trigger note after insert on parlay.entries execute function note()`

// race has callers work on both nodes at once, with a subscriber to all that they do. The
// batches must neither deadlock nor take the cluster-wide lock.
func (p pair) race(work func(client *app.Client, caller int) error) {
	p.Helper()
	p.subscribe(p.b, types.P_AM_CHARGING)
	clients := []*app.Client{p.a.Dial(p.a.Config()), p.b.Dial(p.b.Config())}
	pgtest.Exec(p, p.url, noteExclusive)
	var working sync.WaitGroup
	for caller := range callers {
		working.Go(func() {
			if err := work(clients[caller%2], caller); err != nil {
				p.Errorf("caller %d: %v", caller, err)
			}
		})
	}
	working.Wait()
	if n := p.count("public.exclusive_writes"); n != 0 {
		p.Errorf("%d batches took the cluster-wide lock", n)
	}
	// Renumbering does take it, so the trigger has to see that.
	_, err := p.a.Operator.Renumber(p.Context(), "tel:+447700900003", "tel:+447700900004", "")
	must(p, err)
	if p.count("public.exclusive_writes") == 0 {
		p.Error("the trigger does not see the cluster-wide lock")
	}

	// A connection reports its deadlocks as it ends, at the latest.
	p.a.Stop()
	p.b.Stop()
	pgtest.Await(p, "the nodes' connections to end", func() bool {
		return p.count("pg_stat_activity where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()") == 0
	})
	if n := pgtest.Value[int](p, p.url, "select deadlocks from pg_stat_database where datname = current_database()"); n != 0 {
		p.Errorf("there were %d deadlocks", n)
	}
}

func (p pair) count(rows string) int {
	return pgtest.Value[int](p, p.url, "select count(*) from "+rows)
}

// expectOwned checks what rich and poor have together, and that neither was ever overdrawn.
func (p pair) expectOwned(want types.Amount) {
	p.Helper()
	const theirs = " from parlay.history where address in ('tel:" + rich + "', 'tel:" + poor + "')"
	total := pgtest.Value[float64](p, p.url, "select sum(amount)"+theirs)
	lowest := pgtest.Value[float64](p, p.url, "select min(total) from (select sum(amount) over (partition by address order by number) total"+theirs+") running")
	if total != want.Decimal().InexactFloat64() || lowest < 0 {
		p.Errorf("the accounts have %v, want %s; the lowest balance was %v", total, want, lowest)
	}
}

// Both directions run on both nodes, and the money is enough for two transfers at a time.
func testCrossingTransfers(p pair) {
	var moved, refused atomic.Int64
	p.race(func(client *app.Client, caller int) error {
		for n := range 40 {
			from, to := rich, poor
			if (caller/2+n)%2 == 0 {
				from, to = to, from
			}
			_, err := client.Transfer(p.Context(), from, to, (40 * types.Unit).Decimal(), "EUR", app.Reference(fmt.Sprint(caller, "-", n)))
			switch {
			case err == nil:
				moved.Add(1)
			case errors.Is(err, types.ErrInsufficientFunds):
				refused.Add(1)
			default:
				return err
			}
		}
		return nil
	})
	p.expectOwned(10250 * cent)
	if n := p.count("parlay.history where kind like 'transfer-%'"); int64(n) != 2*moved.Load() || n == 0 || refused.Load() == 0 {
		p.Errorf("%d transfers made %d entries, and %d were refused", moved.Load(), n, refused.Load())
	}
}

// Two callers, one on each node, take every step of each order. One of them refunds the capture.
func testRacingOrders(p pair) {
	const orders = 8
	ctx := p.Context()
	p.race(func(client *app.Client, caller int) error {
		account := [...]string{rich, poor}[caller/2%2]
		for n := range orders {
			name := fmt.Sprint(caller/2, "-", n)
			_, placeErr := client.PlaceHold(ctx, name, account, cent.Decimal(), "EUR")
			_, extendErr := client.ExtendHold(ctx, name, app.Amount((4*cent).Decimal(), "EUR"))
			capture, captureErr := client.CaptureHold(ctx, name, app.Amount((3*cent).Decimal(), "EUR"))
			_, refundErr := client.Refund(ctx, account, capture.TransactionID, app.Amount((2*cent).Decimal(), "EUR"))
			_, placeOtherErr := client.PlaceHold(ctx, name+" given up", account, cent.Decimal(), "EUR")
			_, releaseErr := client.ReleaseHold(ctx, name+" given up")
			err := errors.Join(placeErr, unless(types.ErrHoldEnded, extendErr), captureErr, unless(types.ErrRefundTooLarge, refundErr), placeOtherErr, releaseErr)
			if err != nil {
				return err
			}
		}
		return nil
	})
	const all = orders * callers / 2
	p.expectOwned((10250 - all) * cent)
	for kind, want := range map[string]int{"hold": 2 * all, "extend": all, "release": 2 * all, "capture": all, "refund": all} {
		if n := p.count("parlay.history where kind = '" + kind + "'"); n != want {
			p.Errorf("there are %d entries of the kind %s, want %d", n, kind, want)
		}
	}
}

// unless returns err, or nil if it is the expected refusal.
func unless(expected types.Reason, err error) error {
	if errors.Is(err, expected) {
		return nil
	}
	return err
}
