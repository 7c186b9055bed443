package bolt

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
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

// A referencedCredit is what a change with a new reference asks of the store.
type referencedCredit struct {
	address types.Address
	key     store.ReferenceKey
}

func (c *referencedCredit) Locks(set *store.LockSet) { set.Accounts = append(set.Accounts, c.address) }

func (c *referencedCredit) Run(tx store.Tx) {
	if _, taken := tx.Reference(c.key); !taken {
		now := time.Now()
		e := storetest.Credit(tx, c.address, 1, now)
		tx.PutReference(c.key, store.Reference{Content: "123456789", Address: c.address, Entry: e.Number, Until: now.Add(time.Hour)})
	}
}

// BenchmarkReferences fills a store with ten million random references, and logs each million.
func BenchmarkReferences(b *testing.B) {
	const million, batchSize = 1_000_000, 500
	for b.Loop() {
		s, err := Open(b.Context(), b.TempDir(), Options{})
		for millions := 1; millions <= 10 && err == nil; millions++ {
			start := time.Now()
			for i := 0; i < million && err == nil; i += batchSize {
				batch := make([]store.Command, batchSize)
				for j := range batch {
					c := &referencedCredit{address: types.Address(store.UnpackNumber(447700000000 + rand.Uint64N(100_000)))}
					binary.BigEndian.PutUint64(c.key[:], rand.Uint64())
					batch[j] = c
				}
				_, err = s.Apply(b.Context(), batch)
			}
			took := time.Since(start)
			runtime.GC()
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.Logf("million %d: %.0f a second, %d MiB of heap", millions, million/took.Seconds(), memory.HeapAlloc>>20)
		}
		if err != nil {
			b.Fatal(err)
		}
		if err := s.Close(); err != nil {
			b.Fatal(err)
		}
	}
}
