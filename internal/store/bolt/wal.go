package bolt

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
)

// The write-ahead file has a fixed size and is written whole when it is made, so that
// a sync has no allocation to record. It has two halves: commits fill one from its start
// while those in the other are flushed.
//
// A commit is its time and its records, as in a block. It takes whole pages, so that
// writing it never touches an earlier one. Each sector of those holds the position of
// the commit's first record (8 bytes; 0 in a sector that is unused), the commit's length
// (4), the next piece of it, and a CRC-32C (4) that starts from the file's salt plus the
// sector's number.
//
// A disk writes a sector whole or not at all. So a commit that a crash has torn shows
// sound sectors of an older one, and is dropped, since nobody was told of it; whereas a
// sector whose checksum fails, among those of a commit, is damage.
const (
	sectorSize, sectorHeader = 512, 12
	sectorRoom               = sectorSize - sectorHeader - crc32.Size

	minWALSize, maxWALSize = 64 << 10, 4 << 20
)

// A walID tells one write-ahead file from all others. The journal's file keeps it.
type walID struct{ size, salt uint32 }

func (id walID) half() int { return int(id.size / 2) }

func (id walID) checksum(sector []byte, offset int) uint32 {
	return crc32.Update(id.salt+uint32(offset/sectorSize), crc32.MakeTable(crc32.Castagnoli), sector[:sectorSize-crc32.Size])
}

// A wal is the writing end of a write-ahead file.
type wal struct {
	walID
	file *os.File
	// The next commit goes to offset, in the half that ends at limit.
	offset, limit int
	value, pages  []byte
}

// createWAL makes an empty file, in the place of any that is there.
func createWAL(path string, id walID) (*wal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	w := &wal{walID: id, file: file, limit: id.half()}
	for err == nil && w.offset < int(id.size) {
		err = w.writeSectors(0, nil, minWALSize)
	}
	if err == nil {
		err = errors.Join(file.Truncate(int64(id.size)), file.Sync(), SyncDir(filepath.Dir(path)))
	}
	w.offset = 0
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return w, nil
}

// room returns the bytes of the file that a commit of this length takes.
func room(length int) int {
	const pageRoom = pageSize / sectorSize * sectorRoom
	return (length + pageRoom - 1) / pageRoom * pageSize
}

func mostRoom(commit *block) int { return room(binary.MaxVarintLen64 + len(commit.records)) }

// takes reports whether a commit fits an empty half, and hasRoom whether it fits this one.
func (w *wal) takes(commit *block) bool   { return mostRoom(commit) <= w.half() }
func (w *wal) hasRoom(commit *block) bool { return mostRoom(commit) <= w.limit-w.offset }

// turn goes to the start of the other half, whose commits must have been flushed.
func (w *wal) turn() {
	w.offset = w.limit % int(w.size)
	w.limit = w.offset + w.half()
}

// write makes a commit durable.
func (w *wal) write(commit *block) error {
	w.value = commit.appendTo(w.value[:0])
	if err := w.writeSectors(commit.start, w.value, room(len(w.value))); err != nil {
		return err
	}
	return syncData(w.file)
}

func (w *wal) writeSectors(start uint64, value []byte, size int) error {
	if len(w.pages) < size {
		// Go aligns this much to a page, so a killed write cannot end within a sector.
		w.pages = make([]byte, max(2*size, minWALSize))
	}
	for at, rest := 0, value; at < size; at += sectorSize {
		sector := w.pages[at : at+sectorSize]
		binary.BigEndian.PutUint64(sector, start)
		binary.BigEndian.PutUint32(sector[8:], uint32(len(value)))
		n := copy(sector[sectorHeader:sectorHeader+sectorRoom], rest)
		clear(sector[sectorHeader+n:])
		binary.BigEndian.PutUint32(sector[sectorSize-crc32.Size:], w.checksum(sector, w.offset+at))
		rest = rest[n:]
	}
	_, err := w.file.WriteAt(w.pages[:size], int64(w.offset))
	w.offset += size
	return err
}
