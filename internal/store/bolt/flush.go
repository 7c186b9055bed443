package bolt

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"go.etcd.io/bbolt"
)

// beginFlush starts to put the recent blocks into the journal's file.
func (j *journal) beginFlush() error {
	if err := j.flushing.await(); err != nil {
		return err
	}
	blocks := j.turn()
	j.flushing.start(func() error { return j.flush(blocks) })
	return nil
}

// turn returns the blocks to flush, and sends commits to the other half of the write-ahead
// file. The flush before must have finished, which frees that half.
func (j *journal) turn() []block {
	if j.wal != nil {
		j.wal.turn()
	}
	return j.recentBlocks()
}

// flushAll returns once the journal's file has all that is committed.
func (j *journal) flushAll() error {
	return cmp.Or(j.beginFlush(), j.flushing.await())
}

func (j *journal) flush(blocks []block) error {
	if len(blocks) == 0 {
		return nil
	}
	err := update(j.db, func(t *bbolt.Tx) error {
		return cmp.Or(j.putBlocks(t.Bucket([]byte(blocksBucket)), blocks), putMetaNumber(t, endKey, blocks[len(blocks)-1].end))
	})
	if err != nil {
		return fmt.Errorf("writing %s: %w", journalName, err)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.recent = slices.Clone(j.recent[len(blocks):])
	return nil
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
