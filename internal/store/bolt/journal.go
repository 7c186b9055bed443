package bolt

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/types"
)

// blockSize lets two blocks share a page. bbolt rewrites the last few values of a
// bucket on every append, so larger blocks would be written several times.
const blockSize = 2000

// A journal is the writing end of the record stream. Store.mu guards it.
type journal struct {
	db *bbolt.DB
	// end is the position of the next record.
	end uint64
	// tail holds the records that are not committed, and cuts the offsets in it at
	// which blocks start, after the first.
	tail []byte
	cuts []int
	// scratch is for building a record, and sealed for building a commit's values.
	scratch encoder
	sealed  []byte
}

// begin starts a record, for append.
func (j *journal) begin(kind uint64) encoder { return j.scratch[:0].uint(kind) }

// append adds a record to the next commit, and returns its position.
func (j *journal) append(record encoder) uint64 {
	j.scratch = record
	blockStart, before := 0, len(j.tail)
	if len(j.cuts) > 0 {
		blockStart = j.cuts[len(j.cuts)-1]
	}
	j.tail = append(binary.AppendUvarint(j.tail, uint64(len(record))), record...)
	if len(j.tail)-blockStart > blockSize && before > blockStart {
		j.cuts = append(j.cuts, before)
	}
	position := j.end
	j.end += uint64(len(j.tail) - before)
	return position
}

func (j *journal) pending() bool { return len(j.tail) > 0 }

// commit writes the tail. With trimBefore above 0 it also removes some blocks
// before that position that are older than retention, and says how many.
func (j *journal) commit(now time.Time, trimBefore uint64, retention time.Duration) (trimmed int, err error) {
	t, err := j.db.Begin(true)
	if err != nil {
		return 0, fmt.Errorf("writing %s: %w", journalName, err)
	}
	defer t.Rollback() //nolint:errcheck // it has nothing to say after a commit, and adds nothing to a failure
	if trimBefore > 0 {
		trimmed, err = trim(t, trimBefore, now.Add(-retention))
	}
	if err == nil && (trimmed > 0 || j.pending()) {
		if err = j.putBlocks(t.Bucket([]byte(blocksBucket)), now); err == nil {
			err = t.Commit()
		}
	}
	if err != nil {
		return 0, fmt.Errorf("writing %s: %w", journalName, err)
	}
	j.tail, j.cuts = reuse(j.tail), j.cuts[:0]
	j.sealed = reuse(j.sealed)
	return trimmed, nil
}

// reuse empties a buffer, and lets go of one that a rare batch made huge.
func reuse(b []byte) []byte {
	if cap(b) > 8<<20 {
		return nil
	}
	return b[:0]
}

func (j *journal) putBlocks(blocks *bbolt.Bucket, now time.Time) error {
	if !j.pending() {
		return nil
	}
	blocks.FillPercent = 1
	start, from := j.end-uint64(len(j.tail)), 0
	for _, to := range append(j.cuts, len(j.tail)) {
		key, offset := numberKey(start+uint64(to)), len(j.sealed)
		j.sealed = append(encoder(j.sealed).time(now), j.tail[from:to]...)
		j.sealed = binary.BigEndian.AppendUint32(j.sealed, checksum(key, j.sealed[offset:]))
		if err := blocks.Put(key, j.sealed[offset:]); err != nil {
			return err
		}
		from = to
	}
	return nil
}

// A block is a checked piece of the record stream. Its bytes last as long as the
// transaction that read it.
type block struct {
	start, end uint64
	committed  time.Time
	records    []byte
}

func parseBlock(key, sealed []byte) (block, error) {
	value, err := unseal(blocksBucket, key, sealed)
	if err != nil {
		return block{}, fmt.Errorf("%w%s", err, suspects(sealed))
	}
	milli, n := binary.Uvarint(value)
	if n <= 0 || uint64(len(value)-n) >= keyNumber(key) {
		return block{}, damaged("%s is malformed", describe(blocksBucket, key))
	}
	b := block{end: keyNumber(key), committed: time.UnixMilli(int64(milli) + epochMilli), records: value[n:]}
	b.start = b.end - uint64(len(b.records))
	return b, nil
}

// suspects names the accounts that a damaged block seems to be about.
func suspects(sealed []byte) string {
	var addresses []string
	block := decoder{rest: string(sealed)}
	for block.time(); !block.short; {
		record := decoder{rest: block.text()}
		if kind, address := record.uint(), record.text(); kind == entryRecord && !record.short {
			addresses = append(addresses, fmt.Sprintf("%.256q", types.Address(address).Short()))
		}
	}
	if addresses == nil {
		return ""
	}
	return "; it seems to hold entries of " + strings.Join(slices.Compact(addresses), ", ")
}

// A reader fetches records by position, within one read transaction.
type reader struct {
	cursor *bbolt.Cursor
	// start is the first position that trimming has left.
	start uint64
	block block
}

// read runs f with a reader. It must be brief: while it lasts, commits cannot
// reuse the pages that they free.
func (j *journal) read(f func(*reader) error) error {
	return guard(func() error {
		return j.db.View(func(t *bbolt.Tx) error {
			start, err := metaNumber(t, startKey)
			if err != nil {
				return err
			}
			return f(&reader{cursor: t.Bucket([]byte(blocksBucket)).Cursor(), start: start})
		})
	})
}

// record returns the record at a position, and the position after it.
func (r *reader) record(position uint64) (record []byte, next uint64, err error) {
	if position < r.block.start || position >= r.block.end {
		if err := r.seek(position); err != nil {
			return nil, 0, err
		}
	}
	rest := r.block.records[position-r.block.start:]
	size, n := binary.Uvarint(rest)
	if n <= 0 || size == 0 || size > uint64(len(rest)-n) {
		return nil, 0, damaged("no record starts at position %d of %s", position, journalName)
	}
	return rest[n : n+int(size)], position + uint64(n) + size, nil
}

func (r *reader) seek(position uint64) (err error) {
	var key, value []byte
	if position == r.block.end {
		key, value = r.cursor.Next()
	} else {
		key, value = r.cursor.Seek(numberKey(position + 1))
	}
	if key != nil {
		if r.block, err = parseBlock(key, value); err != nil {
			return err
		}
	}
	if position < r.block.start || position >= r.block.end {
		return damaged("%s lacks the record at position %d", journalName, position)
	}
	return nil
}
