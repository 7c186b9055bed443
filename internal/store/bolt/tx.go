package bolt

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A tx implements [store.Tx]. Each write goes to the journal's tail and to the
// live layer.
type tx struct {
	*Store
	err     error
	disk    *bbolt.Tx // on the state file; opened by the first read that needs it
	buckets map[string]*bbolt.Bucket
	latest  loaded  // spares Record a second look-up of the account just read
	scratch encoder // for building an account's slot or a reference
	// recorded is the account of the latest entry, which a reference usually names next.
	recorded struct {
		address types.Address
		id      ledger.AccountID
	}
}

func (t *tx) Fail(err error) { t.err = cmp.Or(t.err, err) }

// bucket returns a bucket of the state file, or nil after a failure.
func (t *tx) bucket(name string) *bbolt.Bucket {
	if t.disk == nil {
		disk, err := t.state.Begin(false)
		if err != nil {
			t.Fail(fmt.Errorf("reading %s: %w", stateName, err))
			return nil
		}
		t.disk, t.buckets = disk, make(map[string]*bbolt.Bucket)
	}
	if t.buckets[name] == nil {
		t.buckets[name] = t.disk.Bucket([]byte(name))
		if t.buckets[name] == nil {
			t.Fail(damaged("%s lacks its %s", stateName, name))
		}
	}
	return t.buckets[name]
}

// release ends the read of the state file, which a checkpoint may be waiting for.
func (t *tx) release() {
	if t.disk != nil {
		t.Fail(t.disk.Rollback())
		t.disk = nil
	}
}

// stored returns a checked value from the state file, or nil.
func (t *tx) stored(bucket, key string) []byte {
	b := t.bucket(bucket)
	if b == nil {
		return nil
	}
	wanted, cursor := []byte(key), b.Cursor()
	found, raw := cursor.Seek(wanted)
	if bytes.Equal(found, wanted) {
		return t.checked(bucket, found, raw)
	}
	// A damaged key would make its value look absent, so check the neighbours of its place.
	if found != nil {
		t.checked(bucket, found, raw)
	}
	found, raw = cursor.Prev()
	if found != nil {
		t.checked(bucket, found, raw)
	}
	return nil
}

func (t *tx) checked(bucket string, key, raw []byte) []byte {
	value, err := checked(bucket, key, raw)
	t.Fail(err)
	return value
}

func (t *tx) Get(id store.RowID) []byte { return t.row(rowKey(id)) }

func (t *tx) row(key string) []byte {
	for _, l := range [...]*layer{t.live, t.frozen} {
		if value, found := l.rows.Get(key); found {
			return value
		}
	}
	return bytes.Clone(t.stored(rowsBucket, key))
}

func (t *tx) Put(id store.RowID, value []byte) {
	key := rowKey(id)
	if len(key) > bbolt.MaxKeySize {
		// In the journal it would fail every checkpoint from then on.
		t.Fail(fmt.Errorf("a key of table %s has %d bytes", id.Table, len(id.Key)))
		return
	}
	t.journal.append(append(t.journal.begin(rowRecord).text(key).flag(value != nil), value...))
	t.live.rows.Set(key, value)
	if id.InCatalog() {
		t.Fail(t.observer.Mirror(id, value))
	}
}

func (t *tx) Scan(table, prefix, after string, limit int) []store.Row {
	var rows []store.Row
	if after != "" {
		after = rowKey(store.RowID{Table: table, Key: after})
	}
	for key, value := range t.rows(rowKey(store.RowID{Table: table, Key: prefix}), after) {
		if len(rows) == limit {
			break
		}
		rows = append(rows, store.Row{Key: rowID(key).Key, Value: bytes.Clone(value)})
	}
	return rows
}

func (t *tx) rows(prefix, after string) iter.Seq2[string, []byte] {
	return t.merged(rowsBucket, prefix, after, &t.live.rows, &t.frozen.rows)
}
