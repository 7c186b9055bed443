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
	pgtest.Exec(t, r.url, "alter role parlay set client_min_messages = error") // it hides the warning of a cancelled wait
	h, leaving := r.node(), r.open(r.url, postgres.Options{Timeout: hasty})

	// A snapshot reads the primary if it can, because a standby may not show the latest commit.
	pgtest.Exec(t, standby.URL("postgres"), "select pg_wal_replay_pause()")
	h.Apply(func(tx store.Tx) { storetest.Credit(tx, "sip:cy@example.com", 1, storetest.At(0)) })
	report, err := (&rig{url: primary.URL("postgres", standby.Address, primary.Address)}).verify(func() {})
	h.Must(err)
	storetest.Equal(h, "accounts in a snapshot", report.Accounts, 1)
	pgtest.Exec(t, standby.URL("postgres"), "select pg_wal_replay_resume()")
	pgtest.Await(t, "a snapshot of the standby alone", func() bool {
		report, err := (&rig{url: standby.URL("postgres")}).verify(func() {})
		return err == nil && report.Accounts == 1
	})

	// Without the standby a commit is not done, even if its wait is cancelled.
	standby.Stop()
	done := background(func() error { return step(h) })
	r.awaitWaiter("SyncRep")
	pgtest.Exec(t, r.url, "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep'")
	r.expectLog("until it has been looked up")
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
	const warning = "commits wait for none"
	storetest.Equal(h, "a warning with a synchronous standby", r.log.Contains(warning), false)
	pgtest.Exec(t, r.url, "alter system set synchronous_standby_names = ''")
	pgtest.Exec(t, r.url, "select pg_reload_conf()")
	pgtest.Await(t, "a warning", func() bool { r.node().Close(); return r.log.Contains(warning) })
	standby.Stop()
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
