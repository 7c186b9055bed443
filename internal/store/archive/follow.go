package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/osa-am/parlay/internal/store/bolt"
)

// A Source is a server to follow. An error that wraps [ErrRefused] ends the following; after
// any other it is asked again.
type Source interface {
	// Backup returns what [bolt.Store.Backup] writes.
	Backup(context.Context) (io.ReadCloser, error)
	// Changes returns what [bolt.Store.Changes] does.
	Changes(ctx context.Context, after bolt.Mark) (io.ReadCloser, error)
}

// ErrRefused means that asking a server again will not help.
var ErrRefused = errors.New("the server cannot be followed")

var errOtherStore = fmt.Errorf("%w: its store is not the one in this archive, or has been restored or set back; "+
	"keep this archive, and follow into a new folder", ErrRefused)

// FollowOptions tune [Follow]. Each has a usable zero value.
type FollowOptions struct {
	// Keep is how many bases stay.
	Keep int
	// A new base is taken once the latest is BaseEvery old, or the journal since it has
	// outgrown both that base and BaseAfter bytes.
	BaseEvery time.Duration
	BaseAfter int64
	// Poll is the pause after catching up. Five times as long follows a failure.
	Poll time.Duration
	Log  *slog.Logger
}

// A follower keeps one archive current.
type follower struct {
	FollowOptions
	source Source
	dir    string
	logs   logWriter
	// mark is where the logs end, or zero in a new archive.
	mark bolt.Mark
	// base is the latest one.
	base file
	// basing gets the result of the base that is being taken, and is nil if none is.
	basing chan baseResult
	// nextBase keeps a base that fails from being tried all the time.
	nextBase time.Time
}

// Follow keeps the archive in dir current until ctx ends. It rides out a server that is away
// and a disk that is full, unless the archive has no base yet.
func Follow(ctx context.Context, dir string, source Source, options FollowOptions) error {
	options.Keep = cmp.Or(options.Keep, 2)
	options.BaseEvery = cmp.Or(options.BaseEvery, 24*time.Hour)
	options.BaseAfter = cmp.Or(options.BaseAfter, 1<<30)
	options.Poll = cmp.Or(options.Poll, 200*time.Millisecond)
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	if bolt.Exists(dir) {
		return fmt.Errorf("%s is a server's data folder; an archive needs its own, on another disk", dir)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	unlock, err := bolt.LockFolder(dir)
	if errors.Is(err, bolt.ErrInUse) {
		return fmt.Errorf("another process is following into %s", dir)
	}
	if err != nil {
		return err
	}
	defer unlock()
	f := &follower{FollowOptions: options, source: source, dir: dir, logs: logWriter{dir: dir}}
	if err := f.resume(); err != nil {
		return err
	}
	return errors.Join(f.run(ctx), f.logs.endLog())
}

// resume finds where the archive ends.
func (f *follower) resume() error {
	parts, _ := fs.Glob(os.DirFS(f.dir), "base.*"+partSuffix) // the pattern is well-formed
	for _, part := range parts {
		if err := os.Remove(filepath.Join(f.dir, part)); err != nil {
			return err
		}
	}
	l, err := list(f.dir)
	if err != nil {
		return err
	}
	f.logs.reached, f.base = l.reached, l.latestBase()
	f.mark, err = l.lastMark()
	return err
}

func (f *follower) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer func() {
		cancel()
		if f.basing != nil {
			<-f.basing
		}
	}()
	var current, failing bool
	for {
		more, err := f.step(ctx)
		pause := f.Poll
		switch {
		case ctx.Err() != nil:
			return nil // being stopped is how following ends
		case errors.Is(err, ErrRefused), err != nil && f.mark.Store == 0:
			return err
		case err != nil:
			if !failing {
				f.Log.Warn("the archive is falling behind; trying again", "error", err)
			}
			current, failing, pause = false, true, 5*f.Poll
		case more:
			continue
		case !current:
			f.Log.Info("the archive is current", "folder", f.dir)
			current, failing = true, false
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

// step fetches changes once, and reports whether to go on without a pause.
func (f *follower) step(ctx context.Context) (more bool, _ error) {
	c, err := f.fetch(ctx)
	switch {
	case err != nil:
		return false, err
	case f.mark.Store == 0:
		return true, f.startFromBase(ctx)
	case c.To.Store != f.mark.Store:
		return false, errOtherStore
	case c.From != f.mark.Position:
		f.Log.Warn("the server has trimmed or lost changes that the archive lacks; leaving a gap", "after", f.mark.Time)
		return true, f.startFromBase(ctx)
	case !c.Empty():
		if err := f.logs.append(c); err != nil {
			return false, err
		}
		f.mark = c.To
	}
	f.maintainBases(ctx)
	return c.Full(), nil
}

func (f *follower) fetch(ctx context.Context) (*bolt.Changes, error) {
	body, err := f.source.Changes(ctx, f.mark)
	if err != nil {
		return nil, err
	}
	defer body.Close()
	c, err := bolt.ReadChanges(body)
	if err != nil {
		return nil, fmt.Errorf("reading the server's answer: %w", err)
	}
	return c, nil
}
