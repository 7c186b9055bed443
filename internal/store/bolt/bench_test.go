package bolt

import (
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"
)

// BenchmarkBareCommit is the ceiling for one call in flight: bbolt alone, appending a
// value of a debit's size in each commit.
func BenchmarkBareCommit(b *testing.B) {
	db, err := bbolt.Open(filepath.Join(b.TempDir(), "bare.db"), 0o600, boltOptions())
	if err != nil {
		b.Fatal(err)
	}
	defer db.Close()
	for n := uint64(0); b.Loop(); n++ {
		err := db.Update(func(t *bbolt.Tx) error {
			bucket, err := t.CreateBucketIfNotExists([]byte(blocksBucket))
			if err != nil {
				return err
			}
			bucket.FillPercent = 1
			return bucket.Put(numberKey(n), make([]byte, 120))
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}
