package bolt

import (
	"context"
	"errors"
	"fmt"

	"go.etcd.io/bbolt"
)

// Check reads all of a store that is not being written to: every checksum, and bbolt's
// own structure. progress is told the bytes read so far.
func (s *Store) Check(ctx context.Context, progress func(bytes int64)) error {
	var (
		problems []error
		read     int64
	)
	for _, part := range []struct {
		db     *bbolt.DB
		bucket string
	}{{s.state, mailboxesBucket}, {s.state, accountsBucket}, {s.state, rowsBucket}, {s.journal.db, blocksBucket}} {
		problems = append(problems, guard(func() error {
			return eachChunk(ctx, part.db, part.bucket, func(chunk []byte) error {
				read += int64(len(chunk))
				progress(read)
				return nil
			})
		}))
	}
	if err := errors.Join(problems...); err != nil {
		return err
	}
	// bbolt checks in a goroutine that guard cannot cover, so it goes last.
	return errors.Join(s.checkStream(), checkPages(s.state), checkPages(s.journal.db))
}

// checkStream checks that no block is missing from the journal.
func (s *Store) checkStream() error {
	return s.journal.read(func(r *reader) (err error) {
		for position := r.start; err == nil && position < s.journal.end; position = r.block.end {
			err = r.seek(position)
			if err == nil && r.block.start != position {
				err = damaged("blocks of %s overlap at position %d", journalName, position)
			}
		}
		return err
	})
}

func checkPages(db *bbolt.DB) error {
	return db.View(func(t *bbolt.Tx) (first error) {
		for err := range t.Check() {
			if first == nil {
				first = fmt.Errorf("%s: %w", db.Path(), damaged("%v", err))
			}
		}
		return first
	})
}

// Trimmed reports whether retention has removed any history.
func (s *Store) Trimmed(context.Context) (bool, error) {
	start, err := s.journalStart()
	return start > firstPosition, err
}
