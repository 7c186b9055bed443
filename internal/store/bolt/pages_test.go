package bolt

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"
)

// To refuse a sound file would be as bad as to misread a damaged one. The tests that flip
// bits are in internal/test/reliability.
func TestWhateverBboltWritesIsAccepted(t *testing.T) {
	t.Parallel()
	path, random := filepath.Join(t.TempDir(), "file.db"), rand.New(rand.NewPCG(1, 1))
	// The buckets grow to three levels, and shrink to nothing again.
	for round, deletes := range []int{0, 0, 30, 50, 70, 95, 100, 0} {
		db, err := bbolt.Open(path, 0o600, &bbolt.Options{PageSize: pageSize, FreelistType: bbolt.FreelistMapType, NoSync: true})
		if err != nil {
			t.Fatal(err)
		}
		err = db.Update(func(tx *bbolt.Tx) error {
			for _, name := range []string{blocksBucket, rowsBucket} {
				b, err := tx.CreateBucketIfNotExists([]byte(name))
				for n := 0; n < 600 && err == nil; n++ {
					if key := fmt.Appendf(nil, "%03d%0*d", n, n, 0); random.IntN(100) < deletes {
						err = b.Delete(key)
					} else if deletes == 0 {
						err = put(b, key, make([]byte, random.IntN(1<<random.IntN(15))))
					}
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
		if err := errors.Join(err, db.Close(), checkFile(path, []string{blocksBucket, rowsBucket})); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
	}
}
