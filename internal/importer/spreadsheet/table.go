// Package spreadsheet reads the rows of a CSV, TSV or xlsx file as programs really
// save them. It works out the format, encoding, separator, sheet and header
// row, and leaves the meaning of the cells to its caller.
//
// Rows are streamed. A file that is damaged gives an error, never fewer rows.
package spreadsheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Kind is what the file says about a cell beyond its text.
type Kind uint8

const (
	// Text is spelled as somebody typed it or as their locale printed it.
	Text Kind = iota
	// Guessed is text that was not valid in the file's encoding, read as Windows-1252.
	Guessed
	// Number is a workbook's number: a decimal point and no grouping, whatever the locale.
	Number
	// Date is a workbook's date, as YYYY-MM-DD HH:MM:SS with no zone.
	Date
)

// Cell is one value, without the space around it.
type Cell struct {
	Text string
	Kind Kind

	// Merged says that the value is that of a merged cell which starts in an earlier row.
	Merged bool
	// Label is what a Number's format shows beside its digits, such as "€" or "%".
	Label string
}

// Row is a row that has at least one value.
type Row struct {
	Line  int // where it starts in the file, or its number in the sheet
	Cells []Cell

	// Unended says that the file stops in this row, with no line end.
	Unended bool
	// Hidden says that a workbook hides the row, filters it out or strikes through one of its values.
	Hidden bool
}

// Cell returns the cell in a column, or an empty one if the row has none there.
func (r Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

func (r *Row) put(column int, c Cell) {
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, Cell{})
	}
	r.Cells[column] = c
}

// Texts returns the text of every cell.
func (r Row) Texts() []string {
	texts := make([]string, len(r.Cells))
	for i, c := range r.Cells {
		texts[i] = c.Text
	}
	return texts
}

func blank(cells []Cell) bool {
	return !slices.ContainsFunc(cells, func(c Cell) bool { return c.Text != "" })
}

// Options settle what a file does not say about itself.
type Options struct {
	Encoding string   // of a text file with no byte-order mark; UTF-8 by default
	Sheet    string   // of a workbook with several that have a header
	Header   []string // the column names of a file that has no header row

	// Known counts the column names that the caller recognises among the cells of a row.
	Known func(names []string) int
}

// Table is an open file, positioned after its header.
type Table struct {
	Header    Row
	Above     []Row    // the title and whatever else stands above the header
	Separator byte     // 0 in a workbook
	Sheet     string   // empty in a text file
	Unread    []string // the other sheets that are not empty
	From1904  bool     // the workbook counts days from 1904; a Date allows for that already

	source source
	ahead  []Row
}

// source yields rows, and then io.EOF.
type source interface {
	next() (Row, error)
	progress() float64
}

// Next returns the next row that is not blank, or io.EOF after the last.
func (t *Table) Next() (Row, error) {
	if len(t.ahead) == 0 {
		return t.source.next()
	}
	row := t.ahead[0]
	t.ahead = t.ahead[1:]
	return row, nil
}

// Progress is the part of the table that has been read, from 0 to 1.
func (t *Table) Progress() float64 { return t.source.progress() }

// Open finds the table in a file. It goes by the content, not by the name.
func Open(file io.ReaderAt, size int64, opts Options) (*Table, error) {
	head := make([]byte, min(size, 512))
	if _, err := file.ReadAt(head, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return openWorkbook(file, size, opts)
	}
	if err := foreignFormat(head); err != nil {
		return nil, err
	}
	return openText(file, size, head, opts)
}

func foreignFormat(head []byte) error {
	start := strings.ToLower(strings.TrimLeft(string(head), "\ufeff \r\n"))
	switch {
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is an old .xls workbook, or one with a password: save it as xlsx or CSV, without a password")
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return errors.New("this file is compressed with gzip: unpack it first")
	case strings.HasPrefix(start, "<"):
		return errors.New("this is HTML or XML: open it in a spreadsheet and save it as xlsx or CSV")
	}
	return nil
}

// ColumnName is a spreadsheet's name for a column: A for 0, AA for 26.
func ColumnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return ColumnName(column/26-1) + ColumnName(column%26)
}

func quoted(names []string) string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = fmt.Sprintf("%q", name)
	}
	return strings.Join(list, ", ")
}
