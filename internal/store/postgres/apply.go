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
	errMoved = errors.New("what the batch has to lock has changed")
	errAlone = errors.New("the batch has to run alone")
)

// Apply implements [store.Store]. It rides out a short outage. In a longer one it
// fails after one attempt, unless a commit is in doubt: that it waits for.
func (s *Store) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	for moved, alone := false, false; ; {
		posted, err := s.attempt(ctx, batch, alone)
		_, fatal := errors.AsType[fatalError](err)
		switch {
		case err == nil:
			s.outage.end(s.options.Log)
			return posted, nil
		case fatal:
			return nil, err
		case errors.Is(err, errMoved), errors.Is(err, errAlone):
			// Nothing moves under a batch that runs alone, so it cannot starve.
			moved, alone = true, moved || errors.Is(err, errAlone)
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

func (s *Store) attempt(ctx context.Context, batch []store.Command, alone bool) ([]store.Mailbox, error) {
	if s.writer.conn == nil {
		if _, err := s.connect(ctx); err != nil {
			return nil, err
		}
	}
	t := s.newTx(ctx, alone)
	t.err = t.lock(batch)
	for i := 0; i < len(batch) && t.err == nil; i++ {
		batch[i].Run(t)
	}
	if err := t.end(); err != nil {
		return nil, errors.Join(err, s.catalog.rollBack())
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
	// Row locks count as writes, so a commit would wait for the disk. What has been
	// read holds even if this fails.
	b = pgx.Batch{}
	b.Queue(`rollback`)
	if t.send(t.ctx, &b) != nil {
		t.disconnect()
	}
	return t.err
}
