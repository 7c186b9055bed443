package bolt

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"go.etcd.io/bbolt"
)

// A backup is one stream: backupMagic; the format version, the store's ID, the
// checkpoint's position and the journal's start as 8 bytes each; the sections; and
// the SHA-256 of all that. A section is keys and values with their checksums, each
// after its length as a varint, up to an empty key.
const backupMagic = "parlay backup\n"

type backupHeader struct{ Version, ID, Position, Start uint64 }

// backupChunk is about how much one read transaction copies.
const backupChunk = 1 << 20

// Backup writes a copy of the store as it is at some moment during the call.
//
// It copies in short read transactions, because a long one would keep writes from
// reusing pages. Accounts and rows may therefore be newer than the copy's checkpoint
// position. Replay allows for that, as it does after an unfinished checkpoint, provided
// that the journal is copied last.
func (s *Store) Backup(ctx context.Context, w io.Writer) error {
	s.backups.Add(1)
	defer s.backups.Add(-1)
	sum := sha256.New()
	out := bufio.NewWriterSize(io.MultiWriter(w, sum), 64<<10)
	if err := guard(func() error { return s.backup(ctx, out) }); err != nil {
		return fmt.Errorf("making a backup: %w", err)
	}
	_, err := w.Write(sum.Sum(nil))
	return err
}

func (s *Store) backup(ctx context.Context, out *bufio.Writer) error {
	start, err := s.journalStart()
	if err != nil {
		return err
	}
	header := backupHeader{Version: s.version, Start: start}
	// Replaying a message is not idempotent, so the mailboxes and the position are read together.
	var mailboxes []byte
	err = s.state.View(func(t *bbolt.Tx) (err error) {
		header.ID, err = metaNumber(t, idKey)
		if err != nil {
			return err
		}
		header.Position, err = metaNumber(t, positionKey)
		if err != nil {
			return err
		}
		mailboxes, _, err = appendValues(nil, t, mailboxesBucket, nil, nil, math.MaxInt)
		return err
	})
	if err != nil {
		return err
	}
	// A bufio.Writer keeps its first error for Flush.
	_, _ = out.WriteString(backupMagic)
	_ = binary.Write(out, binary.BigEndian, header)
	_, _ = out.Write(append(mailboxes, 0))
	for _, bucket := range []string{accountsBucket, rowsBucket} {
		if err := copySection(ctx, out, s.state, bucket, nil); err != nil {
			return err
		}
	}
	var end uint64
	err = s.transact(func(*tx) error {
		if err := s.commit(true); err != nil {
			return err
		}
		end = s.journal.end
		return s.journal.flushAll()
	})
	if err != nil {
		return err
	}
	if err := copySection(ctx, out, s.journal.db, blocksBucket, numberKey(end)); err != nil {
		return err
	}
	return out.Flush()
}

// copySection writes a bucket, up to the key last if that is not nil.
func copySection(ctx context.Context, out *bufio.Writer, db *bbolt.DB, bucket string, last []byte) error {
	return eachChunk(ctx, db, bucket, last, func(chunk []byte) error {
		if len(chunk) == 0 {
			return out.WriteByte(0)
		}
		_, err := out.Write(chunk)
		return err
	})
}

// eachChunk visits a bucket's checked values, in a backup's form and outside any
// transaction. The last chunk is empty.
func eachChunk(ctx context.Context, db *bbolt.DB, bucket string, last []byte, visit func([]byte) error) error {
	var chunk, after []byte
	for more := true; more; more = len(chunk) > 0 {
		err := db.View(func(t *bbolt.Tx) (err error) {
			chunk, after, err = appendValues(chunk[:0], t, bucket, after, last, backupChunk)
			return err
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := visit(chunk); err != nil {
			return err
		}
	}
	return nil
}

// appendValues appends the values after a key until it has size bytes, and returns
// the last key that it took.
func appendValues(chunk []byte, t *bbolt.Tx, bucket string, after, last []byte, size int) (_, reached []byte, _ error) {
	cursor := t.Bucket([]byte(bucket)).Cursor()
	key, raw := cursor.Seek(append(after, 0))
	for ; key != nil && len(chunk) < size && (last == nil || bytes.Compare(key, last) <= 0); key, raw = cursor.Next() {
		if _, err := checked(bucket, key, raw); err != nil {
			return nil, nil, err
		}
		chunk = append(binary.AppendUvarint(chunk, uint64(len(key))), key...)
		chunk = append(binary.AppendUvarint(chunk, uint64(len(raw))), raw...)
		after = append(after[:0], key...)
	}
	return chunk, after, nil
}

// Replaceable reports whether writing a backup to path would destroy nothing but an
// earlier one.
func Replaceable(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return errors.Is(err, fs.ErrNotExist)
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, int64(len(backupMagic))))
	return err == nil && (len(start) == 0 || string(start) == backupMagic)
}

// CheckBackup reads a backup to its end, and fails unless it is whole.
func CheckBackup(r io.Reader) error {
	in, _, err := openBackup(r)
	if err != nil {
		return err
	}
	for _, bucket := range []string{mailboxesBucket, accountsBucket, rowsBucket, blocksBucket} {
		for range in.section(bucket) {
		}
	}
	return in.end()
}
