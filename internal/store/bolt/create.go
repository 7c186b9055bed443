package bolt

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"

	"go.etcd.io/bbolt"
)

// newStoreID is never 0.
func newStoreID() uint64 { return max(rand.Uint64(), 1) }

func createJournal(path string, id uint64, fill func(*bbolt.DB) error) error {
	return createFile(path, map[string]uint64{idKey: id, startKey: firstPosition, endKey: firstPosition, walKey: 0}, journalBuckets(), fill)
}

func createState(path string, id uint64, fill func(*bbolt.DB) error) error {
	return createFile(path, map[string]uint64{idKey: id, positionKey: firstPosition}, stateBuckets(), fill)
}

// createFile builds a file under another name, so that it appears whole or not at
// all, and never in place of one that another process has just made.
func createFile(path string, meta map[string]uint64, buckets []string, fill func(*bbolt.DB) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("creating %s: %w", path, err)
		}
	}()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	temporary := fmt.Sprintf("%s.%x.new", path, rand.Uint32())
	defer os.Remove(temporary)
	db, err := bbolt.Open(temporary, 0o600, boltOptions())
	if err != nil {
		return err
	}
	err = update(db, func(t *bbolt.Tx) error {
		for _, name := range buckets {
			if _, err := t.CreateBucket([]byte(name)); err != nil {
				return err
			}
		}
		meta[versionKey] = FormatVersion
		return putMetaNumbers(t, meta)
	})
	if err == nil && fill != nil {
		err = fill(db)
	}
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	// Link refuses to replace a file, but some file systems have no links.
	err = os.Link(temporary, path)
	if err != nil && !errors.Is(err, fs.ErrExist) {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return err
	}
	return errors.Join(SyncDir(filepath.Dir(path)), SyncDir(filepath.Dir(filepath.Dir(path))))
}

// SyncDir makes the names in a folder durable.
func SyncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil // it cannot sync a folder
	}
	dir, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return nil // this program did not create it, so its name is durable already
	}
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}
