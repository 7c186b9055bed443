package bolt

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
)

// A walImage is the content of a write-ahead file.
type walImage struct {
	walID
	bytes []byte
}

// readWAL returns the commits that follow a position, having made sure that they are
// on disk. A killed process may have left one that is only readable.
func readWAL(path string, id walID, from uint64) ([]block, error) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, damaged("%s is missing, and holds the latest changes; put it back or restore a backup", walName)
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	image := walImage{id, make([]byte, id.size)}
	n, err := io.ReadFull(file, image.bytes)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, damaged("%s is cut short at %d of %d bytes; keep this folder, and restore a backup", walName, n, id.size)
	}
	if err := errors.Join(err, file.Sync()); err != nil {
		return nil, err
	}
	return image.commits(from)
}

func (m *walImage) commits(from uint64) (commits []block, _ error) {
	// The commits start in either half, and may go on in the other.
	for _, half := range [...]int{0, m.half(), 0} {
		for offset := half; offset < half+m.half(); {
			value, err := m.value(offset, half+m.half(), from)
			if err != nil {
				return nil, err
			}
			commit, whole := splitBlock(value)
			if !whole {
				break
			}
			commit.start, commit.end = from, from+uint64(len(commit.records))
			commits, from, offset = append(commits, commit), commit.end, offset+room(len(value))
		}
	}
	// A commit is written only once the one before it is durable.
	for offset := 0; offset < len(m.bytes); offset += sectorSize {
		if start, _, sound := m.sector(offset); sound && start > from {
			return nil, damaged("%s reaches position %d, but the records from %d on are lost; keep this folder, and restore a backup", walName, start, from)
		}
	}
	return commits, nil
}

// value joins the sectors at an offset, or returns nil unless they are all of the commit
// that starts at a position.
func (m *walImage) value(offset, limit int, position uint64) (value []byte, _ error) {
	for ; offset < limit; offset += sectorSize {
		start, length, sound := m.sector(offset)
		if !sound && !m.pageHasOther(offset, position) {
			return nil, damaged("the checksum of sector %d of %s fails; keep this folder, and restore a backup", offset/sectorSize, walName)
		}
		if !sound || start != position {
			break
		}
		value = append(value, m.bytes[offset+sectorHeader:][:sectorRoom]...)
		if len(value) >= length {
			return value[:length], nil
		}
	}
	return nil, nil
}

// pageHasOther reports whether the page around an offset shows that the commit at a
// position never filled it. Then that commit was not acknowledged, and damage is harmless.
func (m *walImage) pageHasOther(offset int, position uint64) bool {
	for i := range pageSize / sectorSize {
		if start, _, sound := m.sector(offset/pageSize*pageSize + i*sectorSize); sound && start != position {
			return true
		}
	}
	return false
}

func (m *walImage) sector(offset int) (start uint64, length int, sound bool) {
	sector := m.bytes[offset : offset+sectorSize]
	sound = binary.BigEndian.Uint32(sector[sectorSize-crc32.Size:]) == m.checksum(sector, offset)
	return binary.BigEndian.Uint64(sector), int(binary.BigEndian.Uint32(sector[8:])), sound
}
