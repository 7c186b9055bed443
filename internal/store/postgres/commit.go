package postgres

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// commit sends the last writes of a transaction, and commits it. The error is fatal
// if the outcome is unknown.
//
// An error never proves a rollback: a cancel can raise one just after the commit, and
// a proxy can report one of its own. So every failed commit is looked up.
func (s *Store) commit(ctx context.Context, b *pgx.Batch) error {
	batches := s.writer.batches + 1
	b.Queue(`insert into parlay.nodes values ($1, '', now(), $2, $3) on conflict (id, generation) do update set batches = $2, generation = $4`,
		s.node, batches, nodeGeneration(batches-1), nodeGeneration(batches))
	b.Queue(`commit`)
	err := s.sendDurably(ctx, b)
	if err != nil {
		err = s.lookUp(ctx, err)
	}
	if err == nil {
		s.writer.batches++
	}
	return err
}

// lookUp finds out, however long that takes, what became of a commit that was not
// confirmed. It returns nil if it is durable, and cause if it was rolled back.
func (s *Store) lookUp(ctx context.Context, cause error) error {
	s.options.Log.Warn("a commit was not confirmed; calls wait until it has been looked up", "error", cause)
	for {
		batches, err := s.connect(ctx)
		if _, fatal := errors.AsType[fatalError](err); fatal {
			return err
		}
		if err == nil {
			committed := batches > s.writer.batches
			s.options.Log.Info("the commit has been looked up", "committed", committed)
			if committed {
				return nil
			}
			return cause
		}
		s.outage.note(s.options.Log, err)
		if hasState(err, lockTimeout) {
			s.evictHung(ctx)
		}
		if !pause(ctx, s.outage.backoff()) {
			return fatalError{fmt.Errorf("a commit could not be looked up: %w", err)}
		}
	}
}
