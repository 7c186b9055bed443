package importer

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
)

// runLength records are sorted in memory at a time, in about 6 MB.
const runLength = 50_000

// spool sorts records on disk: sorted runs, one after another in one file, merged on reading.
type spool struct {
	file    *os.File
	named   bool // the file could not be unlinked while open
	limit   int
	pending []packed
	ends    []int64 // where each run stops
}

func newSpool(limit int) (*spool, error) {
	file, err := os.CreateTemp("", "parlay-import-")
	if err != nil {
		return nil, fmt.Errorf("making a temporary file (TMPDIR says where): %w", err)
	}
	// It may contain PINs, so it must not outlive even a killed process.
	return &spool{file: file, named: os.Remove(file.Name()) != nil, limit: limit}, nil
}

func (s *spool) close() error {
	err := s.file.Close()
	if s.named {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}

func (s *spool) add(rec record) error {
	s.pending = append(s.pending, rec.pack())
	if len(s.pending) < s.limit {
		return nil
	}
	return s.flush()
}

// blockLength records are encoded together, and the merge keeps one block of each run in memory.
const blockLength = 128

func (s *spool) flush() error {
	slices.SortFunc(s.pending, comparePacked)
	encoder := gob.NewEncoder(s.file)
	for block := range slices.Chunk(s.pending, blockLength) {
		if err := encoder.Encode(block); err != nil {
			return fmt.Errorf("writing the temporary file (TMPDIR says where): %w", err)
		}
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.ends, s.pending = append(s.ends, end), nil
	return err
}

// run reads one sorted run. block is empty once it is exhausted.
type run struct {
	decoder *gob.Decoder
	block   []packed
}

func (r *run) fill() error {
	if len(r.block) > 0 {
		return nil
	}
	r.block = nil
	if err := r.decoder.Decode(&r.block); err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("reading the temporary file: %w", err)
	}
	return nil
}

// groups yields the records of each key, in key order and then in line order.
// The slice is reused, and has no more than maxGroup records.
func (s *spool) groups() iter.Seq2[[]record, error] {
	const maxGroup = 1000 // far more than there are balance types, so the rest are duplicates too
	return func(yield func([]record, error) bool) {
		var group []record
		for rec, err := range s.merged() {
			if err != nil {
				yield(nil, err)
				return
			}
			if len(group) > 0 && group[0].Key != rec.Key || len(group) == maxGroup {
				if !yield(group, nil) {
					return
				}
				group = group[:0]
			}
			group = append(group, *rec)
		}
		if len(group) > 0 {
			yield(group, nil)
		}
	}
}

// merged yields every record in order. The record is reused.
func (s *spool) merged() iter.Seq2[*record, error] {
	return func(yield func(*record, error) bool) {
		runs, start := make([]run, len(s.ends)), int64(0)
		for i, end := range s.ends {
			runs[i].decoder, start = gob.NewDecoder(io.NewSectionReader(s.file, start, end-start)), end
		}
		var rec record
		for {
			var least *run
			for i := range runs {
				r := &runs[i]
				if r.decoder == nil {
					continue
				}
				if err := r.fill(); err != nil {
					yield(nil, err)
					return
				}
				if len(r.block) == 0 {
					r.decoder = nil
				} else if least == nil || comparePacked(r.block[0], least.block[0]) < 0 {
					least = r
				}
			}
			if least == nil {
				return
			}
			least.block[0].unpack(&rec)
			if !yield(&rec, nil) {
				return
			}
			least.block = least.block[1:]
		}
	}
}
