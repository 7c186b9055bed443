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
	// With sparse, only the first and the last leaf of each branch of the journal is read.
	// That keeps the start quick however long the journal is. It is safe because only the
	// journal's ends are ever rewritten, and a reader notices when a block is missing.
	sparse bool
	// clashed says that a pointer has led to a page that was taken.
	clashed bool
	// leaf is given each leaf of a bucket, in order. The ID of an inline one is 0.
	leaf func(bucket string, id uint64, elements []element) error
	// lost is told of the keys under a damaged page. Without it the walk ends there.
	lost func(bucket string, keys span, damage error)
}

// checkStructure checks all that a header leads to, and the checksums of all values but the
// journal's blocks.
func checkStructure(file io.ReaderAt, h header, buckets []string) error {
	w := pageWalk{
		file: file, sparse: true,
		leaf: func(bucket string, _ uint64, elements []element) error {
			for i := 0; i < len(elements) && bucket != blocksBucket; i++ {
				if _, err := checked(bucket, elements[i].key, elements[i].value); err != nil {
					return err
				}
			}
			return nil
		},
	}
	return w.all(h, buckets)
}

// all walks all that a header leads to.
func (w *pageWalk) all(h header, buckets []string) error {
	w.taken = make([]bool, h.pages)
	if err := w.takeFree(h.freelist); err != nil {
		return err
	}
	root, err := w.root(h.root, buckets)
	for i := 0; i < len(root) && err == nil; i++ {
		err = w.bucket(root[i])
	}
	return err
}

func badPage(id uint64) error { return damaged("page %d is malformed", id) }

// available reports whether n pages exist and are not taken.
func (w *pageWalk) available(id, n uint64) bool {
	pages := uint64(len(w.taken))
	return id >= 2 && id < pages && n <= pages-id && !slices.Contains(w.taken[id:id+n], true)
}

func (w *pageWalk) take(id uint64, page []byte) {
	for i := range uint64(len(page) / pageSize) {
		w.taken[id+i] = true
	}
}

// read returns a page with its overflow, if all that is available.
func (w *pageWalk) read(id uint64) ([]byte, error) {
	if !w.available(id, 1) {
		w.clashed = true
		return nil, badPage(id)
	}
	page := make([]byte, pageSize)
	if _, err := w.file.ReadAt(page, int64(id*pageSize)); err != nil {
		return nil, damaged("page %d cannot be read: %v", id, err)
	}
	overflow := number32(page[12:])
	if number64(page) != id || !w.available(id, 1+overflow) {
		return nil, badPage(id)
	}
	page = slices.Grow(page, int(overflow*pageSize))[:(1+overflow)*pageSize]
	if _, err := w.file.ReadAt(page[pageSize:], int64((id+1)*pageSize)); err != nil {
		return nil, damaged("page %d cannot be read: %v", id, err)
	}
	return page, nil
}

// takeFree takes the free list and its pages, or nothing if that list is malformed.
func (w *pageWalk) takeFree(id uint64) error {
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
	w.take(id, page)
	for i := range count {
		if free := number64(ids[8*i:]); !w.available(free, 1) || i > 0 && free <= number64(ids[8*i-8:]) {
			return badPage(id)
		}
	}
	for i := range count {
		w.taken[number64(ids[8*i:])] = true
	}
	return nil
}

type element struct {
	key []byte
	// child is a branch's, and the rest a leaf's.
	child    uint64
	value    []byte
	isBucket bool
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
			continue
		}
		if number32(page[at:]) > bucketElement {
			return nil, false
		}
		e.value, e.isBucket = page[keyEnd:next], number32(page[at:]) == bucketElement
	}
	return elements, true
}

// sizeOf returns the bytes of a page that elements fill.
func sizeOf(elements []element) int {
	size := pageHeaderSize
	for _, e := range elements {
		size += elementSize + len(e.key) + len(e.value)
	}
	return size
}

// A span is a half-open range of keys; nil is no bound.
type span struct{ from, before []byte }

func (s span) contains(elements []element) bool {
	return len(elements) == 0 || bytes.Compare(elements[0].key, s.from) >= 0 &&
		(s.before == nil || bytes.Compare(elements[len(elements)-1].key, s.before) < 0)
}

// node takes a branch or a leaf whose keys should lie in a span.
func (w *pageWalk) node(id uint64, keys span) (_ []element, leaf bool, _ error) {
	page, err := w.read(id)
	if err != nil {
		return nil, false, err
	}
	elements, ok := elementsOf(page)
	// A false overflow would swallow the next page.
	if !ok || !keys.contains(elements) || sizeOf(elements) <= len(page)-pageSize {
		return nil, false, badPage(id)
	}
	w.take(id, page)
	return elements, number16(page[8:]) == leafPage, nil
}

// root takes the root page, which has these buckets. They are too few to need a branch.
func (w *pageWalk) root(id uint64, buckets []string) ([]element, error) {
	elements, _, err := w.node(id, span{})
	expected := func(e element, name string) bool { return e.isBucket && string(e.key) == name }
	if err == nil && !slices.EqualFunc(elements, slices.Sorted(slices.Values(buckets)), expected) {
		return nil, badPage(id)
	}
	return elements, err
}

// bucket walks an element of the root page.
func (w *pageWalk) bucket(e element) error {
	name := string(e.key)
	if len(e.value) == bucketHeaderSize {
		_, err := w.tree(name, number64(e.value), span{})
		return err
	}
	if len(e.value) >= bucketHeaderSize+pageHeaderSize && number64(e.value) == 0 {
		page := e.value[bucketHeaderSize:]
		if elements, ok := elementsOf(page); ok && number16(page[8:]) == leafPage {
			return w.visitLeaf(name, 0, span{}, elements)
		}
	}
	return w.lose(name, span{}, damaged("the bucket %s is malformed", name))
}

func (w *pageWalk) lose(bucket string, keys span, damage error) error {
	if w.lost == nil {
		return damage
	}
	w.lost(bucket, keys, damage)
	return nil
}

func (w *pageWalk) visitLeaf(bucket string, id uint64, keys span, elements []element) error {
	if slices.ContainsFunc(elements, func(e element) bool { return e.isBucket }) {
		return w.lose(bucket, keys, badPage(id))
	}
	return w.leaf(bucket, id, elements)
}

// tree walks a page whose keys should lie in a span, and all below it.
func (w *pageWalk) tree(bucket string, id uint64, keys span) (leaf bool, _ error) {
	elements, leaf, err := w.node(id, keys)
	if err != nil {
		return false, w.lose(bucket, keys, err)
	}
	if leaf {
		return true, w.visitLeaf(bucket, id, keys, elements)
	}
	var leaves bool
	for i, e := range elements {
		below, last := span{e.key, keys.before}, i == len(elements)-1
		if !last {
			below.before = elements[i+1].key
		}
		switch skip := w.sparse && bucket == blocksBucket && leaves && !last; {
		case !skip:
			leaves, err = w.tree(bucket, e.child, below)
		case w.available(e.child, 1):
			w.taken[e.child] = true
		default:
			err = badPage(id)
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}
