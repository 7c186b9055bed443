package archive

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"github.com/osa-am/parlay/internal/store/bolt"
)

type baseResult struct {
	end bolt.Mark
	err error
}

// startFromBase waits for a new base, and lets the logs go on from its end.
func (f *follower) startFromBase(ctx context.Context) error {
	if f.basing == nil {
		f.beginBase(ctx)
	}
	end, err := f.finishBase()
	if err == nil && end.Position > f.mark.Position {
		f.mark = end
	}
	return err
}

// maintainBases takes new bases in the background, so that the logs do not fall behind.
func (f *follower) maintainBases(ctx context.Context) {
	if len(f.basing) > 0 {
		if _, err := f.finishBase(); err != nil {
			f.Log.Warn("taking a new base failed; trying again later", "error", err)
			f.nextBase = time.Now().Add(min(time.Minute, f.BaseEvery))
		}
	}
	since := int64(f.mark.Position) - int64(f.base.position)
	due := since > max(f.base.size, f.BaseAfter) || since > 0 && f.mark.Time.Sub(f.base.time) >= f.BaseEvery
	if due && f.basing == nil && !time.Now().Before(f.nextBase) {
		f.beginBase(ctx)
	}
}

func (f *follower) beginBase(ctx context.Context) {
	result, store := make(chan baseResult, 1), f.mark.Store
	f.basing = result
	go func() {
		end, err := f.takeBase(ctx, store)
		result <- baseResult{end, err}
	}()
}

// takeBase saves a backup of the store with this ID, or of any if that is 0.
func (f *follower) takeBase(ctx context.Context, store uint64) (bolt.Mark, error) {
	body, err := f.source.Backup(ctx)
	if err != nil {
		return bolt.Mark{}, err
	}
	defer body.Close()
	info, err := save(f.dir, "base", body, func(info bolt.BackupInfo) (string, error) {
		if store != 0 && info.End.Store != store {
			return "", errOtherStore
		}
		if info.End.Time.IsZero() {
			info.End.Time = time.Now()
		}
		return filepath.Join(f.dir, baseName(info.End)), nil
	})
	for _, gap := range info.Gaps {
		f.Log.Warn(`the server's history is damaged; stop it and run "parlay salvage"`, "lost", gap)
	}
	return info.End, err
}

// finishBase waits for the base that is being taken, and prunes the archive.
func (f *follower) finishBase() (bolt.Mark, error) {
	result := <-f.basing
	f.basing = nil
	if result.err != nil {
		return bolt.Mark{}, result.err
	}
	l, err := list(f.dir)
	if err != nil {
		return bolt.Mark{}, err
	}
	f.base = l.latestBase()
	f.Log.Info("took a base", "file", f.base.path, "bytes", f.base.size)
	return result.end, errors.Join(f.logs.endLog(), prune(f.dir, f.Keep))
}
