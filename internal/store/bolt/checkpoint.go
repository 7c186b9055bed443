package bolt

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
)

const (
	// checkpointSize is the size of a layer that starts a checkpoint. With the frozen
	// layer, it bounds the store's memory.
	checkpointSize = 700_000
	// checkpointEvery is the longest time between checkpoints.
	checkpointEvery = time.Minute
	// One transaction takes at most checkpointChunk values, and changes about checkpointPages
	// pages. That bounds the memory that bbolt takes, and the time that the journal's syncs wait.
	// The second limit is for keys that are scattered over a large file, a page each.
	checkpointChunk = 8192
	checkpointPages = 1024
)

type checkpoints struct {
	// position is the journal position of the latest finished checkpoint, and begun
	// that of the latest one to start.
	position, begun uint64
	begunAt         time.Time
	running         task
}

// Checkpoint brings both bbolt files up to date, and waits for that.
func (s *Store) Checkpoint() error {
	return s.transact(func(*tx) error {
		if err := s.awaitCheckpoint(); err != nil {
			return err
		}
		if err := s.beginCheckpoint(); err != nil {
			return err
		}
		return cmp.Or(s.journal.flushAll(), s.awaitCheckpoint())
	})
}

// maintainCheckpoints runs between batches. If checkpoints fall far behind it waits,
// which slows the writers down to what the disk can take.
func (s *Store) maintainCheckpoints() error {
	c := &s.checkpoints
	exceeds := func(halves int) bool {
		return 2*(s.journal.end-c.begun) >= uint64(halves*s.options.CheckpointBytes) || 2*s.live.size() >= halves*checkpointSize
	}
	if c.running.finished() || exceeds(3) {
		if err := s.awaitCheckpoint(); err != nil {
			return err
		}
	}
	if c.running.idle() && !s.options.Inspect && (exceeds(2) || s.options.Now().Sub(c.begunAt).Abs() > checkpointEvery) {
		return s.beginCheckpoint()
	}
	return nil
}

func (s *Store) beginCheckpoint() error {
	// The state file must never be ahead of the journal.
	if err := s.commit(true); err != nil {
		return err
	}
	c := &s.checkpoints
	c.begunAt = s.options.Now()
	s.saveTotals()
	if c.begun == s.journal.end && s.live.size() == 0 {
		return nil
	}
	frozen, mailboxes, position := s.live, s.mail.takeChanged(), s.journal.end
	s.frozen, s.live, c.begun = frozen, new(layer), position
	c.running.start(func() error { return s.writeCheckpoint(frozen, mailboxes, position) })
	return nil
}

func (s *Store) awaitCheckpoint() error {
	c := &s.checkpoints
	if err := c.running.await(); err != nil {
		return fmt.Errorf("writing a checkpoint to %s: %w", stateName, err)
	}
	c.position = c.begun
	return nil
}

// writeCheckpoint takes several transactions, and only the last moves the
// position. A crash before it leaves some values newer than the position says,
// which replay allows for.
func (s *Store) writeCheckpoint(l *layer, mailboxes map[store.MailboxID][]byte, position uint64) error {
	start := time.Now()
	if err := putSorted(s.state, accountsBucket, l.accounts.sorted); err != nil {
		return err
	}
	if err := putSorted(s.state, rowsBucket, l.rows.Scan); err != nil {
		return err
	}
	if err := putSorted(s.state, rowsBucket, l.sortedReferences); err != nil {
		return err
	}
	err := update(s.state, func(t *bbolt.Tx) error {
		for _, id := range slices.Sorted(maps.Keys(mailboxes)) {
			if err := put(t.Bucket([]byte(mailboxesBucket)), numberKey(uint64(id)), mailboxes[id]); err != nil {
				return err
			}
		}
		return putMetaNumber(t, positionKey, position)
	})
	s.options.Log.Debug("checkpoint", "position", position, "accounts", l.accounts.count, "rows", l.rows.Len(), "took", time.Since(start))
	return err
}

// putSorted writes values, which come in the order of their keys, in chunks.
func putSorted(db *bbolt.DB, bucket string, values iter.Seq2[string, []byte]) error {
	var (
		t *bbolt.Tx
		b *bbolt.Bucket
		n int // the values in t
	)
	defer func() {
		if t != nil {
			_ = t.Rollback() // after a commit there is nothing to undo
		}
	}()
	for key, value := range values {
		if n == 0 {
			var err error
			t, err = db.Begin(true)
			if err != nil {
				return err
			}
			b = t.Bucket([]byte(bucket))
			b.FillPercent = fillPercent(bucket, key)
		}
		if err := put(b, []byte(key), value); err != nil {
			return err
		}
		n++
		stats := t.Stats()
		if n == checkpointChunk || stats.GetNodeCount() >= checkpointPages {
			if err := commitTwice(t); err != nil {
				return err
			}
			n = 0
		}
	}
	if n == 0 {
		return nil
	}
	return commitTwice(t)
}

// fillPercent returns how full to leave a page that splits, in a chunk that starts at a key.
func fillPercent(bucket, key string) float64 {
	switch {
	case bucket == blocksBucket:
		return 1 // blocks never grow
	case bucket == rowsBucket && strings.HasPrefix(key, referencePrefix):
		return 0.65 // their keys are random, so both parts of a page go on growing
	}
	return 0.9
}

// put stores a copy of value with its checksum, or deletes the key if value is nil.
func put(b *bbolt.Bucket, key, value []byte) error {
	if value == nil {
		return b.Delete(key)
	}
	return b.Put(key, withChecksum(key, append(make([]byte, 0, len(value)+4), value...)))
}
