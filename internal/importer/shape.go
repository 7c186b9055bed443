package importer

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

var (
	// restOfAmount matches what may follow the comma in an unquoted 12,50 or 1,234.50.
	restOfAmount = regexp.MustCompile(`^\d{1,4}(\.\d+)?$`)
	// usualRest matches the commonest of those.
	usualRest = regexp.MustCompile(`^(\d\d|\d{3}(\.\d\d)?)$`)
)

func notASum(c spreadsheet.Cell) bool { return strings.Trim(c.Text, "0123456789., ") != "" }

// checkShape catches a total that would pass for data, a separator inside a
// value, stray quotes, and a file that was cut short.
func (c *collector) checkShape(row spreadsheet.Row) error {
	columns := len(c.header.Cells)
	switch {
	case totalLabel.MatchString(row.Cell(0).Text) && !slices.ContainsFunc(row.Cells[1:], notASum):
		return fmt.Errorf("this looks like a total that has added up the numbers too: add --skip-lines %d, or rename it if it is data", row.Line)
	case c.separator == 0:
	case c.swallowsRows(row):
		return errors.New(`a quote (") in this row closes only in a later one, and hides the rows up to there: take both quotes out`)
	case len(row.Cells) <= columns && c.spillsIntoNotes(row):
		at := c.column[amount]
		return fmt.Errorf("the amount may be %s,%s, cut in two at its comma: put quotes around it; if it is %[1]s, add --column ignore=%[3]s",
			row.Cell(at).Text, row.Cell(at+1).Text, c.columnName(at+1))
	case len(row.Cells) > columns:
		extra := strings.Join(row.Texts()[columns:], "")
		if extra != "" || c.separator == ',' && restOfAmount.MatchString(row.Cell(c.column[amount]+1).Text) {
			return fmt.Errorf("the row has %d fields and the header %d: put quotes around a value that holds a %q",
				len(row.Cells), columns, c.separator)
		}
	case row.Unended && len(row.Cells) < c.width && c.rows > 0:
		return fmt.Errorf("the file stops after %d of this row's %d fields: it looks cut short; if it is whole, end the line",
			len(row.Cells), c.width)
	}
	return nil
}

// spillsIntoNotes reports whether an amount seems to go on in a column of names or notes to its right.
func (c *collector) spillsIntoNotes(row spreadsheet.Row) bool {
	next := c.column[amount] + 1
	if c.separator != ',' || !c.notesFollowAmount || !usualRest.MatchString(row.Cell(next).Text) {
		return false
	}
	return !strings.ContainsAny(row.Cell(c.column[amount]).Text, ".,")
}

// isUncheckedProse reports whether a column has names or notes, and no option has settled it.
func (r *reader) isUncheckedProse(column int) bool {
	return anyStem(proseStems, words(r.header.Cell(column).Text)) && !slices.Contains(named(r.headings(), r.Columns[ignoreOption]), column)
}

// swallowsRows reports whether two stray quotes have joined several rows into one.
// Without the quotes, each line of such a row is a whole row of data.
func (c *collector) swallowsRows(row spreadsheet.Row) bool {
	if !slices.ContainsFunc(row.Cells, func(c spreadsheet.Cell) bool { return strings.Contains(c.Text, "\n") }) {
		return false
	}
	separator := string(c.separator)
	first, rest, _ := strings.Cut(strings.Join(row.Texts(), separator), "\n")
	if strings.Count(first, separator) < len(row.Cells)-1 {
		return false
	}
	for line := range strings.SplitSeq(rest, "\n") {
		var other spreadsheet.Row
		for text := range strings.SplitSeq(line, separator) {
			other.Cells = append(other.Cells, spreadsheet.Cell{Text: strings.TrimSpace(text)})
		}
		rec := c.record(other)
		key, err := c.schema.keyOf(c.reader, &rec)
		if err == nil && strings.ContainsAny(key, "0123456789") && len(other.Cells) == len(row.Cells) && isFigure(rec.Cells[amount].Text) {
			return true
		}
	}
	return false
}
