// Package archive saves a bbolt store, and makes a store from what was saved. [Save] writes
// one backup, [Follow] keeps a folder current, and [Restore] reads either. Package bolt owns
// the bytes of a backup and of a run of commits; this package owns the folder:
//
//	base-POSITION-TIME.parlay   a backup, which ends at that position and commit time
//	journal-POSITION.log        the commits from that position on, as the server sent them
//	reached-POSITION            empty; the logs are whole and on disk up to that position
//
// The logs make one stream, whatever bases are taken meanwhile. A log is only appended to,
// and by one run of Follow, so its end may be torn; the next log then starts where it was
// still whole. Only reached tells a torn end from a loss.
//
// An archive belongs to one store for good, so nothing can prune it but that store's own
// later bases.
package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/store/bolt"
)

const (
	baseSuffix, logSuffix = ".parlay", ".log"
	// partSuffix ends the name of a base that is not whole yet.
	partSuffix = ".part"
	nameTime   = "20060102T150405.000Z"
)

func baseName(end bolt.Mark) string {
	return fmt.Sprintf("base-%020d-%s%s", end.Position, end.Time.UTC().Format(nameTime), baseSuffix)
}

func logName(start uint64) string   { return fmt.Sprintf("journal-%020d%s", start, logSuffix) }
func reachedName(end uint64) string { return fmt.Sprintf("reached-%020d", end) }

// A file is a base or a log. position is a base's end, or a log's start.
type file struct {
	path     string
	position uint64
	// time is a base's only.
	time time.Time
	size int64
}

// A listing is the content of an archive, each kind of file in the order of its positions.
type listing struct {
	bases, logs []file
	reached     uint64
}

// list ignores the files that are not an archive's.
func list(dir string) (l listing, _ error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return l, err
	}
	for _, entry := range entries {
		name := entry.Name()
		f := file{path: filepath.Join(dir, name)}
		_, rest, _ := strings.Cut(name, "-")
		// What cannot be read stays zero, and then fails the comparison of names.
		_, _ = fmt.Sscanf(rest, "%20d", &f.position)
		_, stamp, _ := strings.Cut(rest, "-")
		f.time, _ = time.Parse(nameTime, strings.TrimSuffix(stamp, baseSuffix))
		if info, err := entry.Info(); err == nil {
			f.size = info.Size()
		}
		switch name {
		case baseName(bolt.Mark{Position: f.position, Time: f.time}):
			l.bases = append(l.bases, f)
		case logName(f.position):
			l.logs = append(l.logs, f)
		case reachedName(f.position):
			l.reached = f.position
		}
	}
	return l, nil
}

// end returns the position that the archive is known to have reached.
func (l *listing) end() uint64 {
	end := l.reached
	for _, files := range [...][]file{l.bases, l.logs} {
		if len(files) > 0 {
			end = max(end, files[len(files)-1].position)
		}
	}
	return end
}

// latestBase returns the zero file if there is no base.
func (l *listing) latestBase() file {
	if len(l.bases) == 0 {
		return file{}
	}
	return l.bases[len(l.bases)-1]
}

// logsFrom returns the logs that can have commits from a position on.
func (l *listing) logsFrom(position uint64) []file {
	logs := l.logs
	for len(logs) > 1 && logs[1].position <= position {
		logs = logs[1:]
	}
	return logs
}

// prune removes all but the latest bases, and the logs that those do not need.
func prune(dir string, keep int) error {
	l, err := list(dir)
	if err != nil || len(l.bases) <= keep {
		return err
	}
	old := len(l.bases) - keep
	needed := l.logsFrom(l.bases[old].position)
	for _, f := range append(l.bases[:old:old], l.logs[:len(l.logs)-len(needed)]...) {
		if err := os.Remove(f.path); err != nil {
			return err
		}
	}
	return nil
}
