//go:build interop

package postgres_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

// armed takes a step, and has a fault befall its commit.
func armed(h *storetest.Harness, link *pgtest.Link, fault pgtest.Fault) error {
	s, arm := storetest.Step(ann, 1, counter), sync.OnceFunc(func() { link.Arm(counter.Key, fault) })
	return h.Try(s.LockSet, func(tx store.Tx) {
		s.Run(tx)
		arm()
	})
}

func (r *rig) expectLookUp(fault pgtest.Fault, outcome string) {
	h, link := r.linked(time.Minute)
	h.Must(armed(h, link, fault))
	expectSteps(h, 1)
	r.expectLog(outcome)
	h.Must(step(h))
	expectSteps(h, 2)
	storetest.Equal(h, "messages", len(h.Messages(1, 0, 2)), 2)
}

func testLostRequest(r *rig) { r.expectLookUp(pgtest.LoseRequest, "committed=false") }
func testLostAnswer(r *rig)  { r.expectLookUp(pgtest.LoseAnswer, "committed=true") }
func testFalseError(r *rig)  { r.expectLookUp(pgtest.FailAnswer, "committed=true") }

func (r *rig) awaitWaiter(event string) {
	r.Helper()
	pgtest.Await(r, "a wait for "+event, func() bool {
		return pgtest.Value[bool](r, r.url, "select exists (select from pg_stat_activity where datname = current_database() and wait_event = '"+event+"')")
	})
}

// The commit is still on its way when the node asks what became of it.
func testLateCommit(r *rig) {
	h, link := r.linked(time.Minute)
	done := background(func() error { return armed(h, link, pgtest.DelayRequest) })
	r.awaitWaiter("advisory")
	link.Release()
	h.Must(<-done)
	r.expectLog("committed=true")
	expectSteps(h, 1)
}

// persist repeats a step that is refused, as a client would.
func persist(h *storetest.Harness, try func() error) {
	h.Helper()
	pgtest.Await(h, "a step to be taken", func() bool {
		err := try()
		if !errors.Is(err, store.ErrUnavailable) {
			h.Must(err)
		}
		return err == nil
	})
}

func testHungDatabase(r *rig) {
	h, link := r.linked(hasty)
	thaw := link.Freeze()
	defer thaw()
	read := background(func() error {
		_, err := h.Store.History(context.Background(), store.HistoryQuery{Address: ann, Through: 1, Limit: 1})
		return err
	})
	for _, err := range []error{step(h), <-read} {
		if !errors.Is(err, store.ErrUnavailable) {
			r.Errorf("got %v", err)
		}
	}
	thaw()
	persist(h, func() error { return step(h) })
	expectSteps(r.node(), 1)
	r.expectLog("available again")
	if r.log.Contains(r.server.Password) {
		r.Error("the log has the password")
	}
}

func testHungCommand(r *rig) {
	hung, _ := r.linked(hasty)
	other := r.node()
	inside, woken := make(chan struct{}), make(chan struct{})
	hang := sync.OnceFunc(func() {
		close(inside)
		<-woken
	})
	done := background(func() error {
		return hung.Try(store.LockSet{Everything: true}, func(tx store.Tx) {
			storetest.Step(ann, 1, counter).Run(tx)
			hang()
		})
	})
	<-inside
	other.Must(step(other))
	close(woken)
	hung.Must(<-done)
	expectSteps(other, 2)
}

// No timeout of PostgreSQL's covers a request that stops half way, and this node's own
// is too long to help.
func testHungExchange(r *rig) {
	hung, link := r.linked(time.Minute)
	other := r.open(r.url, postgres.Options{Timeout: hasty})
	r.expectEviction(hung, other, r.stall(hung, link))
}

// stall leaves a node's commit half sent.
func (r *rig) stall(hung *storetest.Harness, link *pgtest.Link) <-chan error {
	done := background(func() error { return armed(hung, link, pgtest.StallRequest) })
	pgtest.Await(r, "the stall", func() bool {
		return pgtest.Value[bool](r, r.url, `select exists (select from pg_stat_activity
			where datname = current_database() and state = 'active' and wait_event = 'ClientRead' and backend_xid is not null)`)
	})
	return done
}

func (r *rig) expectEviction(hung, other *storetest.Harness, done <-chan error) {
	persist(other, func() error { return step(other) })
	r.expectLog("a node that has gone quiet")
	hung.Must(<-done)
	expectSteps(hung, 2)
}

// The roles act as the schema's owner, as they must for the tables to have one.
func testRoleForEachNode(r *rig) {
	const grants = "pg_signal_backend, pg_read_all_stats"
	pgtest.Exec(r, r.url, "create role owners; create schema parlay authorization owners")
	as := func(role string) string { return strings.Replace(r.url, "//parlay:", "//"+role+":", 1) }
	for _, role := range []string{"east", "west"} {
		pgtest.Exec(r, r.url, "create role "+role+" login in role owners password '"+r.server.Password+"'; alter role "+role+" set role owners")
	}
	link, url := r.server.Link(r, as("east"))
	hung := r.open(url, postgres.Options{Timeout: time.Minute})
	expectRefusal := func(role, text string) {
		r.Helper()
		s, err := postgres.Open(r.Context(), as(role), postgres.Options{Timeout: time.Minute})
		hung.Must(err)
		defer s.Close()
		if err := s.Start(r.Context(), store.Unobserved{}); err == nil || !strings.Contains(err.Error(), text) {
			r.Fatalf("starting as %s gave %v, want %q", role, err, text)
		}
	}
	expectRefusal("west", "grant "+grants+" to east, west")
	pgtest.Exec(r, r.url, "grant "+grants+" to west")
	expectRefusal("west", "the role east could not end")
	pgtest.Exec(r, r.url, "grant "+grants+" to east")
	other := r.open(as("west"), postgres.Options{Timeout: hasty})

	done := r.stall(hung, link)
	pgtest.Exec(r, r.url, "revoke "+grants+" from west")
	if err := step(other); !errors.Is(err, store.ErrUnavailable) {
		r.Fatalf("a step behind a hung node gave %v", err)
	}
	r.expectLog("the role west could not end")
	pgtest.Exec(r, r.url, "grant "+grants+" to west")
	r.expectEviction(hung, other, done)

	other.Close()
	expectRefusal("parlay", "a hung node with the role parlay") // a superuser
}
