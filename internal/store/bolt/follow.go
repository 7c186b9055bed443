package bolt

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// changesSize is about the most that one call of Changes returns.
const changesSize = 4 << 20

// followers is all that a store knows of those who archive it. It keeps no record for their
// sake, so one that has gone costs nothing.
type followers struct {
	// archived is the highest position that one has confirmed, or 0.
	archived atomic.Uint64
	// asked is when one last asked for changes.
	asked atomic.Pointer[time.Time]
}

// Changes returns the durable commits after a mark, for [ReadChanges]. Asking confirms
// that an archive has all up to the mark.
//
// If the mark is not a point of this store's journal, the result is empty and names no
// store. If what follows the mark is trimmed or damaged, it is empty and starts elsewhere.
func (s *Store) Changes(after Mark) ([]byte, error) {
	end := s.journal.durable.Load()
	if after.Store != s.id || after.Position > end || s.differsAt(after) {
		return finishChanges(startChanges(0), 0, after.Position), nil
	}
	s.followers.confirm(after.Position)
	encoded := startChanges(min(end-after.Position, changesSize))
	// whole is how much of that is known to be whole commits.
	whole := len(encoded)
	err := s.journal.read(func(r *reader) error {
		var previous time.Time
		for position := after.Position; position < end; position = r.block.end {
			if err := r.seek(position); err != nil {
				return err
			}
			// The time changes only between commits.
			if !r.block.committed.Equal(previous) {
				whole, previous = len(encoded), r.block.committed
			}
			if whole >= changesSize {
				return nil
			}
			encoded = appendChange(encoded, &r.block)
		}
		whole = len(encoded)
		return nil
	})
	switch {
	case err != nil && !errors.Is(err, store.ErrDamaged):
		return nil, err
	case err != nil && whole == changesHeaderSize:
		return finishChanges(encoded[:whole], s.id, end), nil
	}
	return finishChanges(encoded[:whole], s.id, after.Position), nil
}

// differsAt reports whether the journal has other records before a mark than the mark says,
// as it does once an older copy of the folder has been put back and used.
func (s *Store) differsAt(m Mark) (differs bool) {
	if m.Checksum == 0 {
		return false
	}
	// A block that is trimmed or damaged shows nothing either way.
	_ = s.journal.read(func(r *reader) error {
		err := r.seek(m.Position - 1)
		differs = err == nil && (r.block.end != m.Position || r.block.mark(s.id).Checksum != m.Checksum)
		return err
	})
	return differs
}

func (f *followers) confirm(position uint64) {
	f.asked.Store(new(time.Now()))
	for known := f.archived.Load(); known < position && !f.archived.CompareAndSwap(known, position); {
		known = f.archived.Load()
	}
}

// ArchiveLag returns the age of the oldest commit that no archive is known to have. It is
// not known until a follower has asked for changes.
func (s *Store) ArchiveLag() (lag time.Duration, known bool) {
	archived, end := s.followers.archived.Load(), s.journal.durable.Load()
	if archived == 0 || archived >= end {
		return 0, archived != 0
	}
	err := s.journal.read(func(r *reader) error {
		if archived < r.start {
			lag = s.options.Retention
			return nil
		}
		err := r.seek(archived)
		lag = max(0, s.options.Now().Sub(r.block.committed))
		return err
	})
	return lag, err == nil
}

// AwaitArchive gives a follower that is still there a few seconds to fetch the latest
// commits, so that the archive of a server that was stopped lacks nothing.
func (s *Store) AwaitArchive(ctx context.Context) {
	const patience = 3 * time.Second
	asked := s.followers.asked.Load()
	if asked == nil {
		return
	}
	// The operator can still make changes meanwhile.
	behind := func() bool { return s.followers.archived.Load() < s.journal.durable.Load() }
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for time.Since(*asked) < patience && behind() && ctx.Err() == nil {
		time.Sleep(10 * time.Millisecond)
	}
	if behind() {
		s.options.Log.Warn("stopping before the archive has the latest changes")
		return
	}
	s.options.Log.Info("the archive has the latest changes")
}
