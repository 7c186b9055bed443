package archive

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/store/bolt"
)

// Save checks a backup as it copies it to a path. What is there is replaced only once the
// copy is whole and on disk.
func Save(path string, backup io.Reader) (bolt.BackupInfo, error) {
	return save(filepath.Dir(path), filepath.Base(path), backup, func(bolt.BackupInfo) (string, error) { return path, nil })
}

// save writes to a temporary file in dir, and then asks for the path to give that.
func save(dir, prefix string, backup io.Reader, name func(bolt.BackupInfo) (string, error)) (info bolt.BackupInfo, _ error) {
	temporary, err := os.CreateTemp(dir, prefix+".*"+partSuffix)
	if err != nil {
		return info, fmt.Errorf("writing in %s: %w", dir, errors.Unwrap(err))
	}
	defer os.Remove(temporary.Name())
	defer temporary.Close()
	info, err = bolt.CheckBackup(io.TeeReader(backup, temporary))
	if errors.Is(err, bolt.ErrCutShort) || errors.Is(err, bolt.ErrAltered) {
		return info, fmt.Errorf("the backup did not arrive whole: %w", err)
	}
	if err != nil {
		return info, err
	}
	if err := errors.Join(temporary.Sync(), temporary.Close()); err != nil {
		return info, err
	}
	path, err := name(info)
	if err != nil {
		return info, err
	}
	if err := os.Rename(temporary.Name(), path); err != nil {
		return info, err
	}
	return info, bolt.SyncDir(dir)
}
