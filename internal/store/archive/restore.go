package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
)

// RestoreOptions say how much to restore, and whom to tell. The zero value restores all.
type RestoreOptions struct {
	// Until leaves out the commits after it. It is for an archive only.
	Until time.Time
	// Meter, if it is not nil, stands between a backup of a size and its reader.
	Meter func(backup io.Reader, size int64) io.Reader
}

// Restored says what a restore has made.
type Restored struct {
	// Until is the time of its latest commit, or zero if retention has trimmed that.
	Until time.Time `json:"until,omitzero"`
	// Skipped says why newer bases could not be used.
	Skipped []string `json:"skipped_bases,omitempty"`
	// Salvage is set if the backup lacks history that was damaged in its store.
	Salvage *bolt.SalvageReport `json:"salvage,omitempty"`
}

// Restore makes a closed store in an empty folder, from a backup or an archive. A server that
// starts on it ends the old sessions. After a failure the caller removes the folder.
func Restore(ctx context.Context, source, dir string, options RestoreOptions) (r Restored, _ error) {
	info, err := unpack(ctx, source, dir, options, &r)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return r, err
	}
	r.Until = info.End.Time
	if len(info.Gaps) > 0 {
		report, err := bolt.Salvage(ctx, dir, true)
		if err != nil {
			return r, err
		}
		report.Originals, r.Salvage = "", &report
	}
	s, err := bolt.Open(ctx, dir, bolt.Options{})
	if err != nil {
		return r, err
	}
	addresses, err := s.Addresses()
	if err == nil {
		err = apply(ctx, s, lockEverything, func(tx store.Tx) error {
			noteRestored(tx, info.End, addresses)
			return nil
		})
	}
	return r, errors.Join(err, s.Close())
}

func noteRestored(tx store.Tx, end bolt.Mark, addresses bolt.Addresses) {
	store.SetBackTable.Put(tx, store.RecoveryKey, store.SetBack{
		Cause: "the store was restored from a backup", Source: end.Store, Position: end.Position, Time: end.Time, Addresses: addresses,
	})
}

func unpack(ctx context.Context, source, dir string, options RestoreOptions, r *Restored) (bolt.BackupInfo, error) {
	if !IsFolder(source) {
		return unpackBackup(ctx, source, dir, options, nil)
	}
	l, err := list(source)
	if err != nil {
		return bolt.BackupInfo{}, err
	}
	bases, err := l.basesUntil(options.Until)
	if err != nil {
		return bolt.BackupInfo{}, err
	}
	var failures []error
	for i, base := range slices.Backward(bases) {
		info, sound, err := l.unpackBase(ctx, base, dir, options)
		switch {
		case err == nil && len(info.Gaps) > 0 && i > 0:
			if whole, found := l.unpackWhole(ctx, bases[:i], info.End, dir, options); found {
				r.Skipped = append(r.Skipped, filepath.Base(base.path)+" lacks history that was damaged on the server")
				return whole, nil
			}
			info, _, err = l.unpackBase(ctx, base, dir, options)
			return info, err
		case err == nil:
			return info, nil
		case sound || ctx.Err() != nil:
			return info, errors.Join(append(failures, err)...)
		}
		// The logs may lead from an older base to the same end.
		failures = append(failures, fmt.Errorf("%s cannot be used: %w", filepath.Base(base.path), err))
		r.Skipped = append(r.Skipped, failures[len(failures)-1].Error())
	}
	return bolt.BackupInfo{}, errors.Join(failures...)
}

// unpackWhole looks for a base that has all its history, and from which the logs lead to an end.
func (l *listing) unpackWhole(ctx context.Context, bases []file, end bolt.Mark, dir string, options RestoreOptions) (_ bolt.BackupInfo, found bool) {
	for _, base := range slices.Backward(bases) {
		info, _, err := l.unpackBase(ctx, base, dir, options)
		if err == nil && len(info.Gaps) == 0 && info.End.Position == end.Position {
			return info, true
		}
	}
	return bolt.BackupInfo{}, false
}

// unpackBase replaces the content of dir by a base and the logs after it. sound says that
// a failure is not the base's.
func (l *listing) unpackBase(ctx context.Context, base file, dir string, options RestoreOptions) (info bolt.BackupInfo, sound bool, err error) {
	if err := cmp.Or(ctx.Err(), os.RemoveAll(dir), os.Mkdir(dir, 0o700)); err != nil {
		return info, false, err
	}
	info, err = unpackBackup(ctx, base.path, dir, options, func(from bolt.Mark) iter.Seq2[*bolt.Changes, error] {
		sound = true
		// A base whose journal was all trimmed has a time only in its name.
		from.Time = cmp.Or(from.Time, base.time)
		return l.changes(ctx, from, options.Until)
	})
	return info, sound, err
}

// IsFolder tells an archive from a backup.
func IsFolder(source string) bool {
	info, err := os.Stat(source)
	return err == nil && info.IsDir()
}

func unpackBackup(ctx context.Context, path, dir string, options RestoreOptions, later func(bolt.Mark) iter.Seq2[*bolt.Changes, error]) (bolt.BackupInfo, error) {
	file, err := os.Open(path)
	if err != nil {
		return bolt.BackupInfo{}, err
	}
	defer file.Close()
	// Closing also ends a read that waits on a pipe.
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	info, err := file.Stat()
	if err != nil {
		return bolt.BackupInfo{}, err
	}
	var backup io.Reader = file
	if options.Meter != nil {
		backup = options.Meter(file, info.Size())
	}
	return bolt.Unpack(dir, backup, later)
}

func lockEverything(set *store.LockSet) { set.Everything = true }

// A command runs on a store that has no writer.
type command struct {
	locks   func(*store.LockSet)
	run     func(store.Tx) error
	refusal error
}

func (c *command) Locks(set *store.LockSet) { c.locks(set) }
func (c *command) Run(tx store.Tx)          { c.refusal = c.run(tx) }

func apply(ctx context.Context, s store.Store, locks func(*store.LockSet), run func(store.Tx) error) error {
	c := &command{locks: locks, run: run}
	_, err := s.Apply(ctx, []store.Command{c})
	return cmp.Or(err, c.refusal)
}
