package bolt

import (
	"bytes"
	"slices"
)

// orphans visits the leaves that a walk has not taken, and returns the other such pages that
// are not branches either.
func orphans(w *pageWalk, visit func(id uint64, elements []element)) (malformed []uint64) {
	for id := uint64(2); id < uint64(len(w.taken)); id++ {
		if w.taken[id] {
			continue
		}
		elements, isLeaf, err := w.node(id, span{})
		if err != nil {
			malformed = append(malformed, id)
		} else if isLeaf && len(elements) > 0 && !elements[0].isBucket {
			visit(id, elements)
		}
	}
	return malformed
}

// adoptBlocks takes in the leaves under damaged branches of the journal, and the sound blocks
// in damaged leaves. Their positions show whether that is all of them.
func (f *rawFile) adoptBlocks(w *pageWalk) {
	for _, id := range orphans(w, func(id uint64, elements []element) { f.addLeaf(blocksBucket, id, elements) }) {
		// A leaf may overflow into the next pages.
		page := make([]byte, 16*pageSize)
		if n, _ := f.file.ReadAt(page, int64(id*pageSize)); n >= pageSize {
			f.addLeaf(blocksBucket, 0, soundElements(page[:n]))
		}
	}
	f.sortLeaves(blocksBucket)
}

// soundElements returns the elements of a malformed leaf whose checksums pass.
func soundElements(page []byte) (elements []element) {
	for at := uint64(pageHeaderSize); at < pageSize; at += elementSize {
		keyStart := at + number32(page[at+4:])
		keyEnd := keyStart + number32(page[at+8:])
		valueEnd := keyEnd + number32(page[at+12:])
		if keyEnd-keyStart != 8 || valueEnd > uint64(len(page)) {
			continue
		}
		e := element{key: page[keyStart:keyEnd], value: page[keyEnd:valueEnd]}
		if _, err := parseBlock(e.key, e.value); err == nil {
			elements = append(elements, e)
		}
	}
	return elements
}

// adoptValues takes in the leaves under a damaged branch of the state file. If that is the
// only damage, they are exactly those that are neither free nor reached.
func (f *rawFile) adoptValues(w *pageWalk) {
	for bucket, spans := range f.lost {
		// A pointer to a free page may be right, and the free list wrong.
		if len(f.lost) > 1 || len(spans) > 1 || w.clashed {
			return
		}
		known := len(f.leaves[bucket])
		malformed := orphans(w, func(id uint64, elements []element) { f.addLeaf(bucket, id, elements) })
		if len(malformed) > 1 || len(f.leaves[bucket]) == known {
			f.leaves[bucket] = f.leaves[bucket][:known]
			return
		}
		f.sortLeaves(bucket)
		delete(f.lost, bucket)
	}
}

func (f *rawFile) sortLeaves(bucket string) {
	slices.SortStableFunc(f.leaves[bucket], func(a, b leaf) int { return bytes.Compare(a.first, b.first) })
}
