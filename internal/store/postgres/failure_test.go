//go:build interop

package postgres_test

import (
	"context"
	"errors"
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
	done := background(func() error { return armed(hung, link, pgtest.StallRequest) })
	pgtest.Await(r, "the stall", func() bool {
		return pgtest.Value[bool](r, r.url, `select exists (select from pg_stat_activity
			where datname = current_database() and state = 'active' and wait_event = 'ClientRead' and backend_xid is not null)`)
	})
	persist(other, func() error { return step(other) })
	r.expectLog("a node that has gone quiet")
	hung.Must(<-done)
	expectSteps(hung, 2)
}
