package bolt

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"
)

// A journal is the stream of records. A commit writes to the write-ahead file, which
// takes one sync where bbolt takes two. Its blocks then stay in memory until a flush
// has put them into the journal's own file, in the background and many at a time.
type journal struct {
	db *bbolt.DB
	// durable is the end of the latest commit that is on disk.
	durable atomic.Uint64

	// Store.mu guards these.
	wal *wal // without one, each commit is a flush
	// end is the position of the next record.
	end uint64
	// tail has the records that are not committed, and scratch one that is being built.
	tail    []byte
	scratch encoder
	// flushing is the flush or the trim in progress, which owns the two fields after it.
	flushing task
	raw      []byte
	trimmer  trimmer

	mu sync.Mutex // guards recent, whose elements never change
	// recent has the committed blocks that db may lack.
	recent []block
}

// begin starts a record, for append.
func (j *journal) begin(kind uint64) encoder { return j.scratch[:0].uint(kind) }

// tailRoom is how much the tail grows by. Successive commits share that buffer, and the
// recent blocks point into it.
const tailRoom = 256 << 10

// append adds a record to the next commit, and returns its position.
func (j *journal) append(record encoder) uint64 {
	before := len(j.tail)
	if need := binary.MaxVarintLen64 + len(record); cap(j.tail)-before < need {
		j.tail = slices.Grow(j.tail, max(need, tailRoom))
	}
	j.tail, j.scratch = append(binary.AppendUvarint(j.tail, uint64(len(record))), record...), record
	position := j.end
	j.end += uint64(len(j.tail) - before)
	return position
}

// tailBlock returns the records that are not committed.
func (j *journal) tailBlock() block {
	return block{start: j.end - uint64(len(j.tail)), end: j.end, records: j.tail}
}

func (j *journal) pending() bool { return len(j.tail) > 0 }

// commit makes the tail durable.
func (j *journal) commit(now time.Time) error {
	if !j.pending() {
		return nil
	}
	commit := block{j.end - uint64(len(j.tail)), j.end, now, j.tail}
	j.tail = j.tail[len(j.tail):]
	if err := j.write(commit); err != nil {
		return err
	}
	j.durable.Store(commit.end)
	return nil
}

func (j *journal) write(commit block) error {
	if j.wal == nil || !j.wal.takes(&commit) {
		j.tail = nil // let go of a buffer that may be huge
		j.publish(commit)
		return j.flushAll()
	}
	if !j.wal.hasRoom(&commit) {
		if err := j.beginFlush(); err != nil {
			return err
		}
	}
	if err := j.wal.write(&commit); err != nil {
		return fmt.Errorf("writing %s: %w", walName, err)
	}
	j.publish(commit)
	return nil
}

// publish lets readers find the records of a commit.
func (j *journal) publish(commit block) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.recent = appendBlocks(j.recent, commit)
}

func (j *journal) recentBlocks() []block {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.recent
}
