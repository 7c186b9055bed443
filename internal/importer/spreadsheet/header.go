package spreadsheet

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	maxAbove = 100 // rows that may stand above the header
	minKnown = 2   // known names that make a row a header; one is just a title
)

// ErrEmpty is returned for a file with no rows at all.
var ErrEmpty = errors.New("the file is empty")

// NoHeaderError is returned when no row near the top names the columns.
type NoHeaderError struct {
	First Row // the first row of the file
}

func (e *NoHeaderError) Error() string {
	return fmt.Sprintf("no row names the columns (line %d is %.80q)", e.First.Line, strings.Join(e.First.Texts(), ","))
}

// findHeader reads up to the header. It also returns how well the source fits,
// so that the caller can choose among separators.
func findHeader(src source, opts Options) (t *Table, fit int, err error) {
	t = &Table{source: src}
	if len(opts.Header) > 0 {
		return t.withGivenHeader(opts.Header)
	}
	for len(t.Above) < maxAbove {
		row, err := src.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, fit, err
		}
		known := opts.Known(row.Texts())
		switch {
		case fit > 0 && known <= fit:
			t.ahead = []Row{row}
			return t, fit, nil
		case fit > 0: // what looked like the header was a row of group names above it
			t.Above = append(t.Above, t.Header)
			fallthrough
		case known >= minKnown:
			t.Header, fit = row, known
		default:
			t.Above = append(t.Above, row)
		}
	}
	switch {
	case fit > 0:
		return t, fit, nil
	case len(t.Above) == 0:
		return nil, 0, ErrEmpty
	}
	return nil, 0, &NoHeaderError{First: t.Above[0]}
}

func (t *Table) withGivenHeader(names []string) (*Table, int, error) {
	first, err := t.source.next()
	if errors.Is(err, io.EOF) {
		return nil, 0, ErrEmpty
	}
	if err != nil {
		return nil, 0, err
	}
	t.ahead = []Row{first}
	for _, name := range names {
		t.Header.Cells = append(t.Header.Cells, Cell{Text: name})
	}
	return t, len(first.Cells), nil
}
