package bolt

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"go.etcd.io/bbolt"
)

// beginFlush starts to put the recent blocks into the journal's file, and to trim
// that if limit is not nil. It first waits for the flush before, which frees the half
// of the write-ahead file that commits go to from now on.
func (j *journal) beginFlush(limit *trimLimit) error {
	if err := j.flushing.await(); err != nil {
		return err
	}
	if j.wal != nil {
		j.wal.turn()
	}
	blocks := j.recentBlocks()
	j.flushing.start(func() error {
		if err := j.flush(blocks, limit); err != nil {
			return fmt.Errorf("writing %s: %w", journalName, err)
		}
		j.mu.Lock()
		defer j.mu.Unlock()
		j.recent = slices.Clone(j.recent[len(blocks):])
		return nil
	})
	return nil
}

// flushAll returns once the journal's file has all that is committed.
func (j *journal) flushAll() error {
	return cmp.Or(j.beginFlush(nil), j.flushing.await())
}

func (j *journal) flush(blocks []block, limit *trimLimit) error {
	t, err := j.db.Begin(true)
	if err != nil {
		return err
	}
	defer t.Rollback() //nolint:errcheck // it has nothing to say after a commit, and adds nothing to a failure
	if err := j.putBlocks(t.Bucket([]byte(blocksBucket)), blocks); err != nil {
		return err
	}
	trimmed := 0
	if limit != nil {
		trimmed, err = limit.trim(t)
		j.moreToTrim = trimmed == trimBlocks
	}
	if err != nil || len(blocks)+trimmed == 0 {
		return err
	}
	return t.Commit()
}

func (j *journal) putBlocks(bucket *bbolt.Bucket, blocks []block) error {
	bucket.FillPercent = 1
	// A rare batch may have made the buffer huge.
	j.raw = j.raw[:0]
	if cap(j.raw) > 2*maxWALSize {
		j.raw = nil
	}
	for i := range blocks {
		key, offset := numberKey(blocks[i].end), len(j.raw)
		j.raw = blocks[i].appendTo(j.raw)
		j.raw = binary.BigEndian.AppendUint32(j.raw, checksum(key, j.raw[offset:]))
		if err := bucket.Put(key, j.raw[offset:]); err != nil {
			return err
		}
	}
	return nil
}
