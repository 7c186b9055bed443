package bolt

import (
	"errors"
	"fmt"
	"io/fs"
	"math/bits"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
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

// InUse reports whether a server has the store in dir open.
func InUse(dir string) bool {
	unlock, err := lockFile(filepath.Join(dir, journalName), time.Nanosecond)
	if err == nil {
		unlock()
	}
	return err != nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// journalBuckets and stateBuckets list all the buckets of each file.
func journalBuckets() []string { return []string{metaBucket, blocksBucket} }
func stateBuckets() []string {
	return []string{metaBucket, mailboxesBucket, accountsBucket, rowsBucket}
}

// openFiles opens a matching pair of files. A missing state file is made anew,
// because the journal can fill it; a missing journal is an error.
func (s *Store) openFiles(dir string) (err error) {
	journalPath, statePath := filepath.Join(dir, journalName), filepath.Join(dir, stateName)
	if !Exists(dir) && !s.options.Inspect {
		if err := createJournal(journalPath, newStoreID(), nil); err != nil {
			return err
		}
	}
	if !exists(journalPath) {
		return damaged("%s is missing", journalPath)
	}
	s.journal.db, s.id, err = openFile(journalPath, journalBuckets(), s.options.Inspect)
	if err != nil {
		return err
	}
	if err := s.openState(statePath); err != nil {
		return errors.Join(err, s.journal.db.Close(), os.RemoveAll(s.scratchDir))
	}
	return nil
}

func (s *Store) openState(path string) (err error) {
	missing := !exists(path)
	if missing && s.options.Inspect {
		s.scratchDir, err = os.MkdirTemp("", "parlay-state-")
		path = filepath.Join(s.scratchDir, stateName)
	}
	if missing && err == nil {
		err = createState(path, s.id, nil)
	}
	if err != nil {
		return err
	}
	var id uint64
	s.state, id, err = openFile(path, stateBuckets(), s.options.Inspect && !missing)
	if err == nil && id != s.id {
		return errors.Join(errDifferentStores(), s.state.Close())
	}
	return err
}

func errDifferentStores() error {
	return damaged("%s and %s belong to different stores; put the right one back, or move %[2]s away", journalName, stateName)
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
func openFile(path string, buckets []string, readOnly bool) (db *bbolt.DB, id uint64, err error) {
	err = guard(func() error {
		if err := checkFile(path, buckets); err != nil {
			return err
		}
		options := boltOptions()
		options.ReadOnly = readOnly
		db, err = bbolt.Open(path, 0o600, options)
		if err != nil {
			return err
		}
		id, err = checkVersion(db)
		if err != nil || readOnly {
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
func checkFile(path string, buckets []string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	unlock, err := lockFile(path, time.Second)
	if err != nil {
		return err
	}
	defer unlock()
	h, err := checkHeaders(file)
	if err != nil {
		return err
	}
	err = checkStructure(file, h, buckets)
	if err != nil {
		// A newer format may have other buckets, and must not be taken for damage.
		if version := readMeta(file, h)[versionKey]; version > FormatVersion {
			return errNewerFormat(version)
		}
	}
	return err
}

// lockFile keeps servers away from a file, and reads none of its data pages. A file that
// bbolt cannot open at all needs no lock.
func lockFile(path string, wait time.Duration) (unlock func(), _ error) {
	var locked *bbolt.DB
	err := guard(func() (err error) {
		locked, err = bbolt.Open(path, 0o600, &bbolt.Options{Timeout: wait, ReadOnly: true})
		return err
	})
	if errors.Is(err, bberrors.ErrTimeout) {
		return nil, ErrInUse
	}
	return func() {
		if err == nil {
			_ = locked.Close() // nothing was written
		}
	}, nil
}

// guard turns a panic into an error, because bbolt panics on a damaged page.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch problem := recover(); {
		case problem == nil:
		case panickedInBbolt():
			err = damaged("a page cannot be read: %v", problem)
		default:
			err = damaged(`using it panicked; if "parlay verify" finds nothing, the fault is in this program: %v`+"\n%s", problem, debug.Stack())
		}
	}()
	return f()
}

// panickedInBbolt is for a deferred function. It looks at the first caller outside the runtime.
func panickedInBbolt() bool {
	const toThePanic = 3 // past runtime.Callers, this function and the deferred one
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(toThePanic, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return strings.HasPrefix(frame.Function, "go.etcd.io/bbolt")
		}
	}
}
