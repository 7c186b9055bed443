package bolt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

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
	return errors.Join(s.checkStream(ctx), checkPages(ctx, s.state, stateBuckets()), checkPages(ctx, s.journal.db, journalBuckets()))
}

// checkStream checks that no block is missing from the journal.
func (s *Store) checkStream(ctx context.Context) error {
	return s.journal.read(func(r *reader) error {
		for position := r.start; position < s.journal.end; position = r.block.end {
			if err := cmp.Or(ctx.Err(), r.seek(position)); err != nil {
				return err
			}
			if r.block.start != position {
				return damaged("blocks of %s overlap at position %d", journalName, position)
			}
		}
		return nil
	})
}

// checkPages walks the whole of a file, and checks that each page is in use or free.
func checkPages(ctx context.Context, db *bbolt.DB, buckets []string) error {
	file, err := os.Open(db.Path())
	if err != nil {
		return err
	}
	defer file.Close()
	w := pageWalk{file: file, leaf: func(string, uint64, []element) error { return ctx.Err() }}
	h, err := checkHeaders(file)
	if err == nil {
		err = w.all(h, buckets)
	}
	if err == nil && slices.Contains(w.taken[2:], false) {
		err = damaged("a page is neither in use nor free")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", db.Path(), err)
	}
	return nil
}

// Trimmed reports whether retention has removed any history.
func (s *Store) Trimmed(context.Context) (bool, error) {
	start, err := s.journalStart()
	return start > firstPosition, err
}
