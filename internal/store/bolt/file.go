package bolt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"time"

	"go.etcd.io/bbolt"
	bberrors "go.etcd.io/bbolt/errors"
)

const pageSize = 4096

// ErrInUse means that another process has the store open.
var ErrInUse = errors.New("the store is in use by a running server; stop that, or pass --data with another folder")

// Exists reports whether dir contains a store, or a part of one.
func Exists(dir string) bool {
	return exists(filepath.Join(dir, journalName)) || exists(filepath.Join(dir, walName)) || exists(filepath.Join(dir, stateName))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// openFiles opens a matching pair of files. A missing state file is made anew,
// because the journal can fill it; a missing journal is an error.
func openFiles(dir string) (journal, state *bbolt.DB, err error) {
	journalPath, statePath := filepath.Join(dir, journalName), filepath.Join(dir, stateName)
	if !Exists(dir) {
		if err := createJournal(journalPath, rand.Uint64(), nil); err != nil {
			return nil, nil, err
		}
	}
	if !exists(journalPath) {
		return nil, nil, damaged("%s is missing; put it back or restore a backup", journalPath)
	}
	journal, id, err := openFile(journalPath)
	if err != nil {
		return nil, nil, err
	}
	if !exists(statePath) {
		err = createState(statePath, id, nil)
	}
	var stateID uint64
	if err == nil {
		state, stateID, err = openFile(statePath)
	}
	if err == nil && stateID != id {
		err = errors.Join(damaged("%s and %s belong to different stores", journalPath, statePath), state.Close())
	}
	if err != nil {
		return nil, nil, errors.Join(err, journal.Close())
	}
	return journal, state, nil
}

func createJournal(path string, id uint64, fill func(*bbolt.DB) error) error {
	return createFile(path, map[string]uint64{idKey: id, startKey: firstPosition, walKey: 0}, []string{blocksBucket}, fill)
}

func createState(path string, id uint64, fill func(*bbolt.DB) error) error {
	return createFile(path, map[string]uint64{idKey: id, positionKey: firstPosition}, []string{accountsBucket, rowsBucket, mailboxesBucket}, fill)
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
	err = db.Update(func(t *bbolt.Tx) error {
		for _, name := range append(buckets, metaBucket) {
			if _, err := t.CreateBucket([]byte(name)); err != nil {
				return err
			}
		}
		for key, n := range meta {
			if err := putMetaNumber(t, key, n); err != nil {
				return err
			}
		}
		return putMetaNumber(t, versionKey, FormatVersion)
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

func boltOptions() *bbolt.Options {
	options := &bbolt.Options{Timeout: time.Second, PageSize: pageSize, FreelistType: bbolt.FreelistMapType, NoStatistics: true}
	// Growing the map waits for all readers. Windows would give the file this size.
	if runtime.GOOS != "windows" {
		options.InitialMmapSize = 1 << (bits.UintSize/8 + 24)
	}
	return options
}

// openFile opens a file that is whole and in this format, and returns its ID.
func openFile(path string) (db *bbolt.DB, id uint64, err error) {
	err = guard(func() error {
		if err := checkFile(path); err != nil {
			return err
		}
		db, err = bbolt.Open(path, 0o600, boltOptions())
		if err != nil {
			return err
		}
		id, err = checkVersion(db)
		if err != nil {
			return err
		}
		// A killed process may have left a commit that is visible but not yet on disk.
		return db.Sync()
	})
	if errors.Is(err, bberrors.ErrTimeout) {
		err = ErrInUse
	}
	if err != nil && db != nil {
		err = errors.Join(err, db.Close())
	}
	if err != nil {
		return nil, 0, fmt.Errorf("opening %s: %w", path, err)
	}
	return db, id, nil
}

func checkVersion(db *bbolt.DB) (id uint64, err error) {
	err = db.View(func(t *bbolt.Tx) error {
		version, err := metaNumber(t, versionKey)
		if err != nil {
			return err
		}
		if version > FormatVersion {
			return errNewerFormat(version)
		}
		id, err = metaNumber(t, idKey)
		return err
	})
	return id, err
}

func errNewerFormat(version uint64) error {
	return fmt.Errorf("it has format version %d, and this program reads version %d; use a newer parlay", version, FormatVersion)
}

// checkFile refuses a file that bbolt would misread.
func checkFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := checkHeader(file); err != nil {
		return err
	}
	// A read-only open reads no data page, and its lock keeps a server out during the check.
	locked, err := bbolt.Open(path, 0o600, &bbolt.Options{Timeout: time.Second, ReadOnly: true})
	if err != nil {
		return err
	}
	defer locked.Close()
	meta, err := checkHeader(file)
	if err != nil {
		return err
	}
	return checkStructure(file, meta)
}

// checkHeader looks at bbolt's two meta pages. bbolt itself would fall back in
// silence from a damaged one to the other, and so forget the latest commit. It
// would also take an empty file for a new one, and crash on a cut one. A meta
// record lies within one sector, so a power cut does not tear it.
func checkHeader(file *os.File) (latest []byte, _ error) {
	const pageHeader, pagesAt, commitAt, checksumAt = 16, 40, 48, 56
	var metas [2][checksumAt + 8]byte
	for page := range metas {
		meta, sum := metas[page][:], fnv.New64a()
		_, err := file.ReadAt(meta, int64(page*pageSize+pageHeader))
		sum.Write(meta[:checksumAt])
		if err != nil || sum.Sum64() != binary.NativeEndian.Uint64(meta[checksumAt:]) {
			return nil, damaged("header page %d is unreadable; restore a backup", page)
		}
		if latest == nil || number64(meta[commitAt:]) > number64(latest[commitAt:]) {
			latest = meta
		}
	}
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	pages := max(binary.NativeEndian.Uint64(metas[0][pagesAt:]), binary.NativeEndian.Uint64(metas[1][pagesAt:]))
	if uint64(info.Size()) < pages*pageSize {
		return nil, damaged("the file is cut short at %d of %d bytes; restore a backup", info.Size(), pages*pageSize)
	}
	return latest, nil
}

func metaNumber(t *bbolt.Tx, key string) (uint64, error) {
	meta := t.Bucket([]byte(metaBucket))
	if meta == nil {
		return 0, damaged("the file is not part of a parlay store")
	}
	value, err := checked(metaBucket, []byte(key), meta.Get([]byte(key)))
	return keyNumber(value), err
}

func putMetaNumber(t *bbolt.Tx, key string, n uint64) error {
	return t.Bucket([]byte(metaBucket)).Put([]byte(key), withChecksum([]byte(key), numberKey(n)))
}

// guard turns a panic into an error, because bbolt panics on a damaged page.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if problem := recover(); problem != nil {
			err = damaged(`using it panicked; if "parlay verify" finds nothing, the fault is in this program: %v`+"\n%s", problem, debug.Stack())
		}
	}()
	return f()
}
