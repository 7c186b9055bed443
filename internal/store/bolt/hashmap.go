package bolt

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"slices"
)

// A hashMap maps keys to values that are overwritten in place. A Go map of strings would
// do the same job, but there each debit missed the cache three times, left garbage, and
// gave the collector two pointers an account to trace. This has no pointers but those
// to its chunks. The zero hashMap is empty.
type hashMap struct {
	seed maphash.Seed
	// slots is open addressing: a key's 32-bit hash above its cell, or 0.
	slots  []uint64
	chunks [][]byte
	count  int
}

// A cell says where an entry is, in units of cellAlign and counting from 1. The entry is
// the lengths of its key, its value and the room for that, 4 bytes each; then the key
// and the room.
type cell uint32

const chunkSize, cellAlign, cellHeader = 256 << 10, 8, 12

// from returns the rest of a chunk, from a cell on.
func (m *hashMap) from(c cell) []byte {
	at := uint64(c-1) * cellAlign
	return m.chunks[at/chunkSize][at%chunkSize:]
}

func (m *hashMap) hash(key string) uint64 { return maphash.String(m.seed, key) >> 32 }

// entry returns the header, key and value of a cell. The value's capacity is its room.
func (m *hashMap) entry(c cell) (header, key, value []byte) {
	b := m.from(c)
	keyEnd := cellHeader + binary.LittleEndian.Uint32(b)
	return b[:cellHeader], b[cellHeader:keyEnd], b[keyEnd : keyEnd+binary.LittleEndian.Uint32(b[4:]) : keyEnd+binary.LittleEndian.Uint32(b[8:])]
}

// find returns the slot that has a key or would get it, and the key's hash.
func (m *hashMap) find(key string) (slot *uint64, hash uint64) {
	hash = m.hash(key)
	for i, mask := hash, uint64(len(m.slots)-1); ; i++ {
		slot = &m.slots[i&mask]
		if *slot == 0 {
			return slot, hash
		}
		if *slot>>32 == hash {
			if _, found, _ := m.entry(cell(*slot)); string(found) == key {
				return slot, hash
			}
		}
	}
}

// get returns a value, which lasts until the next put, or nil.
func (m *hashMap) get(key string) (value []byte) {
	if m.count == 0 {
		return nil
	}
	if slot, _ := m.find(key); *slot != 0 {
		_, _, value = m.entry(cell(*slot))
	}
	return value
}

func (m *hashMap) put(key string, value []byte) {
	if 2*m.count >= len(m.slots) {
		m.grow()
	}
	slot, hash := m.find(key)
	var header, room []byte
	if *slot == 0 {
		m.count++
	} else {
		header, _, room = m.entry(cell(*slot))
	}
	if header == nil || len(value) > cap(room) {
		// Positions and counters get longer, so a value is given some slack.
		*slot = hash<<32 | uint64(m.allocate(key, len(value)+len(value)/8))
		header, _, room = m.entry(cell(*slot))
	}
	binary.LittleEndian.PutUint32(header[4:], uint32(copy(room[:cap(room)], value)))
}

func (m *hashMap) allocate(key string, room int) cell {
	size := (cellHeader + len(key) + room + cellAlign - 1) / cellAlign * cellAlign
	last := len(m.chunks) - 1
	if last < 0 || len(m.chunks[last])+size > chunkSize {
		m.chunks, last = append(m.chunks, make([]byte, 0, max(chunkSize, size))), last+1
	}
	at := len(m.chunks[last])
	m.chunks[last] = m.chunks[last][:at+size]
	b := m.chunks[last][at:]
	binary.LittleEndian.PutUint32(b, uint32(copy(b[cellHeader:], key)))
	binary.LittleEndian.PutUint32(b[8:], uint32(size-cellHeader-len(key)))
	return cell((uint64(last)*chunkSize+uint64(at))/cellAlign + 1)
}

func (m *hashMap) grow() {
	old := m.slots
	if old == nil {
		m.seed = maphash.MakeSeed()
	}
	m.slots = make([]uint64, max(2*len(old), 64))
	mask := uint64(len(m.slots) - 1)
	for _, slot := range old {
		i := slot >> 32
		for slot != 0 && m.slots[i&mask] != 0 {
			i++
		}
		m.slots[i&mask] |= slot
	}
}

// sorted yields the entries in the order of their keys.
func (m *hashMap) sorted(yield func(string, []byte) bool) {
	// With the start of each key at hand, sorting seldom has to look into the chunks.
	type sortable struct {
		start [20]byte
		cell  cell
	}
	order := make([]sortable, 0, m.count)
	for _, slot := range m.slots {
		if slot != 0 {
			s := sortable{cell: cell(slot)}
			_, key, _ := m.entry(s.cell)
			copy(s.start[:], key)
			order = append(order, s)
		}
	}
	slices.SortFunc(order, func(a, b sortable) int {
		if a.start != b.start {
			return bytes.Compare(a.start[:], b.start[:])
		}
		_, x, _ := m.entry(a.cell)
		_, y, _ := m.entry(b.cell)
		return bytes.Compare(x, y)
	})
	for _, s := range order {
		if _, key, value := m.entry(s.cell); !yield(string(key), value) {
			return
		}
	}
}
