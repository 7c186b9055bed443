package bolt

import (
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
)

// The write-ahead file has a fixed size and is written whole when it is made, so that
// a sync has no allocation to record. It has two halves: commits fill one from its start
// while those in the other are flushed.
//
// A commit is its time and its records, as in a block. It takes whole pages, so that
// writing it never touches an earlier one. Each sector of those has the position of
// the commit's first record (8 bytes; 0 in a sector that is unused), the commit's length
// (4), the next piece of it, and a CRC-32C (4) that starts from the file's salt plus the
// sector's number. One more page follows, whose pieces are the XOR of those of the other
// pages, and whose lengths have the top bit set. Format 1 had no such parity page.
//
// So one destroyed page never leaves a doubt. If it belongs to a commit that was written
// whole, the other pages rebuild it. If not, another page of that commit's place still
// has sound sectors of an older one, which proves that nobody was told of it.
//
// After the halves comes a page with a copy of the file's ID, for salvage.
const (
	sectorSize, sectorHeader = 512, 12
	sectorRoom               = sectorSize - sectorHeader - crc32.Size
	pageRoom                 = pageSize / sectorSize * sectorRoom
	paritySector             = 1 << 31

	minWALSize, maxWALSize = 64 << 10, 4 << 20
)

// A walID tells one write-ahead file from all others. The journal's file keeps it.
// The zero ID says that the journal needs no write-ahead file.
type walID struct {
	size, salt uint32
	// parity says that commits have a parity page.
	parity bool
}

// number packs the ID: the salt, above that the size, and parity in the top bit.
func (id walID) number() uint64 {
	n := uint64(id.size)<<32 | uint64(id.salt)
	if id.parity {
		n |= 1 << 63
	}
	return n
}

func walIDOf(n uint64) walID {
	return walID{size: uint32(n>>32) &^ (1 << 31), salt: uint32(n), parity: n>>63 != 0}
}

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
	xor           [pageRoom]byte
}

// createWAL makes an empty file, in the place of any that is there.
func createWAL(path string, id walID) (*wal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	w := &wal{walID: id, file: file, limit: id.half()}
	if err := w.format(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return w, nil
}

// format fills the file with unused sectors.
func (w *wal) format() error {
	pages := make([]byte, minWALSize)
	for offset := 0; offset < int(w.size); offset += len(pages) {
		w.fillSectors(pages, offset, sectorHead{}, nil)
		if _, err := w.file.WriteAt(pages, int64(offset)); err != nil {
			return err
		}
	}
	if _, err := w.file.WriteAt(withChecksum([]byte(walKey), numberKey(w.number())), int64(w.size)); err != nil {
		return err
	}
	return errors.Join(w.file.Truncate(int64(w.size)+pageSize), w.file.Sync(), SyncDir(filepath.Dir(w.file.Name())))
}

// dataRoom returns the bytes of the file that a commit of this length takes, without parity.
func dataRoom(length int) int { return (length + pageRoom - 1) / pageRoom * pageSize }

// room returns all the bytes of the file that a commit of this length takes.
func (id walID) room(length int) int {
	if id.parity {
		return dataRoom(length) + pageSize
	}
	return dataRoom(length)
}

func (w *wal) mostRoom(commit *block) int { return w.room(binary.MaxVarintLen64 + len(commit.records)) }

// takes reports whether a commit fits an empty half, and hasRoom whether it fits this one.
func (w *wal) takes(commit *block) bool   { return w.mostRoom(commit) <= w.half() }
func (w *wal) hasRoom(commit *block) bool { return w.mostRoom(commit) <= w.limit-w.offset }

// turn goes to the start of the other half, whose commits must have been flushed.
func (w *wal) turn() {
	w.offset = w.limit % int(w.size)
	w.limit = w.offset + w.half()
}

// write makes a commit durable.
func (w *wal) write(commit *block) error {
	w.value = commit.appendTo(w.value[:0])
	clear(w.xor[:])
	for page := range slices.Chunk(w.value, pageRoom) {
		subtle.XORBytes(w.xor[:], w.xor[:], page)
	}
	data, size := dataRoom(len(w.value)), w.room(len(w.value))
	if len(w.pages) < size {
		// Go aligns this much to a page, so a killed write cannot end within a sector.
		w.pages = make([]byte, max(2*size, minWALSize))
	}
	head := sectorHead{start: commit.start, length: len(w.value)}
	w.fillSectors(w.pages[:data], w.offset, head, w.value)
	head.parity = true
	w.fillSectors(w.pages[data:size], w.offset+data, head, w.xor[:])
	if _, err := w.file.WriteAt(w.pages[:size], int64(w.offset)); err != nil {
		return err
	}
	w.offset += size
	return syncData(w.file)
}

// fillSectors spreads value, and then zeros, over sectors that go to an offset of the file.
func (w *wal) fillSectors(sectors []byte, offset int, head sectorHead, value []byte) {
	length := uint32(head.length)
	if head.parity {
		length |= paritySector
	}
	for sector := range slices.Chunk(sectors, sectorSize) {
		binary.BigEndian.PutUint64(sector, head.start)
		binary.BigEndian.PutUint32(sector[8:], length)
		n := copy(sector[sectorHeader:sectorHeader+sectorRoom], value)
		clear(sector[sectorHeader+n:])
		binary.BigEndian.PutUint32(sector[sectorSize-crc32.Size:], w.checksum(sector, offset))
		value, offset = value[n:], offset+sectorSize
	}
}
