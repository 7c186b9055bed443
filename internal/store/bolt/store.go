// Package bolt is the store of a single server, in two bbolt files and a write-ahead file.
//
// Updating accounts in place dirties random pages, and tops out far below what
// appending reaches. So a commit only appends records to the journal, which is
// also the history and the mail. What the records changed stays in memory until a
// checkpoint writes it, sorted and in the background, to the state file. Opening
// the store replays the journal from the last checkpoint.
//
// Everything that knows the layout of those files belongs here: commits, recovery,
// trimming, backups, checks and salvage. Rules about money do not. format.go describes the bytes.
package bolt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
)

// Options tune a store. The zero value is right for a server.
type Options struct {
	// CheckpointBytes is how far the journal grows between checkpoints. It bounds
	// the time that a restart takes, and the size of the write-ahead file.
	CheckpointBytes int
	// Retention is how long history is kept; 0 is for ever.
	Retention time.Duration
	// Now is the clock that Retention is measured on.
	Now func() time.Time
	Log *slog.Logger
	// Inspect opens a store only to read it, and writes nothing in its folder. A state file
	// that is missing is rebuilt in a temporary one.
	Inspect bool
}

const defaultCheckpointBytes = 96 << 20

// acknowledgeWithin is how long acknowledgements wait for a commit to join.
const acknowledgeWithin = 200 * time.Millisecond

// A Store is an open data folder. It implements [store.Store].
type Store struct {
	options Options
	id      uint64
	// scratchDir is the temporary folder of an inspected store, if it needs one.
	scratchDir string
	followers  followers
	journal    *journal
	state      *bbolt.DB
	mail       mail
	// version is FormatVersion, unless an older store is only inspected.
	version uint64
	backups atomic.Int32 // while above 0 the journal is not trimmed

	mu       sync.Mutex // locked for the whole of a batch; guards the rest
	observer store.Observer
	// live has what changed since the latest checkpoint began. frozen is what that
	// checkpoint writes, and afterwards a cache. Reads try live, frozen, then state.
	live, frozen *layer
	prefetcher   prefetcher
	checkpoints  checkpoints
	dueFloor     string    // no key of the due table sorts below it
	committed    time.Time // when the latest commit began
	trimAfter    time.Time // when to look for old history again
	totals       totalCache
	reclaimFrom  string                    // the key of the reference that reclaiming looks at next
	exports      map[*formerAddresses]bool // the running calls of Entries
	failure      error
}

// Open opens the store in dir, creating it if there is none, and recovers it. It repairs
// damage that has lost nothing, and refuses a store with any other that it finds. It gives
// a long recovery up when ctx ends.
func Open(ctx context.Context, dir string, options Options) (*Store, error) {
	if options.Inspect {
		if len(pendingReplacements(dir)) > 0 {
			return nil, errInterrupted(dir)
		}
		return open(ctx, dir, options)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	unlock, err := LockFolder(dir)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := finishReplacements(dir); err != nil {
		return nil, err
	}
	s, damage := open(ctx, dir, options)
	if !errors.Is(damage, store.ErrDamaged) {
		return s, damage
	}
	if err := repair(ctx, dir, damage, options.withDefaults().Log); err != nil {
		return nil, err
	}
	return open(ctx, dir, options)
}

func (o Options) withDefaults() Options {
	o.CheckpointBytes = cmp.Or(o.CheckpointBytes, defaultCheckpointBytes)
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	if o.Now == nil {
		o.Now = time.Now
	}
	return o
}

// newStore opens the files, and recovers nothing.
func newStore(dir string, options Options) (*Store, error) {
	s := &Store{
		options: options.withDefaults(), journal: new(journal), observer: store.Unobserved{},
		live: new(layer), frozen: new(layer), exports: make(map[*formerAddresses]bool),
	}
	return s, s.openFiles(dir)
}

func open(ctx context.Context, dir string, options Options) (*Store, error) {
	s, err := newStore(dir, options)
	if err != nil {
		return nil, err
	}
	if err := guard(func() error { return s.recover(ctx) }); err != nil {
		return nil, errors.Join(fmt.Errorf("recovering the store in %s: %w", dir, err), s.closeFiles(false))
	}
	return s, nil
}

// Start implements [store.Store].
func (s *Store) Start(_ context.Context, o store.Observer) error {
	return s.transact(func(t *tx) error {
		s.observer = o
		for key, value := range t.rows(store.CatalogPrefix, "") {
			if err := o.Mirror(rowID(key), value); err != nil {
				return err
			}
		}
		return nil
	})
}

// Apply implements [store.Store].
func (s *Store) Apply(_ context.Context, batch []store.Command) (posted []store.Mailbox, err error) {
	err = s.transact(func(t *tx) error {
		for i, command := range batch {
			if i%prefetchAhead == 0 {
				s.prefetcher.prefetch(batch[i:min(i+prefetchAhead, len(batch))], &s.live.accounts, &s.frozen.accounts)
			}
			command.Run(t)
			if t.err != nil {
				return t.err
			}
		}
		t.release()
		posted = s.mail.takePosted()
		if err := s.commit(false); err != nil {
			return err
		}
		if err := s.maintainCheckpoints(); err != nil {
			return err
		}
		return s.maintainJournal()
	})
	return posted, err
}

// transact runs f under the store's lock. After one failure every later call fails too,
// because memory and disk may then disagree.
func (s *Store) transact(f func(*tx) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failure == nil {
		t := &tx{Store: s}
		defer t.release()
		s.failure = cmp.Or(guard(func() error { return f(t) }), t.err)
	}
	return s.failure
}

// commit makes the journal's tail durable. Acknowledgements alone cause a commit only
// with force, or once they have waited for acknowledgeWithin.
func (s *Store) commit(force bool) error {
	waiting := s.mail.hasAcknowledgements() && (force || time.Since(s.committed) > acknowledgeWithin)
	if !s.journal.pending() && !waiting {
		return nil
	}
	s.mail.journalAcknowledgements(s.journal)
	s.committed = time.Now()
	return s.journal.commit(s.options.Now())
}

// Claim implements [store.Store]. There is no other node to compete with.
func (s *Store) Claim(ctx context.Context, _ store.MailboxID) (context.Context, func(), error) {
	ctx, cancel := context.WithCancel(ctx)
	return ctx, cancel, nil
}

// Close takes a last checkpoint, unless the store has failed, and closes it.
func (s *Store) Close() error {
	s.mu.Lock()
	failed := s.failure != nil
	s.mu.Unlock()
	var err error
	clean := !failed && !s.options.Inspect
	if clean {
		err = cmp.Or(s.Checkpoint(), s.transact(func(*tx) error { return s.journal.releaseWAL() }))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failure != nil {
		defer dropCache(s.journal.walPath(), s.journal.db.Path(), s.state.Path())
	}
	s.failure = errors.New("the store is closed")
	return errors.Join(err, s.closeFiles(clean && err == nil))
}

func (s *Store) closeFiles(released bool) error {
	return errors.Join(s.awaitCheckpoint(), s.state.Close(), s.journal.close(released), os.RemoveAll(s.scratchDir))
}
