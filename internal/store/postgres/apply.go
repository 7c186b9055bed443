package postgres

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
)

// These make a batch start again at once.
var (
	errLocksChanged   = errors.New("what the batch has to lock has changed")
	errNeedsExclusive = errors.New("the batch needs the exclusive lock")
)

// errLacksLock ends a batch that has written what it had not locked.
var errLacksLock = errors.New("the batch lacks a lock")

// maxRestarts is how often a batch starts again with other locks. Then it becomes
// exclusive, so it cannot starve.
const maxRestarts = 3

// Apply implements [store.Store]. It retries during the first seconds of an outage,
// and later fails after one attempt. A commit in doubt is waited for without limit.
func (s *Store) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	for restarts, exclusive := 0, false; ; {
		posted, err := s.attempt(ctx, batch, exclusive)
		_, fatal := errors.AsType[fatalError](err)
		switch {
		case err == nil:
			s.outage.end(s.options.Log)
			return posted, nil
		case fatal:
			return nil, err
		case errors.Is(err, errNeedsExclusive):
			exclusive = true
		case errors.Is(err, errLocksChanged), referenceTaken(err) && !exclusive:
			restarts++
			exclusive = restarts >= maxRestarts
		case hasState(err, brokenConstraint):
			return nil, damaged("%v", err)
		case !s.awaitRetry(ctx, err):
			return nil, unavailable(err)
		}
	}
}

// awaitRetry reports whether another attempt is worth the callers' wait.
func (s *Store) awaitRetry(ctx context.Context, err error) bool {
	if ctx.Err() != nil {
		return false
	}
	s.outage.note(s.options.Log, err)
	if hasState(err, lockTimeout) {
		s.evictHung(ctx)
	}
	return !hasState(err, badData, badStatement, overLimit) &&
		time.Since(s.outage.since) < 2*s.options.Timeout && pause(ctx, s.outage.backoff())
}

func (s *Store) attempt(ctx context.Context, batch []store.Command, exclusive bool) ([]store.Mailbox, error) {
	if s.writer.conn == nil {
		if _, err := s.connect(ctx); err != nil {
			return nil, err
		}
	}
	t := s.newTx(ctx, exclusive)
	locked := lockSet(batch)
	t.err = t.lock(locked, batch)
	for i := 0; i < len(batch) && t.err == nil; i++ {
		batch[i].Run(t)
	}
	if err := t.end(); err != nil {
		undone := s.catalog.rollBack()
		if errors.Is(err, errLacksLock) {
			err = errLocksChanged
			if covers(locked, lockSet(batch)) {
				err = errNeedsExclusive
			}
		}
		return nil, errors.Join(err, undone)
	}
	s.catalog.commit()
	return t.publish(), nil
}

// end commits the transaction, if it has not failed and has anything to commit.
func (t *tx) end() error {
	var b pgx.Batch
	if t.err == nil {
		t.queueWrites(&b)
	}
	if t.err == nil && t.wrote {
		t.catalog.queueChanges(&b)
		return t.commit(t.ctx, &b)
	}
	// Row locks count as writes, so a commit would wait for the disk. What the batch
	// has read is valid even if the rollback fails.
	b = pgx.Batch{}
	b.Queue(`rollback`)
	if t.send(t.ctx, &b) != nil {
		t.disconnect()
	}
	return t.err
}
