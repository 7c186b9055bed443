package am

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
)

// longHistory is the number of entries above which a history has to wait for a turn.
const longHistory = 256

// newHistoryTurns lets long histories take half of the cores at most, so that they cannot
// starve the writer.
func newHistoryTurns() *semaphore.Weighted {
	return semaphore.NewWeighted(int64(max(1, runtime.GOMAXPROCS(0)/2)))
}

// History reads entries of an account that the caller has been permitted to read. It
// bypasses the writer.
func (s *Service) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	done, err := s.takeHistoryTurn(ctx, min(q.Through, uint64(q.Limit)))
	if err != nil {
		return nil, err
	}
	defer done()
	return s.store.History(ctx, q)
}

// takeHistoryTurn waits, if a read of up to so many entries is a long one.
func (s *Service) takeHistoryTurn(ctx context.Context, entries uint64) (done func(), _ error) {
	if entries <= longHistory {
		return func() {}, nil
	}
	if err := s.historyTurns.Acquire(ctx, 1); err != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrUnavailable, err)
	}
	return func() { s.historyTurns.Release(1) }, nil
}
