package bolt

import (
	"bytes"
	"encoding/binary"
	"sort"

	"go.etcd.io/bbolt"
)

// A reader fetches records by position, within one read transaction.
type reader struct {
	cursor *bbolt.Cursor
	recent []block
	// tail is what the running batch has written, if the reader is that batch.
	tail block
	// start is the first position that trimming has left.
	start uint64
	block block
}

// read runs f with a reader of all that has been committed. It must be brief: while
// it lasts, flushes cannot reuse the pages that they free.
func (j *journal) read(f func(*reader) error) error {
	// This comes first, so that a block which is being flushed is in one or both.
	recent := j.recentBlocks()
	return guard(func() error {
		return j.db.View(func(t *bbolt.Tx) error {
			start, err := metaNumber(t, startKey)
			if err != nil {
				return err
			}
			return f(&reader{cursor: t.Bucket([]byte(blocksBucket)).Cursor(), recent: recent, start: start})
		})
	})
}

// blockStart returns where the block with a position starts, if that block can be read.
func (j *journal) blockStart(position uint64) (start uint64, sound bool) {
	err := j.read(func(r *reader) error {
		err := r.seek(position)
		start = r.block.start
		return err
	})
	return start, err == nil
}

// damageStride is less than a page holds, so that no sound page is stepped over.
const damageStride = 512

// pastDamage returns a position in the first sound block after a damaged position, or limit.
// Damage can hide where blocks start, and each look into a destroyed page costs a panic. So it
// strides forward to a sound block, and then steps back over those that it has passed.
//
// The first block of a page can be found only by its last position: bbolt looks for any other
// in the page before.
func pastDamage(damage, limit uint64, blockStart func(uint64) (uint64, bool)) uint64 {
	position := damage
	for sound := false; !sound && position < limit; {
		position = min(position+damageStride, limit)
		_, sound = blockStart(position)
	}
	for before := position - 1; ; {
		start, sound := blockStart(before)
		if !sound || start <= damage {
			return position
		}
		position, before = before, start-1
	}
}

// record returns the record at a position, and the position after it.
func (r *reader) record(position uint64) (record []byte, next uint64, err error) {
	if position < r.block.start || position >= r.block.end {
		if err := r.seek(position); err != nil {
			return nil, 0, err
		}
	}
	rest := r.block.records[position-r.block.start:]
	if rest[0] == 0 {
		return []byte{lostRecord, 0}, r.block.end - uint64(len(bytes.TrimLeft(rest, "\x00"))), nil
	}
	size, n := binary.Uvarint(rest)
	if n <= 0 || size == 0 || size > uint64(len(rest)-n) {
		return nil, 0, damaged("no record starts at position %d of %s", position, journalName)
	}
	return rest[n : n+int(size)], position + uint64(n) + size, nil
}

func (r *reader) seek(position uint64) (err error) {
	if position >= r.tail.start && position < r.tail.end {
		r.block = r.tail
	} else if i := sort.Search(len(r.recent), func(i int) bool { return r.recent[i].start > position }); i > 0 {
		r.block = r.recent[i-1]
	} else if key, value := r.cursor.Seek(numberKey(position + 1)); key != nil {
		r.block, err = parseBlock(key, value)
		if err != nil {
			return err
		}
	}
	if position < r.block.start || position >= r.block.end {
		return damaged("%s lacks the record at position %d", journalName, position)
	}
	return nil
}
