package bolt

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Gap is a stretch of the journal that is lost.
//
// Salvage fills one with zeros, so that all other records keep their positions. Where an
// entry was that something still links to, it puts a lostRecord, which leads on to the
// latest entry of that account that is left.
type Gap struct {
	from, to uint64
	// After and Before are the times of the commits around it, or zero if there is none.
	After  time.Time `json:"after,omitzero"`
	Before time.Time `json:"before,omitzero"`
}

// String says when the lost records were written.
func (g Gap) String() string {
	after, before := types.FormatTime(g.After), types.FormatTime(g.Before)
	switch {
	case g.After.IsZero() && g.Before.IsZero():
		return "at a time that is not known"
	case g.After.IsZero():
		return "up to " + before
	case g.Before.IsZero():
		return "from " + after + " on"
	}
	return fmt.Sprintf("from %s to %s", after, before)
}

// A gapFinder is shown blocks in order, and notes what is missing between them.
type gapFinder struct {
	// position and time are those of the end of the latest block.
	position uint64
	time     time.Time
	found    []Gap
}

func (f *gapFinder) pass(b *block) {
	f.reach(b.start, b.committed)
	f.position, f.time = b.end, b.committed.UTC()
}

// reach notes a gap unless the blocks have come as far as a position.
func (f *gapFinder) reach(position uint64, at time.Time) {
	if position > f.position {
		f.found = append(f.found, Gap{from: f.position, to: position, After: f.time, Before: at.UTC()})
		f.position = position
	}
}

// inGap reports whether a position is in one of the gaps, which are in order.
func inGap(gaps []Gap, position uint64) bool {
	i, _ := slices.BinarySearchFunc(gaps, position+1, func(g Gap, p uint64) int { return cmp.Compare(g.to, p) })
	return i < len(gaps) && gaps[i].from <= position
}

// lostRecordRoom is more than a lostRecord takes, and less than any entry does.
const lostRecordRoom = 16

// fill yields the blocks that take the place of a gap. bridges says, by the position of a
// lost entry, where its account's history goes on.
func (g Gap) fill(bridges map[uint64]uint64, yield func(block) bool) bool {
	for position := g.from; position < g.to; {
		b := block{start: position, committed: cmp.Or(g.After, g.Before)}
		for position < g.to && len(b.records) < blockSize-lostRecordRoom {
			if previous, linked := bridges[position]; linked {
				b.records = encoder(b.records).text(string(encoder{lostRecord}.uint(previous)))
			} else {
				b.records = append(b.records, 0)
			}
			position = b.start + uint64(len(b.records))
		}
		b.end = position
		if !yield(b) {
			return false
		}
	}
	return true
}

// isFill reports whether a block is one that fill has made.
func (b *block) isFill() bool {
	return len(b.records) > 0 && b.records[0] == 0 || len(b.records) > 1 && b.records[0] < lostRecordRoom && b.records[1] == lostRecord
}

// surviving returns the position of an entry, or if that is lost, the position of the latest
// one before it that is left.
func (r *reader) surviving(position uint64) (uint64, error) {
	if position < r.start {
		return position, nil
	}
	record, _, err := r.record(position)
	if err != nil || record[0] != lostRecord {
		return position, err
	}
	d := decoder{rest: string(record[1:])}
	return d.uint(), nil
}
