package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/types"
)

// A GapError says that an archive breaks off before the point that was asked for.
type GapError struct {
	// Reached is the last point before the gap.
	Reached bolt.Mark
	Cause   error
}

func (e *GapError) Error() string {
	return fmt.Sprintf("the archive breaks off at position %d: %v; --until %s restores all before that",
		e.Reached.Position, e.Cause, e.Reached.Time.UTC().Format("2006-01-02T15:04:05.000Z"))
}

func (e *GapError) Unwrap() error { return e.Cause }

// changes yields the commits from a mark up to a time, or to the archive's end if that is
// zero. It ends with a [*GapError] if some of those may be missing.
func (l *listing) changes(ctx context.Context, at bolt.Mark, until time.Time) iter.Seq2[*bolt.Changes, error] {
	return func(yield func(*bolt.Changes, error) bool) {
		// cause is why the stream cannot go on from at, if it cannot.
		var cause error
		for _, log := range l.logsFrom(at.Position) {
			if log.position > at.Position {
				cause = cmp.Or(cause, fmt.Errorf("the changes from there to the start of %s are missing", filepath.Base(log.path)))
				break
			}
			for c, err := range readLog(log) {
				if ctx.Err() != nil {
					yield(nil, ctx.Err())
					return
				}
				switch {
				case err != nil:
					cause = cmp.Or(cause, err)
					continue
				case c.To.Store != at.Store:
					yield(nil, fmt.Errorf("%s is from another store", filepath.Base(log.path)))
					return
				case c.From > at.Position || c.To.Position <= at.Position:
					continue
				}
				c.DropBefore(at.Position)
				enough := !until.IsZero() && c.DropAfter(until)
				if !c.Empty() && !yield(c, nil) || enough {
					return
				}
				at, cause = c.To, nil
			}
		}
		if at.Position < l.end() && (until.IsZero() || until.After(at.Time)) {
			missing := fmt.Errorf("the changes from there to position %d are missing", l.end())
			yield(nil, &GapError{Reached: at, Cause: cmp.Or(cause, missing)})
		}
	}
}

// lastMark returns where the archive is whole up to, or the zero mark if it is empty.
func (l *listing) lastMark() (last bolt.Mark, _ error) {
	for _, log := range slices.Backward(l.logs) {
		for c, err := range readLog(log) {
			if err != nil {
				break
			}
			last = c.To
		}
		if last.Store != 0 {
			return last, nil
		}
	}
	if len(l.bases) == 0 {
		return last, nil
	}
	base, err := os.Open(l.latestBase().path)
	if err != nil {
		return last, err
	}
	defer base.Close()
	info, err := bolt.CheckBackup(base)
	if err != nil {
		return last, fmt.Errorf("reading %s: %w", base.Name(), err)
	}
	return info.End, nil
}

// basesUntil returns the bases that have no commit after a time, unless that is zero.
func (l *listing) basesUntil(until time.Time) ([]file, error) {
	if len(l.bases) == 0 {
		return nil, errors.New(`it has no base; name a folder that "parlay backup --follow" has filled`)
	}
	bases := l.bases
	for !until.IsZero() && len(bases) > 0 && bases[len(bases)-1].time.After(until) {
		bases = bases[:len(bases)-1]
	}
	if len(bases) == 0 {
		return nil, fmt.Errorf("the archive goes back only to %s", types.FormatTime(l.bases[0].time))
	}
	return bases, nil
}
