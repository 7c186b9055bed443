package bolt

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/osa-am/parlay/internal/store"
)

// FormatVersion is the layout that this package reads and writes:
//
//	journal.db   meta       "version", "id" (pairs it with state.db), "start", "end",
//	                        "wal" (the ID of journal.wal, or 0 if none is needed)
//	             blocks     position of the block's end → time of commit, records
//	journal.wal             the latest commits, until the store is closed; see wal.go
//	state.db     meta       "version", "id", "position" (of the checkpoint)
//	             accounts   address → slot
//	             rows       table NUL key → JSON, or what one of the store's own tables holds
//	                        NUL key → reference
//	             mailboxes  ID → counters, positions of the waiting messages
//
// The journal is one stream of records, each a length, a kind and fields. A
// position is an offset in that stream; the first is 1. Blocks cut the stream
// between records. Numbers in keys are 8 bytes, big-endian. Every value ends in
// the CRC-32C of its key and the rest of it. record.go has the fields.
//
// Format 2 added the references, the totals, the entry, move and lost records, "end", the
// parity in journal.wal and committing twice. upgrade.go has the step from format 1.
const FormatVersion = 2

const (
	journalName = "journal.db"
	walName     = "journal.wal"
	stateName   = "state.db"

	metaBucket      = "meta"
	blocksBucket    = "blocks"
	accountsBucket  = "accounts"
	rowsBucket      = "rows"
	mailboxesBucket = "mailboxes"

	versionKey  = "version"
	idKey       = "id"
	startKey    = "start"
	endKey      = "end"
	walKey      = "wal"
	positionKey = "position"

	firstPosition = 1

	// ownTables starts the names of the tables that the store keeps for itself.
	ownTables = "bolt."
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", store.ErrDamaged, fmt.Sprintf(format, args...))
}

func checksum(key, value []byte) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	return crc32.Update(crc32.Checksum(key, table), table, value)
}

// withChecksum appends the checksum of key and value to value.
func withChecksum(key, value []byte) []byte {
	return binary.BigEndian.AppendUint32(value, checksum(key, value))
}

// checked verifies the checksum of a stored value, and returns the value without it.
func checked(bucket string, key, raw []byte) ([]byte, error) {
	n := len(raw) - crc32.Size
	if n < 0 || binary.BigEndian.Uint32(raw[n:]) != checksum(key, raw[:n]) {
		return nil, damaged("the checksum of %s fails", describe(bucket, key))
	}
	return raw[:n], nil
}

func describe(bucket string, key []byte) string {
	switch bucket {
	case blocksBucket:
		return fmt.Sprintf("the block of %s that ends at position %d", journalName, keyNumber(key))
	case mailboxesBucket:
		return fmt.Sprintf("mailbox %d in %s", keyNumber(key), stateName)
	}
	return fmt.Sprintf("%.300q in %s", key, bucket)
}

func numberKey(n uint64) []byte { return binary.BigEndian.AppendUint64(nil, n) }

// keyNumber reads what numberKey wrote, and gives 0 for anything else.
func keyNumber(key []byte) uint64 {
	if len(key) != 8 {
		return 0
	}
	return binary.BigEndian.Uint64(key)
}

func rowKey(id store.RowID) string { return id.Table + "\x00" + id.Key }

func rowID(key string) store.RowID {
	table, key, _ := strings.Cut(key, "\x00")
	return store.RowID{Table: table, Key: key}
}
