package bolt

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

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

// BenchmarkParity writes commits to two write-ahead files in turn, of which one has no parity,
// and reports the median times. The sizes are those of one debit and of 300.
func BenchmarkParity(b *testing.B) {
	for _, size := range []int{135, 40_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			var (
				files [2]*wal
				took  [2][]time.Duration
			)
			for i := range files {
				w, err := createWAL(filepath.Join(b.TempDir(), walName), walID{size: maxWALSize, parity: i == 1})
				if err != nil {
					b.Fatal(err)
				}
				defer w.file.Close()
				files[i] = w
			}
			commit := &block{start: firstPosition, committed: time.Now(), records: make([]byte, size)}
			for b.Loop() {
				for i, w := range files {
					if !w.hasRoom(commit) {
						w.turn()
					}
					start := time.Now()
					if err := w.write(commit); err != nil {
						b.Fatal(err)
					}
					took[i] = append(took[i], time.Since(start))
				}
			}
			for i, name := range []string{"ns-without", "ns-with"} {
				slices.Sort(took[i])
				b.ReportMetric(float64(took[i][len(took[i])/2]), name)
			}
		})
	}
}
