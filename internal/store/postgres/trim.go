package postgres

import (
	"context"
	"time"
)

const (
	// trimEntries is about how many entries one statement removes.
	trimEntries = 5000
	// trimEvery is the pause after trimming has caught up.
	trimEvery = 10 * time.Second
)

func (s *Store) trimPeriodically() {
	for wait := time.Duration(0); pause(s.ctx, wait); {
		removed, err := s.trim(s.ctx)
		if err != nil && s.ctx.Err() == nil {
			s.options.Log.Warn("old history could not be removed", "error", err)
		}
		wait = trimEvery
		if removed >= trimEntries {
			wait = 0
		}
	}
}

// trim removes the oldest entries that are past the retention, unless another node
// is trimming. It removes all entries of a millisecond or none, so no history has a gap.
func (s *Store) trim(ctx context.Context) (removed int64, err error) {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	err = s.reads.QueryRow(ctx, `with
		oldest as (select time from parlay.entries where time < $1 order by time limit $2),
		gone as (delete from parlay.entries
			where time <= (select max(time) from oldest where (select pg_try_advisory_xact_lock(`+trimLock+`))) returning 1),
		noted as (update parlay.meta set trimmed = true where not trimmed and exists (select from gone))
		select count(*) from gone`,
		s.options.Now().Add(-s.options.Retention), trimEntries).Scan(&removed)
	return removed, err
}
