package bolt

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"
)

func (j *journal) walPath() string { return filepath.Join(filepath.Dir(j.db.Path()), walName) }

// recover finds the journal's first position and its end, and reads the commits that a crash
// has left in the write-ahead file.
func (j *journal) recover(inspect bool) (start, end uint64, err error) {
	var id uint64
	err = j.read(func(r *reader) (err error) {
		id, err = metaNumber(r.cursor.Bucket().Tx(), walKey)
		if err != nil {
			return err
		}
		start, end = r.start, r.start
		key, value := r.cursor.Last()
		if key != nil {
			r.block, err = parseBlock(key, value)
			end = r.block.end
		}
		return err
	})
	if err != nil || id == 0 {
		return start, end, err
	}
	image, err := readWAL(j.walPath(), walIDOf(id), !inspect)
	if err != nil {
		return 0, 0, err
	}
	commits, err := image.commitsAfter(end)
	for _, commit := range commits {
		j.publish(commit)
		end = commit.end
	}
	return start, end, err
}

// openWAL starts a new write-ahead file. Its new salt keeps the remains of a torn commit
// from passing for a part of the next one, which has the same position.
func (j *journal) openWAL(size int) (err error) {
	if err := j.releaseWAL(); err != nil {
		return err
	}
	id := walID{size: uint32(min(max(size, minWALSize), maxWALSize) / minWALSize * minWALSize), salt: rand.Uint32(), parity: true}
	j.wal, err = createWAL(j.walPath(), id)
	if err != nil {
		return fmt.Errorf("creating %s: %w", walName, err)
	}
	return j.setWALID(id)
}

// releaseWAL flushes every commit, and records that the write-ahead file is not needed.
func (j *journal) releaseWAL() error {
	if err := j.flushAll(); err != nil {
		return err
	}
	return cmp.Or(j.closeWAL(), j.setWALID(walID{}))
}

func (j *journal) closeWAL() error {
	w := j.wal
	j.wal = nil
	if w == nil {
		return nil
	}
	return w.file.Close()
}

func (j *journal) setWALID(id walID) error {
	err := update(j.db, func(t *bbolt.Tx) error {
		return cmp.Or(putMetaNumber(t, walKey, id.number()), putMetaNumber(t, endKey, j.end))
	})
	if err != nil {
		return fmt.Errorf("writing %s: %w", journalName, err)
	}
	return nil
}

// close closes the files, and with released removes the write-ahead file.
func (j *journal) close(released bool) error {
	problems := []error{j.flushing.await(), j.closeWAL()}
	// Closing db lets another process in, so it comes last.
	if released {
		problems = append(problems, os.Remove(j.walPath()))
	}
	return errors.Join(append(problems, j.db.Close())...)
}
