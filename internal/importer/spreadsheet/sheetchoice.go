package spreadsheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// findTable takes the sheet that is named, or else the only one with data.
func (b *workbook) findTable(opts Options) (*Table, error) {
	var found *Table
	var all, fitting []string
	failure := ErrEmpty
	for _, ref := range b.sheets {
		all = append(all, ref.Name)
		hidden := ref.State != "" && ref.State != "visible"
		if opts.Sheet == "" && hidden || opts.Sheet != "" && !strings.EqualFold(opts.Sheet, ref.Name) {
			continue
		}
		rows, err := b.openSheet(ref)
		if err != nil {
			return nil, damaged(err)
		}
		t, _, err := findHeader(rows, opts)
		var noHeader *NoHeaderError
		switch {
		case err == nil:
			t.Sheet, t.From1904 = ref.Name, b.from1904
			found, fitting = t, append(fitting, ref.Name)
		case errors.As(err, &noHeader):
			failure = err
		case !errors.Is(err, ErrEmpty):
			return nil, err
		}
	}
	switch {
	case len(fitting) == 1:
		return found, b.checkOtherSheets(found, opts)
	case len(fitting) > 1:
		return nil, fmt.Errorf("the sheets %s each hold a table: choose one with --sheet", quoted(fitting))
	case opts.Sheet != "" && errors.Is(failure, ErrEmpty):
		return nil, fmt.Errorf("--sheet %q is empty or missing: the workbook has %s", opts.Sheet, quoted(all))
	}
	return nil, failure
}

// checkOtherSheets fills in t.Unread. Unless a sheet was named, it fails if one of them looks like data.
func (b *workbook) checkOtherSheets(t *Table, opts Options) error {
	for _, ref := range b.sheets {
		if ref.Name == t.Sheet {
			continue
		}
		top := b.topRows(ref)
		if opts.Sheet == "" && looksLikeData(top) {
			return fmt.Errorf("the sheet %q has data as well as %q: import one sheet at a time with --sheet NAME, "+
				"and add --header for one that has no header", ref.Name, t.Sheet)
		}
		if len(top) > 0 {
			t.Unread = append(t.Unread, ref.Name)
		}
	}
	return nil
}

// topRows returns as many of a sheet's first rows as can be read.
func (b *workbook) topRows(ref sheetRef) []Row {
	part, err := b.open(ref.part)
	if err != nil {
		return nil
	}
	var top []Row
	for rows := newSheet(b, part); len(top) < maxAbove; {
		row, err := rows.next()
		if err != nil {
			break
		}
		top = append(top, row)
	}
	return top
}

// identifier matches a phone number, a SIP or mail address, a serial or a code.
var identifier = regexp.MustCompile(`^(?:\W{0,2}(?:\d[ ()-]{0,2}){6,}|\S+@\S+|tel:\S+|[A-Z-]*\d[A-Z\d-]{6,})$`)

// looksLikeData tells rows of accounts or vouchers from a cover sheet, a summary or instructions:
// an identifier stands beside a number, or several rows start with one.
func looksLikeData(rows []Row) bool {
	identifies := func(c Cell) bool { return identifier.MatchString(c.Text) }
	listed := 0
	for _, row := range rows {
		numbers := 0
		for _, c := range row.Cells {
			if identifies(c) || c.Kind != Date && strings.ContainsAny(c.Text, "0123456789") {
				numbers++
			}
		}
		if identifies(row.Cell(0)) {
			listed++
		}
		if listed > 1 || numbers > 1 && slices.ContainsFunc(row.Cells, identifies) {
			return true
		}
	}
	return false
}
