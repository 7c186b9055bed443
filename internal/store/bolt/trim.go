package bolt

import (
	"cmp"
	"time"

	"go.etcd.io/bbolt"
)

const (
	// trimBlocks bounds what trimming adds to one flush.
	trimBlocks = 2048
	// trimEvery is the pause after trimming has caught up.
	trimEvery = 10 * time.Second
)

// A trimLimit selects the blocks that end by a position and were committed before a time.
type trimLimit struct {
	position uint64
	cutoff   time.Time
}

// maintainJournal runs between batches. It collects a finished flush, and starts one
// that trims when trimming is due.
func (s *Store) maintainJournal() error {
	j := s.journal
	if j.flushing.finished() {
		if err := j.flushing.await(); err != nil {
			return err
		}
	}
	if s.options.Retention == 0 || s.backups.Load() > 0 || !j.flushing.idle() {
		return nil
	}
	now := s.options.Now()
	if !j.moreToTrim && now.Before(s.trimAfter) {
		return nil
	}
	// A message may go only once its acknowledgement is durable.
	if err := s.commit(true); err != nil {
		return err
	}
	s.trimAfter = now.Add(trimEvery)
	// Recovery needs what follows the checkpoint, and delivery the waiting messages.
	return j.beginFlush(&trimLimit{min(s.checkpoints.position, s.mail.oldest()), now.Add(-s.options.Retention)})
}

// trim removes up to trimBlocks of the selected blocks, oldest first, and returns how many.
func (limit *trimLimit) trim(t *bbolt.Tx) (int, error) {
	blocks := t.Bucket([]byte(blocksBucket))
	var ends []uint64
	cursor := blocks.Cursor()
	for key, value := cursor.First(); key != nil && len(ends) < trimBlocks; key, value = cursor.Next() {
		b, err := parseBlock(key, value)
		if err != nil {
			return 0, err
		}
		if b.end > limit.position || !b.committed.Before(limit.cutoff) {
			break
		}
		ends = append(ends, b.end)
	}
	// Deleting through the cursor would skip keys.
	for _, end := range ends {
		if err := blocks.Delete(numberKey(end)); err != nil {
			return 0, err
		}
	}
	if len(ends) == 0 {
		return 0, nil
	}
	return len(ends), putMetaNumber(t, startKey, ends[len(ends)-1])
}

// journalStart returns the first position, after any trimming that is in progress.
func (s *Store) journalStart() (start uint64, err error) {
	err = s.transact(func(*tx) error {
		return cmp.Or(s.journal.flushing.await(), s.journal.read(func(r *reader) error { start = r.start; return nil }))
	})
	return start, err
}
