package bolt

import (
	"bytes"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"
)

func TestScatteredKeysAreWrittenInBoundedTransactions(t *testing.T) {
	db, err := bbolt.Open(filepath.Join(t.TempDir(), stateName), 0o600, &bbolt.Options{PageSize: pageSize, NoSync: true})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	err = db.Update(func(tx *bbolt.Tx) error {
		if _, err := tx.CreateBucket([]byte(metaBucket)); err != nil {
			return err
		}
		_, err := tx.CreateBucket([]byte(rowsBucket))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	// A page takes three of these values, so every fourth key is on a page of its own.
	const keys, stride = 4 * 3 * checkpointPages, 4
	valueOf := func(fill byte) []byte { return bytes.Repeat([]byte{fill}, pageSize/4) }
	write := func(step uint64, fill byte) {
		t.Helper()
		err := putSorted(db, rowsBucket, func(yield func(string, []byte) bool) {
			for i := uint64(0); i < keys; i += step {
				if !yield(string(numberKey(i)), valueOf(fill)) {
					return
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	latest := func() *bbolt.Tx {
		t.Helper()
		tx, err := db.Begin(false)
		if err != nil {
			t.Fatal(err)
		}
		return tx
	}
	write(1, 'a')
	before := latest()
	commitsBefore := before.ID()
	if err := before.Rollback(); err != nil {
		t.Fatal(err)
	}
	write(stride, 'b')

	after := latest()
	defer func() { _ = after.Rollback() }() // it only reads
	// Each transaction is committed twice. Branch pages count too, which makes a fourth.
	if got := (after.ID() - commitsBefore) / 2; got != 4 {
		t.Errorf("changing %d pages took %d transactions", keys/stride, got)
	}
	for i := range uint64(keys) {
		want := valueOf('a')
		if i%stride == 0 {
			want = valueOf('b')
		}
		key := numberKey(i)
		if got, err := checked(rowsBucket, key, after.Bucket([]byte(rowsBucket)).Get(key)); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("key %d has %.3q: %v", i, got, err)
		}
	}
}
