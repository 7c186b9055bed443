package spreadsheet

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
)

// A merge is a range of cells that shows the value of its top left cell.
type merge struct {
	column      int // the leftmost
	top, bottom int
	value       Cell
}

// merges copies the value of a merged cell into each of its rows. A cell
// that is merged across columns belongs to the leftmost one.
type merges struct {
	ahead []merge // sorted by top
	open  []merge
}

var mergeTag = regexp.MustCompile(`^(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)["']`)

// findMerges reads a whole sheet, because it lists its merged cells after its rows.
// It searches the bytes, which is many times faster than decoding the XML twice.
func findMerges(part io.Reader) (merges, error) {
	var found []merge
	tags := bufio.NewReaderSize(part, 64<<10)
	for {
		tag, err := tags.ReadSlice('<')
		switch {
		case errors.Is(err, io.EOF):
			slices.SortFunc(found, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
			return merges{ahead: found}, nil
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return merges{}, err
		case len(found) > maxRows:
			return merges{}, errors.New("it has too many merged cells")
		case !bytes.Contains(tag, []byte("mergeCell")):
			continue
		}
		if m := mergeTag.FindSubmatch(tag); m != nil {
			top, _ := strconv.Atoi(string(m[2]))
			bottom, _ := strconv.Atoi(string(m[3]))
			column := columnOf(string(m[1]))
			if bottom > top && column < maxColumns {
				found = append(found, merge{column: column, top: top, bottom: bottom})
			}
		}
	}
}

// fill must be called for the rows in order.
func (m *merges) fill(row *Row) {
	for len(m.ahead) > 0 && m.ahead[0].top <= row.Line {
		m.open, m.ahead = append(m.open, m.ahead[0]), m.ahead[1:]
	}
	m.open = slices.DeleteFunc(m.open, func(g merge) bool { return g.bottom < row.Line })
	for i := range m.open {
		switch g := &m.open[i]; {
		case g.top == row.Line:
			g.value = row.Cell(g.column)
			g.value.Merged = true
		case g.value.Text != "":
			row.put(g.column, g.value)
		}
	}
}
