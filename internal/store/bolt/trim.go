package bolt

import (
	"cmp"
	"time"

	"go.etcd.io/bbolt"
)

const (
	// trimBlocks bounds what trimming adds to one transfer.
	trimBlocks = 2048
	// trimEvery is the pause after trimming has caught up.
	trimEvery = 10 * time.Second
)

// A trimming takes the blocks that end by a position and were committed before a time.
type trimming struct {
	position uint64
	cutoff   time.Time
}

// tendJournal runs between batches. It collects a finished transfer, and starts one
// that trims if it is the time for that.
func (s *Store) tendJournal() error {
	j := s.journal
	if j.transferring.finished() {
		if err := j.transferring.await(); err != nil {
			return err
		}
	}
	if s.options.Retention == 0 || s.backups.Load() > 0 || !j.transferring.idle() {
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
	return j.beginTransfer(&trimming{min(s.checkpoints.position, s.mail.oldest()), now.Add(-s.options.Retention)})
}

// trim removes some of those blocks from the start of the journal, and says how many.
func (order *trimming) trim(t *bbolt.Tx) (int, error) {
	blocks := t.Bucket([]byte(blocksBucket))
	var ends []uint64
	cursor := blocks.Cursor()
	for key, value := cursor.First(); key != nil && len(ends) < trimBlocks; key, value = cursor.Next() {
		b, err := parseBlock(key, value)
		if err != nil {
			return 0, err
		}
		if b.end > order.position || !b.committed.Before(order.cutoff) {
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
		return cmp.Or(s.journal.transferring.await(), s.journal.read(func(r *reader) error { start = r.start; return nil }))
	})
	return start, err
}
