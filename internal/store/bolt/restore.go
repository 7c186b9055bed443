package bolt

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"
)

// CheckVacant fails if dir has a store.
func CheckVacant(dir string) error {
	if Exists(dir) {
		return fmt.Errorf("%s holds a store already; restore into another folder, or move that one away", dir)
	}
	return nil
}

// Install moves a closed store into dir, which must have none, from a folder on the same disk.
func Install(dir, from string) error {
	unlock, err := LockFolder(dir)
	if err != nil {
		return err
	}
	defer unlock()
	if err := CheckVacant(dir); err != nil {
		return err
	}
	// A state file alone is refused, so a crash in between leaves nothing that could be served.
	for _, name := range []string{stateName, journalName} {
		if err := os.Rename(filepath.Join(from, name), filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return errors.Join(SyncDir(dir), SyncDir(filepath.Dir(dir)))
}

// Unpack makes the files of a new store from a backup, and from the changes after its end
// that later yields, unless that is nil. After a failure dir may have a part of them.
func Unpack(dir string, backup io.Reader, later func(from Mark) iter.Seq2[*Changes, error]) (BackupInfo, error) {
	in, err := openBackup(backup)
	if err != nil {
		return BackupInfo{}, err
	}
	id, header := newStoreID(), &in.header
	err = createState(filepath.Join(dir, stateName), id, func(db *bbolt.DB) error {
		for _, bucket := range []string{mailboxesBucket, accountsBucket, rowsBucket} {
			if err := cmp.Or(putSorted(db, bucket, in.section(bucket)), in.err); err != nil {
				return err
			}
		}
		return setMeta(db, map[string]uint64{versionKey: header.Version, positionKey: header.Position})
	})
	if err != nil {
		return BackupInfo{}, cmp.Or(in.err, err)
	}
	err = createJournal(filepath.Join(dir, journalName), id, func(db *bbolt.DB) error {
		if err := cmp.Or(putSorted(db, blocksBucket, in.blocks), in.end()); err != nil {
			return err
		}
		if later != nil {
			in.info.End, in.err = appendChanges(db, in.info.End, later(in.info.End))
		}
		return cmp.Or(in.err, setMeta(db, map[string]uint64{versionKey: header.Version, startKey: header.Start, endKey: in.info.End.Position}))
	})
	return in.info, cmp.Or(in.err, err)
}

// appendChanges adds changes to a journal that ends at a mark, and returns its new end.
func appendChanges(db *bbolt.DB, end Mark, changes iter.Seq2[*Changes, error]) (_ Mark, failure error) {
	err := putSorted(db, blocksBucket, blockValues(func(yield func(block) bool) {
		for c, err := range changes {
			if err == nil && (c.From != end.Position || c.To.Store != end.Store) {
				err = fmt.Errorf("the changes from position %d do not continue this backup", c.From)
			}
			failure = err
			for i := 0; failure == nil && i < len(c.blocks); i++ {
				if !yield(c.blocks[i]) {
					return
				}
				end = c.To
			}
			if failure != nil {
				return
			}
		}
	}))
	return end, cmp.Or(failure, err)
}

// blockValues yields blocks as putSorted takes them.
func blockValues(blocks iter.Seq[block]) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		var value []byte
		for b := range blocks {
			value = b.appendTo(value[:0])
			if !yield(string(numberKey(b.end)), value) {
				return
			}
		}
	}
}
