package bolt

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"io"
	"iter"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"
)

// Restore makes a store in dir from a backup. It never replaces one, and leaves none
// behind unless the backup is whole.
func Restore(dir string, backup io.Reader) error {
	if Exists(dir) {
		return fmt.Errorf("%s holds a store already; restore into another folder, or move that one away", dir)
	}
	in, header, err := openBackup(backup)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(dir, "restoring-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(staging)
	fill := func(key string, position uint64, buckets ...string) func(*bbolt.DB) error {
		return func(db *bbolt.DB) error {
			for _, bucket := range buckets {
				if err := cmp.Or(putSorted(db, bucket, in.section(bucket)), in.err); err != nil {
					return err
				}
			}
			return db.Update(func(t *bbolt.Tx) error {
				return cmp.Or(putMetaNumber(t, key, position), putMetaNumber(t, versionKey, header.Version))
			})
		}
	}
	for _, step := range []func() error{
		func() error {
			return createState(filepath.Join(staging, stateName), header.ID, fill(positionKey, header.Position, mailboxesBucket, accountsBucket, rowsBucket))
		},
		func() error {
			return createJournal(filepath.Join(staging, journalName), header.ID, fill(startKey, header.Start, blocksBucket))
		},
		in.end,
		func() error { return os.Rename(filepath.Join(staging, journalName), filepath.Join(dir, journalName)) },
		func() error { return os.Rename(filepath.Join(staging, stateName), filepath.Join(dir, stateName)) },
	} {
		if err := step(); err != nil {
			return cmp.Or(in.err, err)
		}
	}
	return SyncDir(dir)
}

// A backupReader reads a backup and keeps its first error.
type backupReader struct {
	in  *bufio.Reader
	sum hash.Hash
	err error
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

func openBackup(backup io.Reader) (*backupReader, backupHeader, error) {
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
	return r, start.Header, err
}

func (r *backupReader) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = damaged("the backup is cut short")
	}
	r.err = cmp.Or(r.err, err)
}

// field reads into b. A false length costs no more memory than the bytes that follow it.
func (r *backupReader) field(b *bytes.Buffer) []byte {
	b.Reset()
	n, err := binary.ReadUvarint(r)
	if err == nil && n > bbolt.MaxValueSize {
		err = damaged("the backup has a value of %d bytes", n)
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
			r.fail(err)
			if r.err == nil && !yield(string(key), value) {
				return
			}
		}
	}
}

func (r *backupReader) end() error {
	want := r.sum.Sum(nil)
	got, err := io.ReadAll(io.LimitReader(r.in, sha256.Size+1))
	r.fail(err)
	if len(got) < sha256.Size {
		r.fail(io.EOF)
	} else if !bytes.Equal(got, want) {
		r.fail(damaged("the checksum of the backup fails"))
	}
	return r.err
}
