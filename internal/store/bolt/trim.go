package bolt

import (
	"time"

	"go.etcd.io/bbolt"
)

const (
	// trimBlocks bounds what trimming adds to one commit.
	trimBlocks = 1024
	// trimEvery is the pause after trimming has caught up.
	trimEvery = 10 * time.Second
)

// trimPosition returns the position before which the journal is history and
// nothing else, or 0 if it is not the time to trim. Recovery needs what follows
// the checkpoint, and delivery the waiting messages.
func (s *Store) trimPosition() uint64 {
	if s.options.Retention == 0 || s.backups.Load() > 0 || s.options.Now().Before(s.trimAfter) {
		return 0
	}
	return min(s.checkpoints.position, s.mail.oldest())
}

// trim removes blocks from the start of the journal that end by position and were
// committed before cutoff, and says how many.
func trim(t *bbolt.Tx, position uint64, cutoff time.Time) (int, error) {
	blocks := t.Bucket([]byte(blocksBucket))
	var ends []uint64
	cursor := blocks.Cursor()
	for key, value := cursor.First(); key != nil && len(ends) < trimBlocks; key, value = cursor.Next() {
		b, err := parseBlock(key, value)
		if err != nil {
			return 0, err
		}
		if b.end > position || !b.committed.Before(cutoff) {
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
