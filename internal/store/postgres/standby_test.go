//go:build interop

package postgres_test

import (
	"context"
	"errors"
	"testing"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

func TestStandby(t *testing.T) {
	t.Parallel()
	primary := pgtest.Start(t)
	standby := primary.Standby()
	r := &rig{T: t, server: primary, url: primary.URL("postgres", standby.Address, primary.Address) + "&target_session_attrs=read-write"}
	h, leaving := r.node(), r.open(r.url, postgres.Options{Timeout: hasty})

	// Without the standby a commit is not done, even if its wait is cancelled.
	standby.Stop()
	done := background(func() error { return step(h) })
	r.awaitWaiter("SyncRep")
	pgtest.Exec(t, r.url, "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep'")
	r.expectLog("the answer to a commit was lost")
	r.awaitWaiter("SyncRep")

	// A node that gives up waiting calls the outcome unknown, and has not cancelled the
	// wait, which would have shown the change to others.
	ctx, cancel := context.WithTimeout(context.Background(), 3*hasty)
	defer cancel()
	if _, err := leaving.Store.Apply(ctx, []store.Command{storetest.Step(bob, 2, routes.Row("bob"))}); err == nil || errors.Is(err, store.ErrUnavailable) {
		t.Errorf("a commit in doubt gave %v", err)
	}
	storetest.Equal(h, "bob is seen", pgtest.Value[bool](t, r.url, "select exists (select from parlay.accounts where address = '"+string(bob)+"')"), false)
	select {
	case err := <-done:
		t.Fatalf("a commit returned %v with no standby", err)
	default:
	}
	standby.Start()
	h.Must(<-done)
	expectSteps(h, 1)

	// A standby that is promoted although it is behind has lost money, which is no outage.
	standby.Stop()
	pgtest.Exec(t, r.url, "alter system set synchronous_standby_names = ''")
	pgtest.Exec(t, r.url, "select pg_reload_conf()")
	h.Must(step(h))
	r.node().Apply(func(tx store.Tx) { routes.Put(tx, "to", 1) })
	bystander := r.node()
	primary.Crash()
	standby.Start()
	standby.Promote()
	for _, node := range []*storetest.Harness{h, bystander} {
		if err := step(node); !errors.Is(err, store.ErrDamaged) {
			t.Errorf("after lost commits a step gave %v", err)
		}
	}
	expectSteps(r.node(), 1)
}
