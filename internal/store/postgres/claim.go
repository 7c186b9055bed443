package postgres

import (
	"context"
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/osa-am/parlay/internal/store"
)

var errClaimed = fmt.Errorf("%w: the mailbox has another owner, or this node has no lease", store.ErrUnavailable)

// claims are the mailboxes that this node owns, or is asking for.
type claims struct {
	mu    sync.Mutex // guards the rest
	lease *lease
	owned map[store.MailboxID]bool
}

func (c *claims) setLease(l *lease) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lease = l
}

func (c *claims) has(id store.MailboxID) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.owned[id]
}

// add returns the lease to claim under, or nil if there is no point in trying.
func (c *claims) add(id store.MailboxID) *lease {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.lease == nil || c.lease.ctx.Err() != nil || c.owned[id] {
		return nil
	}
	if c.owned == nil {
		c.owned = make(map[store.MailboxID]bool)
	}
	c.owned[id] = true
	return c.lease
}

func (c *claims) remove(id store.MailboxID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.owned, id)
}

// Claim implements [store.Store]. A claim is a row that names a lease, so there can
// be any number of them. It can be taken over once that lease's lock is free.
func (s *Store) Claim(ctx context.Context, id store.MailboxID) (context.Context, func(), error) {
	l := s.claims.add(id)
	if l == nil {
		return nil, nil, errClaimed
	}
	tag, err := s.changeClaim(l, id, `insert into parlay.claims values ($1, $2)
		on conflict (mailbox) do update set lease = $2 where pg_try_advisory_xact_lock_shared(claims.lease)`)
	if err != nil || tag.RowsAffected() == 0 {
		s.claims.remove(id)
		return nil, nil, errClaimed
	}
	// Derived from the lease's context, so it ends before the lease's lock is released.
	owned, cancel := context.WithCancel(l.ctx)
	detach := context.AfterFunc(ctx, cancel)
	return owned, sync.OnceFunc(func() {
		detach()
		cancel()
		_, _ = s.changeClaim(l, id, `delete from parlay.claims where mailbox = $1 and lease = $2`) // a failure frees it too
		s.claims.remove(id)
	}), nil
}

// changeClaim runs a statement on parlay.claims. After a failure the row may or may not
// exist, so it gives the lease up, which frees all of the node's claims.
func (s *Store) changeClaim(l *lease, id store.MailboxID, statement string) (pgconn.CommandTag, error) {
	ctx, cancel := s.withTimeout(l.ctx)
	defer cancel()
	tag, err := s.signals.Exec(ctx, statement, int64(id), l.id)
	if err != nil {
		l.cancel()
	}
	return tag, err
}
