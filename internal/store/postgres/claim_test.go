//go:build interop

package postgres_test

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

// claim waits until the node owns a mailbox.
func claim(h *storetest.Harness, id store.MailboxID) (owned context.Context, release func()) {
	h.Helper()
	persist(h, func() (err error) {
		owned, release, err = h.Store.Claim(context.Background(), id)
		return err
	})
	return owned, release
}

func expectTaken(h *storetest.Harness, id store.MailboxID) {
	h.Helper()
	if _, _, err := h.Store.Claim(context.Background(), id); !errors.Is(err, store.ErrUnavailable) {
		h.Errorf("claiming mailbox %d, which has an owner, gave %v", id, err)
	}
}

func testClaims(r *rig) {
	a, b := r.node(), r.node()
	owned, release := claim(a, 1)
	claim(b, 2)
	expectTaken(a, 1)
	expectTaken(b, 1)
	release()
	storetest.Equal(a, "a released claim has ended", owned.Err() != nil, true)
	owned, _ = claim(b, 1)
	release()
	expectTaken(a, 1)
	b.Close()
	storetest.Equal(a, "a closed node's claim has ended", owned.Err() != nil, true)
	claim(a, 1)
}

func testManyClaims(r *rig) {
	const mailboxes = 2000
	a, b := r.node(), r.node()
	for id := range store.MailboxID(mailboxes) {
		claim(a, 1+id)
	}
	expectTaken(b, 1)
	expectTaken(b, mailboxes)
	locks := pgtest.Value[int](r, r.url, `select count(*) from pg_locks join pg_database d on d.oid = database
		where datname = current_database() and locktype = 'advisory'`)
	storetest.Equal(a, "locks, which are a lease and the presence of each node", locks, 4)
}

func testHungClaims(r *rig) {
	hung, link := r.linked(3 * hasty)
	other := r.node()
	owned, release := claim(hung, 1)
	thaw := link.Freeze()
	defer thaw()
	_, releaseOther := claim(other, 1)
	if owned.Err() == nil {
		r.Error("the mailbox has two owners")
	}
	thaw()
	release()
	claim(hung, 2)
	expectTaken(hung, 1)
	releaseOther()
	claim(hung, 1)
}

// A node that never says whether it has replied holds its callbacks up once.
func testDeadReplier(r *rig) {
	dead, link := r.linked(time.Minute)
	owner := r.open(r.url, postgres.Options{Timeout: 3 * hasty})
	dead.Apply(func(tx store.Tx) { tx.Post(1, 7, []byte("outcome")) })
	defer link.Freeze()()
	claim(owner, 1)
	start := time.Now()
	storetest.Equal(owner, "messages", owner.Messages(1, 0, 1), map[uint64]string{1: "outcome"})
	storetest.Equal(owner, "it has waited", time.Since(start) >= 3*hasty, true)
	// A second wait would outlast this context.
	ctx, cancel := context.WithTimeout(context.Background(), 3*hasty)
	defer cancel()
	owner.Must(owner.Store.Messages(ctx, 1, 0, 1, func(uint64, []byte) bool { return true }))
}
