package bolt

import (
	"bufio"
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

	"github.com/osa-am/parlay/internal/store"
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
	header := backupHeader{Version: s.version, ID: s.id, Start: start}
	// Replaying a message is not idempotent, so the mailboxes and the position are read together.
	var mailboxes []byte
	err = s.state.View(func(t *bbolt.Tx) (err error) {
		header.Position, err = metaNumber(t, positionKey)
		if err != nil {
			return err
		}
		mailboxes, _, err = appendValues(nil, t, mailboxesBucket, nil, math.MaxInt)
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
		err := eachChunk(ctx, s.state, bucket, func(chunk []byte) error {
			_, err := out.Write(chunk)
			return err
		})
		if err := cmp.Or(err, out.WriteByte(0)); err != nil {
			return err
		}
	}
	if err := s.transact(func(*tx) error { return s.commit(true) }); err != nil {
		return err
	}
	return cmp.Or(s.copyBlocks(ctx, out, &header), out.WriteByte(0), out.Flush())
}

// copyBlocks writes the journal. It leaves out damaged blocks that replay does not need.
func (s *Store) copyBlocks(ctx context.Context, out io.Writer, header *backupHeader) error {
	var chunk, value []byte
	position, end := header.Start, s.journal.durable.Load()
	for ; position < end; chunk = chunk[:0] {
		err := s.journal.read(func(r *reader) error {
			for position < end && len(chunk) < backupChunk {
				if err := r.seek(position); err != nil {
					return err
				}
				key := numberKey(r.block.end)
				value = withChecksum(key, r.block.appendTo(value[:0]))
				chunk = appendPair(chunk, key, value)
				position = r.block.end
			}
			return nil
		})
		if errors.Is(err, store.ErrDamaged) && position < header.Position {
			s.options.Log.Error(`a backup leaves out damaged history; stop the server and run "parlay salvage"`, "error", err)
			position, err = pastDamage(position, header.Position, s.journal.blockStart), nil
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if _, err := out.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}

func appendPair(chunk, key, value []byte) []byte {
	chunk = append(binary.AppendUvarint(chunk, uint64(len(key))), key...)
	return append(binary.AppendUvarint(chunk, uint64(len(value))), value...)
}

// eachChunk visits a bucket's checked values, in a backup's form and outside any
// transaction. The last chunk is empty.
func eachChunk(ctx context.Context, db *bbolt.DB, bucket string, visit func([]byte) error) error {
	var chunk, after []byte
	for more := true; more; more = len(chunk) > 0 {
		err := db.View(func(t *bbolt.Tx) (err error) {
			chunk, after, err = appendValues(chunk[:0], t, bucket, after, backupChunk)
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
func appendValues(chunk []byte, t *bbolt.Tx, bucket string, after []byte, size int) (_, reached []byte, _ error) {
	cursor := t.Bucket([]byte(bucket)).Cursor()
	key, raw := cursor.Seek(append(after, 0))
	for ; key != nil && len(chunk) < size; key, raw = cursor.Next() {
		if _, err := checked(bucket, key, raw); err != nil {
			return nil, nil, err
		}
		chunk = appendPair(chunk, key, raw)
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

// BackupInfo describes a backup.
type BackupInfo struct {
	// End is the point up to which it has the store's changes.
	End Mark
	// Gaps are the history that it lacks, because that was damaged in the store.
	Gaps []Gap
}

// CheckBackup reads a backup to its end, and fails unless it is as it was written.
func CheckBackup(r io.Reader) (BackupInfo, error) {
	in, err := openBackup(r)
	if err != nil {
		return BackupInfo{}, err
	}
	for _, bucket := range []string{mailboxesBucket, accountsBucket, rowsBucket} {
		for range in.section(bucket) {
		}
	}
	for range in.blocks {
	}
	return in.info, in.end()
}
