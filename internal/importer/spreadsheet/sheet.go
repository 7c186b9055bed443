package spreadsheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// The size of a sheet.
const (
	maxColumns = 1 << 14
	maxRows    = 1 << 20
)

// sheet streams the rows of a worksheet.
type sheet struct {
	*meter
	book    *workbook
	decoder *xml.Decoder
	merges  merges
	row     Row
	column  int // of the next cell, unless it says otherwise
}

func newSheet(book *workbook, part *meter) *sheet {
	return &sheet{meter: part, book: book, decoder: xml.NewDecoder(part)}
}

// openSheet starts reading a sheet, with its merged cells filled in.
func (b *workbook) openSheet(ref sheetRef) (*sheet, error) {
	part, err := b.open(ref.part)
	if err != nil {
		return nil, err
	}
	merged, err := findMerges(part)
	if err != nil {
		return nil, err
	}
	part, err = b.open(ref.part)
	if err != nil {
		return nil, err
	}
	s := newSheet(b, part)
	s.merges = merged
	return s, nil
}

// next reads on to the very end of the part, where the archive verifies its checksum.
func (s *sheet) next() (Row, error) {
	for {
		s.nextElement()
		token, err := s.decoder.Token()
		if errors.Is(err, io.EOF) {
			return Row{}, io.EOF
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = s.start(t)
		case xml.EndElement:
			if t.Name.Local == "row" && len(s.row.Cells) > 0 {
				s.merges.fill(&s.row)
				return s.row, nil
			}
		}
		if err != nil {
			return Row{}, damaged(err)
		}
	}
}

func (s *sheet) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		line, err := strconv.Atoi(attribute(element, "r"))
		if err != nil {
			line = s.row.Line + 1
		}
		hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
		s.row, s.column = Row{Line: line, Hidden: hidden || attribute(element, "ht") == "0"}, 0
	case "c":
		if ref := attribute(element, "r"); ref != "" {
			s.column = columnOf(ref)
		}
		if s.column < len(s.row.Cells) || s.column >= maxColumns {
			return fmt.Errorf("row %d has a cell out of place", s.row.Line)
		}
		format := s.book.format(attribute(element, "s"))
		cell, err := s.cell(element, format)
		if cell.Text != "" {
			s.row.put(s.column, cell)
			s.row.Hidden = s.row.Hidden || format.struck
		}
		s.column++
		return err
	}
	return nil
}

func (s *sheet) cell(element xml.StartElement, f format) (Cell, error) {
	value, formula, err := content(s.decoder)
	kind := attribute(element, "t")
	switch {
	case value == "" && formula && kind != "str":
		return Cell{Text: "#UNCALCULATED FORMULA"}, err
	case value == "" || err != nil:
		return Cell{}, err
	}
	switch kind {
	case "", "n":
		return s.book.number(value, f), nil
	case "s":
		value, err = s.book.strings.at(value)
	case "b":
		value = strconv.FormatBool(value == "1")
	}
	return textCell(value), err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// columnOf returns the column of a reference such as AB12, or -1.
func columnOf(ref string) int {
	column := 0
	for _, c := range ref {
		if c < 'A' || c > 'Z' || column > maxColumns {
			break
		}
		column = column*26 + int(c-'A') + 1
	}
	return column - 1
}
