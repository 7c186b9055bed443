package bolt

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
)

// bbolt trusts its own pages, and our checksums cover only keys and values. One wrong
// bit in a count hides accounts or the latest commit, one in a pointer brings an old
// balance back from a free page, and others send a cursor round for ever. So the
// structure of a file is checked before bbolt is given it.
//
// A page has a header (ID, flags, count, overflow), then count elements, then their keys
// and values with no gaps. A branch's element is position, key size and child; a leaf's
// is flags, position, key size and value size.
const (
	pageHeaderSize, elementSize        = 16, 16
	branchPage, leafPage, freelistPage = 0x01, 0x02, 0x10
	// bucketElement marks a value that is a bucket: its root page, a sequence, and the
	// page itself if the root is 0.
	bucketElement, bucketHeaderSize = 0x01, 16
)

func number16(b []byte) uint64 { return uint64(binary.NativeEndian.Uint16(b)) }
func number32(b []byte) uint64 { return uint64(binary.NativeEndian.Uint32(b)) }
func number64(b []byte) uint64 { return binary.NativeEndian.Uint64(b) }

// A pageWalk visits each page of a file once.
type pageWalk struct {
	file io.ReaderAt
	// taken has the pages that are free or have been reached.
	taken []bool
}

// checkStructure checks the structure that a meta record leads to.
func checkStructure(file io.ReaderAt, meta []byte) error {
	const rootAt, freelistAt, pagesAt = 16, 32, 40
	w := pageWalk{file: file, taken: make([]bool, number64(meta[pagesAt:]))}
	if id := number64(meta[freelistAt:]); id != math.MaxUint64 {
		if err := w.freelist(id); err != nil {
			return err
		}
	}
	_, err := w.tree(number64(meta[rootAt:]), span{}, false)
	return err
}

func badPage(id uint64) error { return damaged("page %d is malformed; restore a backup", id) }

// take marks n pages as used, and reports whether they exist and were unused.
func (w *pageWalk) take(id, n uint64) bool {
	if id < 2 || id >= uint64(len(w.taken)) || n > uint64(len(w.taken))-id {
		return false
	}
	for i := range n {
		if w.taken[id+i] {
			return false
		}
		w.taken[id+i] = true
	}
	return true
}

func (w *pageWalk) read(id uint64) ([]byte, error) {
	if !w.take(id, 1) {
		return nil, badPage(id)
	}
	page := make([]byte, pageSize)
	if _, err := w.file.ReadAt(page, int64(id*pageSize)); err != nil {
		return nil, err
	}
	overflow := number32(page[12:])
	if number64(page) != id || overflow > 0 && !w.take(id+1, overflow) {
		return nil, badPage(id)
	}
	page = slices.Grow(page, int(overflow*pageSize))[:(1+overflow)*pageSize]
	_, err := w.file.ReadAt(page[pageSize:], int64((id+1)*pageSize))
	return page, err
}

func (w *pageWalk) freelist(id uint64) error {
	page, err := w.read(id)
	if err != nil {
		return err
	}
	count, ids := number16(page[10:]), page[pageHeaderSize:]
	if count == math.MaxUint16 {
		count, ids = number64(ids), ids[8:]
	}
	if number16(page[8:]) != freelistPage || count > uint64(len(ids)/8) {
		return badPage(id)
	}
	for i := range count {
		if free := number64(ids[8*i:]); !w.take(free, 1) || i > 0 && free < number64(ids[8*i-8:]) {
			return badPage(id)
		}
	}
	return nil
}

type element struct {
	key []byte
	// child is a branch's, and bucket a leaf's value if that is one.
	child  uint64
	bucket []byte
}

// elementsOf returns a page's elements, if they fit together and are in order.
func elementsOf(page []byte) (elements []element, ok bool) {
	flags, count := number16(page[8:]), number16(page[10:])
	next := pageHeaderSize + count*elementSize
	if next > uint64(len(page)) || flags != leafPage && flags != branchPage {
		return nil, false
	}
	if count == 0 {
		// bbolt clears what it does not fill.
		return nil, flags == leafPage && len(bytes.TrimLeft(page[next:], "\x00")) == 0
	}
	elements = make([]element, count)
	for i := range count {
		at := pageHeaderSize + i*elementSize
		fields, valueSize := page[at:], uint64(0)
		if flags == leafPage {
			fields, valueSize = fields[4:], number32(fields[12:])
		}
		keyEnd := next + number32(fields[4:])
		if at+number32(fields) != next || keyEnd+valueSize > uint64(len(page)) {
			return nil, false
		}
		e := &elements[i]
		e.key, next = page[next:keyEnd], keyEnd+valueSize
		if i > 0 && bytes.Compare(elements[i-1].key, e.key) >= 0 {
			return nil, false
		}
		if flags == branchPage {
			e.child = number64(fields[8:])
		} else if number32(page[at:]) == bucketElement {
			e.bucket = page[keyEnd:next]
		}
	}
	return elements, true
}

// A span is a half-open range of keys; nil is no bound.
type span struct{ from, before []byte }

func (s span) contains(elements []element) bool {
	return len(elements) == 0 || bytes.Compare(elements[0].key, s.from) >= 0 &&
		(s.before == nil || bytes.Compare(elements[len(elements)-1].key, s.before) < 0)
}

// tree checks a page whose keys should lie in a span, and all below it.
//
// With sparse it reads only the first and the last leaf of each branch. That keeps the
// start quick however long the journal is. It is safe because only the journal's ends are
// ever rewritten, and a reader notices when the block at a position is missing.
func (w *pageWalk) tree(id uint64, keys span, sparse bool) (leaf bool, _ error) {
	page, err := w.read(id)
	if err != nil {
		return false, err
	}
	elements, ok := elementsOf(page)
	if !ok || !keys.contains(elements) {
		return false, badPage(id)
	}
	if number16(page[8:]) == leafPage {
		return true, w.buckets(id, elements)
	}
	var leaves bool
	for i, e := range elements {
		below, last := span{e.key, keys.before}, i == len(elements)-1
		if !last {
			below.before = elements[i+1].key
		}
		if !sparse || !leaves || last {
			leaves, err = w.tree(e.child, below, sparse)
		} else if !w.take(e.child, 1) {
			err = badPage(id)
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}

// buckets checks the buckets among the elements of the leaf with this ID.
func (w *pageWalk) buckets(id uint64, elements []element) (err error) {
	for _, e := range elements {
		switch {
		case e.bucket == nil:
		case len(e.bucket) == bucketHeaderSize:
			_, err = w.tree(number64(e.bucket), span{}, string(e.key) == blocksBucket)
		case len(e.bucket) < bucketHeaderSize+pageHeaderSize || number64(e.bucket) != 0:
			err = badPage(id)
		default:
			page := e.bucket[bucketHeaderSize:]
			if _, ok := elementsOf(page); !ok || number16(page[8:]) != leafPage {
				err = badPage(id)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
