package bolt

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"go.etcd.io/bbolt"
)

// beginTransfer starts to put the recent blocks into the journal's file, and to trim
// that if order is not nil. It first waits for the transfer before, which frees the half
// of the write-ahead file that commits go to from now on.
func (j *journal) beginTransfer(order *trimming) error {
	if err := j.transferring.await(); err != nil {
		return err
	}
	if j.wal != nil {
		j.wal.turn()
	}
	blocks := j.recentBlocks()
	j.transferring.start(func() error {
		if err := j.transfer(blocks, order); err != nil {
			return fmt.Errorf("writing %s: %w", journalName, err)
		}
		j.mu.Lock()
		defer j.mu.Unlock()
		j.recent = slices.Clone(j.recent[len(blocks):])
		return nil
	})
	return nil
}

// settle returns once the journal's file has all that is committed.
func (j *journal) settle() error {
	return cmp.Or(j.beginTransfer(nil), j.transferring.await())
}

func (j *journal) transfer(blocks []block, order *trimming) error {
	t, err := j.db.Begin(true)
	if err != nil {
		return err
	}
	defer t.Rollback() //nolint:errcheck // it has nothing to say after a commit, and adds nothing to a failure
	if err := j.putBlocks(t.Bucket([]byte(blocksBucket)), blocks); err != nil {
		return err
	}
	trimmed := 0
	if order != nil {
		trimmed, err = order.trim(t)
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
	j.sealed = j.sealed[:0]
	if cap(j.sealed) > 2*maxWALSize {
		j.sealed = nil
	}
	for i := range blocks {
		key, offset := numberKey(blocks[i].end), len(j.sealed)
		j.sealed = blocks[i].appendTo(j.sealed)
		j.sealed = binary.BigEndian.AppendUint32(j.sealed, checksum(key, j.sealed[offset:]))
		if err := bucket.Put(key, j.sealed[offset:]); err != nil {
			return err
		}
	}
	return nil
}
