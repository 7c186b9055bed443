package archive

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/store/bolt"
)

// logSize is the size at which a new log begins. Pruning removes whole logs.
const logSize = 64 << 20

// A logWriter appends changes to an archive's logs.
type logWriter struct {
	dir     string
	file    *os.File // nil between logs
	size    int
	reached uint64
}

// append returns once the changes are on disk. After a failure it can be called again.
func (w *logWriter) append(c *bolt.Changes) error {
	err := w.write(c)
	if err != nil || w.size >= logSize {
		err = errors.Join(err, w.endLog())
	}
	if err != nil || c.To.Position <= w.reached {
		return err
	}
	// The new name need not be durable: an older one only promises less.
	path := filepath.Join(w.dir, reachedName(c.To.Position))
	err = os.Rename(filepath.Join(w.dir, reachedName(w.reached)), path)
	if errors.Is(err, fs.ErrNotExist) {
		err = os.WriteFile(path, nil, 0o600)
	}
	if err == nil {
		w.reached = c.To.Position
	}
	return err
}

func (w *logWriter) write(c *bolt.Changes) error {
	if w.file == nil {
		// A log of that name has no sound start, or these changes would not have been asked for.
		file, err := os.OpenFile(filepath.Join(w.dir, logName(c.From)), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
		if err != nil {
			return err
		}
		w.file = file
		if err := bolt.SyncDir(w.dir); err != nil {
			return err
		}
	}
	n, err := w.file.Write(c.Encoded())
	if err != nil {
		return err
	}
	w.size += n
	return w.file.Sync()
}

// endLog makes the next changes start a new log.
func (w *logWriter) endLog() error {
	file := w.file
	w.file, w.size = nil, 0
	if file == nil {
		return nil
	}
	return file.Close()
}

// readLog yields the changes in a log, or for some of them why they cannot be read. It goes
// on after a failed checksum, in case the length before it was right.
func readLog(log file) iter.Seq2[*bolt.Changes, error] {
	return func(yield func(*bolt.Changes, error) bool) {
		f, err := os.Open(log.path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer f.Close()
		in := bufio.NewReader(f)
		for err == nil || errors.Is(err, bolt.ErrAltered) {
			var c *bolt.Changes
			c, err = bolt.ReadChanges(in)
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				err = fmt.Errorf("%s is damaged: %w", filepath.Base(log.path), err)
			}
			if !yield(c, err) {
				return
			}
		}
	}
}
