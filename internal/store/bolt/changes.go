package bolt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"time"
)

// A Mark is a point between two commits of one store.
type Mark struct {
	// Store is the store's ID. A restored store gets a new one, because it reuses positions.
	Store    uint64
	Position uint64
	// Time and Checksum are those of the block that ends there, or zero if it is not known.
	Time     time.Time
	Checksum uint32
}

func (b *block) mark(store uint64) Mark {
	return Mark{Store: store, Position: b.end, Time: b.committed.UTC(), Checksum: checksum(nil, b.records)}
}

// Changes are whole commits that follow each other in a journal. Encoded, they are a
// changesHeader, each block's time and records after their length as a varint, and the
// CRC-32C of all that.
type Changes struct {
	// From is the position at which they start, and To is their end.
	From uint64
	To   Mark

	blocks  []block
	encoded []byte
}

type changesHeader struct{ Version, Store, From, Length uint64 }

const changesHeaderSize = 32

// ErrAltered means that bytes of a backup or an archive are not as they were written.
var ErrAltered = errors.New("its checksum fails")

// ErrCutShort means that a backup or a part of an archive ends too soon.
var ErrCutShort = errors.New("it is cut short")

// startChanges returns room for a header, to which appendChange adds.
func startChanges(size uint64) []byte {
	return make([]byte, changesHeaderSize, changesHeaderSize+size+size/8+crc32.Size)
}

func appendChange(encoded []byte, b *block) []byte {
	var room [binary.MaxVarintLen64]byte
	committed := encoder(room[:0]).time(b.committed)
	encoded = binary.AppendUvarint(encoded, uint64(len(committed)+len(b.records)))
	return append(append(encoded, committed...), b.records...)
}

func finishChanges(encoded []byte, store, from uint64) []byte {
	header := changesHeader{Version: FormatVersion, Store: store, From: from, Length: uint64(len(encoded) - changesHeaderSize)}
	_, _ = binary.Encode(encoded, binary.BigEndian, header) // startChanges made the room
	return withChecksum(nil, encoded)
}

// ReadChanges reads what [Store.Changes] has encoded, or returns [io.EOF] if nothing is left.
func ReadChanges(r io.Reader) (*Changes, error) {
	var (
		read   bytes.Buffer
		header changesHeader
	)
	err := binary.Read(io.TeeReader(r, &read), binary.BigEndian, &header)
	if errors.Is(err, io.EOF) {
		return nil, io.EOF
	}
	if err == nil {
		// A false length costs little more memory than the bytes that follow it.
		read.Grow(int(min(header.Length, 2*changesSize)) + 2*bytes.MinRead)
		_, err = io.CopyN(&read, r, int64(min(header.Length, math.MaxInt64-crc32.Size))+crc32.Size)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, ErrCutShort
	}
	if err != nil {
		return nil, err
	}
	return decodeChanges(header, read.Bytes())
}

func decodeChanges(header changesHeader, encoded []byte) (*Changes, error) {
	body, err := checked(blocksBucket, nil, encoded)
	if err != nil {
		return nil, ErrAltered
	}
	if header.Version > FormatVersion {
		return nil, errNewerFormat(header.Version)
	}
	c := &Changes{From: header.From, To: Mark{Store: header.Store, Position: header.From}, encoded: encoded}
	for rest, position := body[changesHeaderSize:], c.From; len(rest) > 0; {
		size, n := binary.Uvarint(rest)
		if n <= 0 || size > uint64(len(rest)-n) {
			return nil, ErrAltered
		}
		b, ok := splitBlock(rest[n : n+int(size)])
		if !ok {
			return nil, ErrAltered
		}
		b.start, b.end = position, position+uint64(len(b.records))
		c.blocks = append(c.blocks, b)
		rest, position = rest[n+int(size):], b.end
	}
	c.setEnd()
	return c, nil
}

func (c *Changes) setEnd() {
	c.To = Mark{Store: c.To.Store, Position: c.From}
	if len(c.blocks) > 0 {
		c.To = c.blocks[len(c.blocks)-1].mark(c.To.Store)
	}
}

// Encoded returns the bytes that the changes were read from.
func (c *Changes) Encoded() []byte { return c.encoded }

// Empty reports whether there is no commit.
func (c *Changes) Empty() bool { return len(c.blocks) == 0 }

// Full reports whether the store may have had more to send.
func (c *Changes) Full() bool { return len(c.encoded) >= changesSize }

// DropBefore drops the commits before a position.
func (c *Changes) DropBefore(position uint64) {
	for len(c.blocks) > 0 && c.From < position {
		c.From, c.blocks = c.blocks[0].end, c.blocks[1:]
	}
}

// DropAfter drops the first commit that is later than t, with all that follow it, and
// reports whether there was one. All the blocks of a commit have the same time.
func (c *Changes) DropAfter(t time.Time) bool {
	for i := range c.blocks {
		if c.blocks[i].committed.After(t) {
			c.blocks = c.blocks[:i]
			c.setEnd()
			return true
		}
	}
	return false
}
