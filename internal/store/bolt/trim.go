package bolt

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
)

const (
	// trimBlocks bounds one trim, which the next flush may have to wait for.
	trimBlocks = 2048
	// trimEvery is the pause after trimming has caught up.
	trimEvery = 10 * time.Second
)

// A trimmer removes old blocks from the start of the journal.
type trimmer struct {
	// It takes the blocks that end by position and were committed before cutoff.
	position uint64
	cutoff   time.Time
	// behind says that the latest trim has left some of those.
	behind bool
	// stuck says that trimming has met a page that bbolt cannot read.
	stuck bool
}

// maintainJournal runs between batches. It collects a finished flush, and starts a trim
// when one is due.
func (s *Store) maintainJournal() error {
	j := s.journal
	if j.flushing.finished() {
		if err := j.flushing.await(); err != nil {
			return err
		}
	}
	if s.options.Retention == 0 || s.backups.Load() > 0 || !j.flushing.idle() || j.trimmer.stuck {
		return nil
	}
	now := s.options.Now()
	if !j.trimmer.behind && now.Before(s.trimAfter) {
		return nil
	}
	// A message may go only once its acknowledgement is durable.
	if err := cmp.Or(s.commit(true), j.flushing.await()); err != nil {
		return err
	}
	s.trimAfter = now.Add(trimEvery)
	// Recovery needs what follows the checkpoint, and delivery the waiting messages.
	j.trimmer.position = min(s.checkpoints.position, s.mail.oldest())
	j.trimmer.cutoff = now.Add(-s.options.Retention)
	blocks := j.turn()
	j.flushing.start(func() error {
		if err := j.flush(blocks); err != nil {
			return err
		}
		return j.trimmer.run(j.db, s.options.Log)
	})
	return nil
}

// run trims once. Damage to old history does not stop the store.
func (tr *trimmer) run(db *bbolt.DB, log *slog.Logger) error {
	err := guard(func() error { return tr.trim(db, log) })
	if errors.Is(err, store.ErrDamaged) {
		log.Error(`history is no longer trimmed; stop the server and run "parlay salvage"`, "error", err)
		tr.stuck = true
		return nil
	}
	if err != nil {
		return fmt.Errorf("trimming %s: %w", journalName, err)
	}
	return nil
}

func (tr *trimmer) trim(db *bbolt.DB, log *slog.Logger) error {
	t, err := db.Begin(true)
	if err != nil {
		return err
	}
	defer t.Rollback() //nolint:errcheck // it has nothing to say after a commit, and adds nothing to a failure
	blocks := t.Bucket([]byte(blocksBucket))
	keys, unreadable := tr.expired(blocks.Cursor())
	tr.behind = len(keys) >= trimBlocks
	if len(keys) == 0 {
		return nil
	}
	// Deleting through the cursor would skip keys.
	for _, key := range keys {
		if err := blocks.Delete(key); err != nil {
			return err
		}
	}
	// bbolt cannot find a key that damage has put out of order.
	start := keyNumber(keys[len(keys)-1])
	first, _ := blocks.Cursor().First()
	if slices.ContainsFunc(keys, func(key []byte) bool { return bytes.Equal(key, first) }) {
		return damaged("the keys of %s are out of order before position %d", journalName, start)
	}
	if unreadable > 0 {
		log.Warn("trimming has passed damaged history", "blocks", unreadable, "before_position", start)
	}
	if err := putMetaNumber(t, startKey, start); err != nil {
		return err
	}
	return commitTwice(t)
}

// expired returns the keys of the oldest blocks that can go. A damaged block has no time
// to go by, so it goes with the next sound one.
func (tr *trimmer) expired(cursor *bbolt.Cursor) (keys [][]byte, unreadable int) {
	var doubtful [][]byte
	for key, value := cursor.First(); key != nil && len(keys) < trimBlocks; key, value = cursor.Next() {
		b, err := parseBlock(key, value)
		if err != nil {
			doubtful = append(doubtful, key)
			continue
		}
		if b.end > tr.position || !b.committed.Before(tr.cutoff) {
			break
		}
		keys = append(append(keys, doubtful...), key)
		unreadable, doubtful = unreadable+len(doubtful), nil
	}
	return keys, unreadable
}

// journalStart returns the first position, after any trimming that is in progress.
func (s *Store) journalStart() (start uint64, err error) {
	err = s.transact(func(*tx) error {
		return cmp.Or(s.journal.flushing.await(), s.journal.read(func(r *reader) error { start = r.start; return nil }))
	})
	return start, err
}
