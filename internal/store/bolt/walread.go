package bolt

import (
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
)

// A walImage is the content of a write-ahead file.
type walImage struct {
	walID
	// bytes has zeros from fileSize on.
	bytes    []byte
	fileSize int
	// found has every commit of which a sector is left, by its position.
	found map[uint64]walPlace
}

// A walPlace says where a commit is in the file.
type walPlace struct{ offset, length int }

// A sectorHead starts each sector.
type sectorHead struct {
	// start is the position of the commit's first record, or 0 in an unused sector.
	start  uint64
	length int
	parity bool
}

// readWAL reads a write-ahead file. With sync it also makes sure that the content is on
// disk, because a killed process may have left a commit that is only in the cache.
func readWAL(path string, id walID, sync bool) (*walImage, error) {
	mode := os.O_RDONLY
	if sync {
		mode = os.O_RDWR
	}
	file, err := os.OpenFile(path, mode, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, damaged("%s, which has the latest changes, is missing", walName)
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	m := &walImage{walID: id, bytes: make([]byte, id.size), found: make(map[uint64]walPlace)}
	for offset := 0; offset < len(m.bytes); offset += pageSize {
		// A page that the disk cannot read is as good as destroyed.
		n, _ := file.ReadAt(m.bytes[offset:offset+pageSize], int64(offset))
		if n > 0 {
			m.fileSize = offset + n
		}
	}
	m.findCommits()
	if sync {
		return m, file.Sync()
	}
	return m, nil
}

// readWALID returns the copy of its ID that a write-ahead file has in its last page.
func readWALID(path string) (_ walID, found bool) {
	content, err := os.ReadFile(path)
	if err != nil || len(content) < pageSize {
		return walID{}, false
	}
	number, err := checked(metaBucket, []byte(walKey), content[len(content)-pageSize:][:8+crc32.Size])
	return walIDOf(keyNumber(number)), err == nil
}

// findCommits takes a commit's offset from its parity page. Without that no page can be
// rebuilt, so a commit that is whole starts with the first page that names it.
func (m *walImage) findCommits() {
	for offset := 0; offset < len(m.bytes); offset += sectorSize {
		head, _, sound := m.sector(offset)
		if !sound || head.start == 0 {
			continue
		}
		page := offset / pageSize * pageSize
		if head.parity {
			m.found[head.start] = walPlace{page - dataRoom(head.length), head.length}
		} else if _, known := m.found[head.start]; !known {
			m.found[head.start] = walPlace{page, head.length}
		}
	}
}

func (m *walImage) sector(offset int) (_ sectorHead, piece []byte, sound bool) {
	if offset < 0 || offset >= len(m.bytes) {
		return sectorHead{}, nil, false
	}
	sector := m.bytes[offset : offset+sectorSize]
	length := binary.BigEndian.Uint32(sector[8:])
	head := sectorHead{start: binary.BigEndian.Uint64(sector), length: int(length &^ paritySector), parity: length&paritySector != 0}
	sound = binary.BigEndian.Uint32(sector[sectorSize-crc32.Size:]) == m.checksum(sector, offset)
	return head, sector[sectorHeader:][:sectorRoom], sound
}

// piece returns the content of a sector, or nil unless it is sound and part of the commit
// at a position.
func (m *walImage) piece(offset int, position uint64) []byte {
	head, piece, sound := m.sector(offset)
	if !sound || head.start != position {
		return nil
	}
	return piece
}

// rebuiltPiece is the XOR of the same sector in all the commit's other pages, or nil if
// one of those is missing too.
func (m *walImage) rebuiltPiece(offset int, position uint64) []byte {
	place, rebuilt := m.found[position], make([]byte, sectorRoom)
	parityPage := place.offset + dataRoom(place.length)
	for other := place.offset + offset%pageSize; other < parityPage+pageSize; other += pageSize {
		if other == offset {
			continue
		}
		piece := m.piece(other, position)
		if piece == nil {
			return nil
		}
		subtle.XORBytes(rebuilt, rebuilt, piece)
	}
	return rebuilt
}

// commit returns the commit that starts at a position, if all of it can be had.
func (m *walImage) commit(position uint64) (_ block, whole bool) {
	place, found := m.found[position]
	if !found {
		return block{}, false
	}
	var value []byte
	for offset := place.offset; len(value) < place.length; offset += sectorSize {
		piece := m.piece(offset, position)
		if piece == nil {
			piece = m.rebuiltPiece(offset, position)
		}
		if piece == nil {
			return block{}, false
		}
		value = append(value, piece...)
	}
	commit, whole := splitBlock(value[:place.length])
	commit.start, commit.end = position, position+uint64(len(commit.records))
	return commit, whole
}

// commitsAfter returns the unbroken run of commits that starts at a position. The error
// says that an acknowledged commit may be missing after those.
func (m *walImage) commitsAfter(position uint64) (commits []block, _ error) {
	// A commit follows the one before it, or starts a half.
	following := 0
	for commit, whole := m.commit(position); whole; commit, whole = m.commit(position) {
		place := m.found[position]
		following = (place.offset + m.room(place.length)) % len(m.bytes)
		commits, position = append(commits, commit), commit.end
	}
	// A commit is written only once the one before it is durable.
	for start := range m.found {
		if start > position {
			return commits, damaged("%s goes on after position %d, but the commit there is lost", walName, position)
		}
	}
	for _, offset := range [...]int{following, 0, m.half()} {
		switch {
		case m.neverFinished(position, offset):
		case m.fileSize < len(m.bytes):
			return commits, damaged("%s is cut short at %d of %d bytes", walName, m.fileSize, len(m.bytes))
		default:
			return commits, damaged("checksums fail from page %d of %s on, which may have had the latest commit", offset/pageSize, walName)
		}
	}
	return commits, nil
}

// neverFinished reports whether the file proves that no commit with this position was
// written whole at an offset, and so that none there was acknowledged. It does if such a
// commit would not fit, or would have overwritten a sector that is still sound.
func (m *walImage) neverFinished(position uint64, offset int) bool {
	end := offset + m.room(1)
	if end > (offset/m.half()+1)*m.half() {
		return true
	}
	for at := offset; at < end; at += sectorSize {
		head, _, sound := m.sector(at)
		if sound && head.start != position {
			return true
		}
		if sound {
			end = offset + m.room(head.length)
		}
	}
	return false
}
