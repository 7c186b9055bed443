package am

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// Balances are swept on every tick, and the rest on every slowTicks-th.
	sweepTick = 250 * time.Millisecond
	slowTicks = 20
	// sweepBatch keeps a mass expiry from holding up other calls.
	sweepBatch = 500
	// firstAccounts is how many accounts the first batch of a sweep takes.
	firstAccounts = 16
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
		case <-s.sweepNow:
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

// Sweep does now what falls due with time: it forfeits expired balances, frees lapsed holds,
// removes expired sessions and old messages, and restarts stalled deliveries.
//
// The service sweeps by itself; this is for tests that move the clock.
func (s *Service) Sweep(ctx context.Context) error {
	return errors.Join(s.sweepMessages(ctx), s.sweepManagers(ctx), s.sweepBalances(ctx), s.sweepRows(ctx), s.sweepRefunds(ctx), s.sweepReferences(ctx))
}

// sweepAll finds things and handles them, a batch at a time, until none is left.
// Finding locks nothing, so handle must look again.
func sweepAll[T any](ctx context.Context, s *Service, find func(store.Tx) []T, lock func(*store.LockSet, T), handle func(*Tx, T)) error {
	for {
		found, err := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) ([]T, error) { return find(tx), nil })
		if err != nil || len(found) == 0 {
			return err
		}
		lockAll := func(locks *store.LockSet) {
			for _, v := range found {
				lock(locks, v)
			}
		}
		more, err := Run(ctx, s, Caller{}, 0, lockAll, func(tx *Tx) (bool, error) {
			for _, v := range found {
				handle(tx, v)
			}
			return len(found) >= sweepBatch, nil
		})
		if err != nil || !more {
			return err
		}
	}
}

// sweepBalances loads each account that is due, which forfeits what has expired and frees
// the holds that have lapsed. An account can have one such entry or a hundred, and is locked
// and read before that is known. So each batch takes twice the accounts that the last had room for.
func (s *Service) sweepBalances(ctx context.Context) error {
	for limit := firstAccounts; ; {
		due, err := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) ([]types.Address, error) { return tx.Due(s.Now(), limit), nil })
		if err != nil || len(due) == 0 {
			return err
		}
		loaded, err := Run(ctx, s, Caller{}, 0, s.LockAccounts(due...), func(tx *Tx) (int, error) { return tx.loadDue(due), nil })
		if err != nil || loaded == len(due) && loaded < limit {
			return err
		}
		limit = min(2*loaded, sweepBatch)
	}
}

// loadDue loads accounts until that has made sweepBatch entries, and returns how many.
func (tx *Tx) loadDue(due []types.Address) int {
	for i, address := range due {
		if tx.expired >= sweepBatch {
			return i
		}
		if _, err := tx.Account(address); err != nil {
			tx.Store.Fail(fmt.Errorf("a balance is due, but %w", err))
		}
	}
	return len(due)
}

func (s *Service) sweepRows(ctx context.Context) error {
	return sweepAll(ctx, s,
		func(tx store.Tx) []store.Deadline { return store.Lapsed(tx, s.Now(), sweepBatch) },
		func(locks *store.LockSet, d store.Deadline) { locks.Rows = append(locks.Rows, d.Index, d.Row) },
		func(tx *Tx, d store.Deadline) { store.Discard(tx.Store, d, tx.Now) })
}

func (s *Service) sweepReferences(ctx context.Context) error {
	for {
		more, err := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) (bool, error) { return tx.ReclaimReferences(s.Now()), nil })
		if err != nil || !more {
			return err
		}
	}
}

// sweepManagers maintains the managers that need it, and restarts deliveries.
func (s *Service) sweepManagers(ctx context.Context) error {
	var backlog []store.Mailbox
	find := func(tx store.Tx) (due []store.MailboxID) {
		backlog = tx.Backlog()
		for _, box := range backlog {
			if s.overflows(box) {
				due = append(due, box.ID)
			}
		}
		now := s.Now()
		for m := range s.catalog.Managers() {
			if len(due) < sweepBatch && (s.needsLease(m, now) || s.expired(m, now)) {
				due = append(due, m.ID)
			}
		}
		return due
	}
	lockEverything := func(locks *store.LockSet, _ store.MailboxID) { locks.Everything = true }
	if err := sweepAll(ctx, s, find, lockEverything, s.maintain); err != nil {
		return err
	}
	for _, box := range backlog {
		observer{s}.Posted(box.ID, box.Posted)
	}
	return s.markBacklog(ctx, backlog)
}

// maintain renews a manager's lease, or ends or removes it if its time or its room has run out.
func (s *Service) maintain(tx *Tx, id store.MailboxID) {
	switch m := s.catalog.Manager(id); {
	case m == nil:
	case s.overflows(tx.Store.Mailbox(id)):
		s.catalog.EndManager(tx.Store, m, fmt.Sprintf("more than %d messages were waiting for it", s.config.Limits.Backlog))
	case s.needsLease(m, tx.Now):
		m.Update(tx.Store, func(row *catalog.ManagerRow) { row.Expires = s.leaseEnd() })
	case !s.expired(m, tx.Now):
	case m.Ended == "":
		s.catalog.EndManager(tx.Store, m, fmt.Sprintf("it had no connection for %s", s.config.Limits.SessionLifetime))
	default:
		m.Remove(tx.Store)
	}
}

func (s *Service) overflows(box store.Mailbox) bool {
	return box.Waiting() > uint64(s.config.Limits.Backlog)
}

// leaseEnd is the expiry of a session that is attached. It is renewed while more than
// a lifetime of it is left, so that the session gets its full time after a crash.
func (s *Service) leaseEnd() time.Time {
	lifetime := s.config.Limits.SessionLifetime
	return s.Now().Add(lifetime + lifetime/24)
}

func (s *Service) needsLease(m *catalog.Manager, now time.Time) bool {
	return m.Live() && m.Transport == catalog.Session && m.Expires.Sub(now) <= s.config.Limits.SessionLifetime && s.Connected(m.ID)
}

func (s *Service) expired(m *catalog.Manager, now time.Time) bool {
	return !m.Expires.IsZero() && now.After(m.Expires) && now.Sub(s.started) > min(startGrace, s.config.Limits.SessionLifetime)
}
