package importer

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// collect reads the table into the spool, and returns notes on what it left out.
func (r *reader) collect(t *spreadsheet.Table, into *spool) (notes []string, err error) {
	if t.Sheet != "" {
		notes = append(notes, fmt.Sprintf("Read the sheet %q.", t.Sheet))
	}
	if ignored := r.ignored(); len(ignored) > 0 {
		notes = append(notes, "Ignored the columns "+strings.Join(ignored, ", ")+". To use one, add --column FIELD=NAME.")
	}
	r.checkAbove(t.Above)
	for width := len(r.header.Cells); ; {
		row, err := t.Next()
		switch {
		case errors.Is(err, io.EOF) && r.rows == 0:
			return nil, errors.New("the file has no rows below its header")
		case errors.Is(err, io.EOF):
			return notes, into.flush()
		case err != nil:
			return nil, err
		case r.isTotal(row):
			if len(notes) < maxProblems {
				notes = append(notes, fmt.Sprintf("Skipped line %d, a total.", row.Line))
			}
		case r.isUnits(row):
			r.unit = row.Cell(r.column[amount]).Text
		case !r.isDecoration(row):
			if err := r.keep(row, width, into); err != nil {
				return nil, err
			}
			width = min(width, len(row.Cells))
			r.rows++
			if r.rows%batchSize == 0 {
				r.Progress("Reading", t.Progress())
			}
		}
	}
}

// keep spools a row of data. The narrowest row before it had width cells.
func (r *reader) keep(row spreadsheet.Row, width int, into *spool) error {
	if err := r.checkShape(row, width); err != nil {
		r.refuse(row.Line, fields, err)
		return nil
	}
	rec := record{Line: row.Line}
	for f := range fields {
		rec.Cells[f] = plain(row.Cell(r.column[f]))
	}
	r.seen.note(&rec)
	rec.Key = parse(r, &rec, r.schema.key, func(c spreadsheet.Cell) (string, error) { return r.schema.keyOf(r, c) })
	if rec.Key == "" {
		return nil
	}
	rec.Cells[r.schema.key] = spreadsheet.Cell{}
	return into.add(rec)
}

// restOfAmount matches what follows the comma in an unquoted 12,50 or 1,234.50.
var restOfAmount = regexp.MustCompile(`^\d{1,4}(\.\d+)?$`)

func notASum(c spreadsheet.Cell) bool { return strings.Trim(c.Text, "0123456789., ") != "" }

// checkShape catches a total that would pass for data, a separator inside a
// value, and a file that was cut short.
func (r *reader) checkShape(row spreadsheet.Row, width int) error {
	columns := len(r.header.Cells)
	switch {
	case total.MatchString(row.Cell(0).Text) && !slices.ContainsFunc(row.Cells[1:], notASum):
		return errors.New("this looks like a total that has added up the numbers too: delete the row, or rename it if it is data")
	case r.separator == 0:
	case len(row.Cells) > columns:
		extra := strings.Join(row.Texts()[columns:], "")
		if extra != "" || r.separator == ',' && restOfAmount.MatchString(row.Cell(r.column[amount]+1).Text) {
			return fmt.Errorf("the row has %d fields and the header %d: put quotes around a value that holds a %q",
				len(row.Cells), columns, r.separator)
		}
	case row.Unended && len(row.Cells) < width && r.rows > 0:
		return fmt.Errorf("the file stops after %d of this row's %d fields: it looks cut short; if it is whole, end the line",
			len(row.Cells), width)
	}
	return nil
}

// checkAbove refuses data above the header, where sorting a sheet can leave it.
func (r *reader) checkAbove(above []spreadsheet.Row) {
	for _, row := range above {
		_, err := r.schema.keyOf(r, plain(row.Cell(r.column[r.schema.key])))
		if _, isNumber := splitNumber(row.Cell(r.column[amount]).Text); err == nil && isNumber {
			r.refuse(row.Line, fields, fmt.Errorf("this row looks like data, but stands above the header in line %d", r.header.Line))
		}
	}
}

var (
	total = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|итого):?$`)
	// rule matches what database shells and chat programs put around a table.
	rule = regexp.MustCompile("(?i)^([-=+ :]{3,}|```.*|\\(?\\d+ rows?( affected| selected)?[.)]?)$")
)

// firstText returns the label of a row that is not data: its key cell, or else its first value.
// It returns "" if the key cell has a digit, because then the row is data.
func (r *reader) firstText(row spreadsheet.Row) string {
	key := row.Cell(r.column[r.schema.key]).Text
	if strings.ContainsAny(key, "0123456789") && !strings.Contains(key, " row") {
		return ""
	}
	if key != "" {
		return key
	}
	return row.Cells[slices.IndexFunc(row.Cells, func(c spreadsheet.Cell) bool { return c.Text != "" })].Text
}

func (r *reader) isTotal(row spreadsheet.Row) bool { return total.MatchString(r.firstText(row)) }

// isUnits reports whether a row, right below the header, only names the currency of the amounts.
func (r *reader) isUnits(row spreadsheet.Row) bool {
	return r.rows == 0 && r.unit == "" && absent(row.Cell(r.column[r.schema.key])) && isCurrency(row.Cell(r.column[amount]).Text)
}

// isDecoration reports whether a row is only dashes, a ruled line, a row count or the header once more.
func (r *reader) isDecoration(row spreadsheet.Row) bool {
	if !slices.ContainsFunc(row.Cells, func(c spreadsheet.Cell) bool { return !absent(c) }) {
		return true
	}
	first := r.firstText(row)
	if first == "" {
		return false
	}
	_, hasAmount := splitNumber(row.Cell(r.column[amount]).Text)
	return !hasAmount && rule.MatchString(first) || slices.EqualFunc(row.Texts(), r.header.Texts(), strings.EqualFold)
}
