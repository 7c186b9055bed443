package am

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// Balances are swept on every tick, and the rest on every slowTicks-th.
	sweepTick = 250 * time.Millisecond
	slowTicks = 20
	// sweepBatch keeps a mass expiry from holding up other calls.
	sweepBatch = 500
	// startGrace gives applications time to come back after the server was down.
	startGrace = 10 * time.Minute
)

func (s *Service) sweepOften() {
	ticker := time.NewTicker(sweepTick)
	defer ticker.Stop()
	for tick := 0; ; tick++ {
		sweep := s.sweepBalances
		select {
		case <-s.life.Done():
			return
		case <-s.post.sweep:
			sweep = s.Sweep
		case <-ticker.C:
			if tick%slowTicks == 0 {
				sweep = s.Sweep
			}
		}
		if err := sweep(s.life); err != nil && s.life.Err() == nil && !errors.Is(err, store.ErrUnavailable) {
			s.config.Log.Error("sweeping", "error", err)
		}
	}
}

// Sweep does now what falls due with time: it forfeits expired balances, removes
// expired sessions and restarts stalled deliveries. The service sweeps by itself;
// this is for tests that move the clock.
func (s *Service) Sweep(ctx context.Context) error {
	return errors.Join(s.sweepManagers(ctx), s.sweepBalances(ctx), s.sweepRows(ctx))
}

// sweepAll finds things and deals with them, a batch at a time, until none is left.
// Finding locks nothing, so deal must look again.
func sweepAll[T any](ctx context.Context, s *Service, find func(store.Tx) []T, touches func(*store.LockSet, T), deal func(store.Tx, T)) error {
	for {
		found, err := store.Do(ctx, s.writer, nothing, func(tx store.Tx) ([]T, error) { return find(tx), nil })
		if err != nil || len(found) == 0 {
			return err
		}
		footprint := func(f *store.LockSet) {
			for _, v := range found {
				touches(f, v)
			}
		}
		err = s.exec(ctx, footprint, func(tx store.Tx) error {
			for _, v := range found {
				deal(tx, v)
			}
			return nil
		})
		if err != nil || len(found) < sweepBatch {
			return err
		}
	}
}

func (s *Service) sweepBalances(ctx context.Context) error {
	return sweepAll(ctx, s,
		func(tx store.Tx) []types.Address { return tx.Due(s.now(), sweepBatch) },
		s.touchAccount,
		func(tx store.Tx, address types.Address) {
			if _, err := s.account(tx, address, s.now()); err != nil {
				tx.Fail(fmt.Errorf("a balance is due, but %w", err))
			}
		})
}

func (s *Service) sweepRows(ctx context.Context) error {
	return sweepAll(ctx, s,
		func(tx store.Tx) []store.Deadline { return store.Lapsed(tx, s.now(), sweepBatch) },
		func(f *store.LockSet, d store.Deadline) { f.Rows = append(f.Rows, d.Index, d.Row) },
		func(tx store.Tx, d store.Deadline) { store.Discard(tx, d, s.now()) })
}

// sweepManagers tends the managers that need it, and restarts deliveries.
func (s *Service) sweepManagers(ctx context.Context) error {
	var backlog []store.Mailbox
	find := func(tx store.Tx) (due []store.MailboxID) {
		backlog = tx.Backlog()
		for _, box := range backlog {
			if s.overflows(box) {
				due = append(due, box.ID)
			}
		}
		now := s.now()
		for id, m := range s.catalog.managers {
			if len(due) < sweepBatch && (s.needsLease(m, now) || s.expired(m, now)) {
				due = append(due, id)
			}
		}
		return due
	}
	if err := sweepAll(ctx, s, find, func(f *store.LockSet, _ store.MailboxID) { f.Everything = true }, s.tend); err != nil {
		return err
	}
	for _, box := range backlog {
		s.posted(box.ID, box.Posted)
	}
	return nil
}

func (s *Service) tend(tx store.Tx, id store.MailboxID) {
	switch m, now := s.catalog.managers[id], s.now(); {
	case m == nil:
	case s.overflows(tx.Mailbox(id)):
		s.endManager(tx, m, fmt.Sprintf("more than %d messages were waiting for it", s.config.Limits.Backlog))
	case s.needsLease(m, now):
		m.update(tx, func(row *managerRow) { row.Expires = s.leaseEnd() })
	case !s.expired(m, now):
	case m.Ended == "":
		s.endManager(tx, m, fmt.Sprintf("it had no connection for %s", s.config.Limits.SessionLifetime))
	default:
		s.removeManager(tx, m)
	}
}

func (s *Service) overflows(box store.Mailbox) bool {
	return box.Waiting() > uint64(s.config.Limits.Backlog)
}

// leaseEnd is the expiry of a session that is attached. It is renewed while more than
// a lifetime of it is left, so that the session gets its full time after a crash.
func (s *Service) leaseEnd() time.Time {
	lifetime := s.config.Limits.SessionLifetime
	return s.now().Add(lifetime + lifetime/24)
}

func (s *Service) needsLease(m *manager, now time.Time) bool {
	if !m.live() || m.Carrier != Session || m.Expires.Sub(now) > s.config.Limits.SessionLifetime {
		return false
	}
	s.post.mu.Lock()
	defer s.post.mu.Unlock()
	return s.post.attachments[m.id] != nil
}

func (s *Service) expired(m *manager, now time.Time) bool {
	return !m.Expires.IsZero() && now.After(m.Expires) && now.Sub(s.started) > min(startGrace, s.config.Limits.SessionLifetime)
}
