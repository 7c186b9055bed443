package bolt

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
)

// eraseBlocks is how many blocks one transaction of EraseRows reads.
const eraseBlocks = 16 << 10

// EraseRows overwrites earlier values of rows in the journal, so that backups no longer
// contain them. match must select no value that is current. It reads the whole journal,
// and no batch runs meanwhile. After an interruption it can be run again.
func (s *Store) EraseRows(ctx context.Context, match func(id store.RowID, value []byte) bool) error {
	// Until a checkpoint, the state file has earlier values too.
	if err := s.Checkpoint(); err != nil {
		return err
	}
	return s.transact(func(*tx) error {
		var err error
		for from := numberKey(0); from != nil && err == nil; {
			err = cmp.Or(ctx.Err(), update(s.journal.db, func(t *bbolt.Tx) (err error) {
				from, err = s.eraseInBlocks(t.Bucket([]byte(blocksBucket)), from, match)
				return err
			}))
		}
		return err
	})
}

// eraseInBlocks starts at a key, and returns the one to go on with, or nil at the end.
func (s *Store) eraseInBlocks(blocks *bbolt.Bucket, from []byte, match func(store.RowID, []byte) bool) (next []byte, _ error) {
	var changed []block
	cursor := blocks.Cursor()
	key, raw := cursor.Seek(from)
	for n := 0; key != nil && n < eraseBlocks; n++ {
		b, err := parseBlock(key, raw)
		if err != nil {
			s.options.Log.Warn("secrets cannot be erased from a damaged block", "error", err)
		}
		b.records = bytes.Clone(b.records)
		if !b.isFill() && eraseInRecords(b.records, match) {
			changed = append(changed, b)
		}
		key, raw = cursor.Next()
	}
	next = bytes.Clone(key)
	for _, b := range changed {
		if err := put(blocks, numberKey(b.end), b.appendTo(nil)); err != nil {
			return nil, err
		}
	}
	return next, nil
}

// eraseInRecords turns each row record that matches into a deletion, padded with zeros
// so that no position moves. A later record of the row makes replay come out the same.
func eraseInRecords(records []byte, match func(store.RowID, []byte) bool) (erased bool) {
	for len(records) > 0 {
		size, width := binary.Uvarint(records)
		record := records[width:][:size]
		records = records[width:][size:]
		if record[0] != rowRecord {
			continue
		}
		d := decoder{rest: string(record[1:])}
		id := rowID(d.text())
		flagAndValue := record[len(record)-len(d.rest):]
		if d.flag() && match(id, flagAndValue[1:]) {
			clear(flagAndValue)
			erased = true
		}
	}
	return erased
}
