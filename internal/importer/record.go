package importer

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// A record is the cells of one row that matter, not yet parsed.
type record struct {
	Key      string // empty in a row that is left out
	Line     int
	Cells    [fields]spreadsheet.Cell
	Statuses []spreadsheet.Cell // one for each of layout.statuses
}

// A packed is a record as the spool keeps it. Most cells are empty, so this
// takes a fraction of the memory, and of the time to write and read it.
type packed struct {
	Key  string
	Line int
	// Cells has, for each cell that is not empty: its field, its kind, its text and its label.
	// Then it has every status in the same way. A text follows its length, a uvarint.
	Cells []byte
}

func comparePacked(a, b packed) int {
	return cmp.Or(strings.Compare(a.Key, b.Key), cmp.Compare(a.Line, b.Line))
}

func (rec *record) pack() packed {
	var scratch [128]byte
	data := scratch[:0]
	add := func(f field, c spreadsheet.Cell) {
		data = append(data, byte(f), byte(c.Kind))
		for _, text := range [...]string{c.Text, c.Label} {
			data = append(binary.AppendUvarint(data, uint64(len(text))), text...)
		}
	}
	for f := range fields {
		if rec.Cells[f].Text != "" {
			add(f, rec.Cells[f])
		}
	}
	for _, c := range rec.Statuses {
		add(status, c)
	}
	return packed{rec.Key, rec.Line, slices.Clone(data)}
}

// unpack overwrites rec.
func (p *packed) unpack(rec *record) {
	*rec = record{Key: p.Key, Line: p.Line}
	data := p.Cells
	nextText := func() string {
		length, start := binary.Uvarint(data)
		end := start + int(length)
		text := string(data[start:end])
		data = data[end:]
		return text
	}
	for len(data) > 0 {
		f, c := field(data[0]), spreadsheet.Cell{Kind: spreadsheet.Kind(data[1])}
		data = data[2:]
		c.Text = nextText()
		c.Label = nextText()
		if f == status {
			rec.Statuses = append(rec.Statuses, c)
		} else {
			rec.Cells[f] = c
		}
	}
}
