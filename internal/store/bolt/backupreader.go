package bolt

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"io"
	"iter"
	"time"

	"go.etcd.io/bbolt"
)

// A backupReader reads a backup and keeps its first error.
type backupReader struct {
	in     *bufio.Reader
	sum    hash.Hash
	err    error
	header backupHeader
	// info is known once the blocks have been read.
	info BackupInfo
}

func (r *backupReader) Read(p []byte) (int, error) {
	n, err := r.in.Read(p)
	r.sum.Write(p[:n])
	return n, err
}

func (r *backupReader) ReadByte() (byte, error) {
	var b [1]byte
	_, err := io.ReadFull(r, b[:])
	return b[0], err
}

func openBackup(backup io.Reader) (*backupReader, error) {
	r := &backupReader{in: bufio.NewReaderSize(backup, 64<<10), sum: sha256.New()}
	var start struct {
		Magic  [len(backupMagic)]byte
		Header backupHeader
	}
	err := binary.Read(r, binary.BigEndian, &start)
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
	case err != nil || string(start.Magic[:]) != backupMagic:
		err = errors.New(`this is not a file that "parlay backup" has made`)
	case start.Header.Version > FormatVersion:
		err = errNewerFormat(start.Header.Version)
	}
	r.header = start.Header
	return r, err
}

func (r *backupReader) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = ErrCutShort
	}
	r.err = cmp.Or(r.err, err)
}

// field reads into b. A false length costs no more memory than the bytes that follow it.
func (r *backupReader) field(b *bytes.Buffer) []byte {
	b.Reset()
	n, err := binary.ReadUvarint(r)
	if err == nil && n > bbolt.MaxValueSize {
		err = ErrAltered
	}
	if err == nil {
		_, err = io.CopyN(b, r, int64(n))
	}
	r.fail(err)
	return b.Bytes()
}

// section yields the next section's keys and checked values.
func (r *backupReader) section(bucket string) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		var keys, values bytes.Buffer
		for r.err == nil {
			key := r.field(&keys)
			if len(key) == 0 {
				return
			}
			value, err := checked(bucket, key, r.field(&values))
			if err != nil {
				r.fail(ErrAltered)
			}
			if r.err == nil && !yield(string(key), value) {
				return
			}
		}
	}
}

// blocks yields the last section, and notes its gaps and its end.
func (r *backupReader) blocks(yield func(string, []byte) bool) {
	gaps := gapFinder{position: r.header.Start}
	end := Mark{Store: r.header.ID}
	for key, value := range r.section(blocksBucket) {
		b, ok := splitBlock(value)
		b.end = keyNumber([]byte(key))
		b.start = b.end - uint64(len(b.records))
		if !ok || b.start < gaps.position || b.start > b.end {
			r.fail(ErrAltered)
			return
		}
		gaps.pass(&b)
		end = b.mark(end.Store)
		if !yield(key, value) {
			return
		}
	}
	gaps.reach(r.header.Position, time.Time{})
	if end.Position != gaps.position {
		end = Mark{Store: end.Store, Position: gaps.position}
	}
	r.info = BackupInfo{End: end, Gaps: gaps.found}
}

func (r *backupReader) end() error {
	if r.err != nil {
		return r.err
	}
	want := r.sum.Sum(nil)
	got, err := io.ReadAll(io.LimitReader(r.in, sha256.Size+1))
	r.fail(err)
	if len(got) < sha256.Size {
		r.fail(io.EOF)
	} else if !bytes.Equal(got, want) {
		r.fail(ErrAltered)
	}
	return r.err
}
