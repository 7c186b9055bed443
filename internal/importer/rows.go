package importer

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// A collector sorts the rows of a table into data, totals and notes, and spools the data.
type collector struct {
	*reader
	into   *spool
	above  []spreadsheet.Row
	width  int   // of the narrowest row of data so far
	below  []int // the lines of the notes since the last row of data
	hidden Lines // if --hidden-rows does not say what to do

	notesFollowAmount bool // in the next column
	unfinishedPage    int  // the line of the last page number, unless it is that of the last page
}

// collect reads the table into the spool, and settles what the file says about itself.
func (r *reader) collect(t *spreadsheet.Table, into *spool) error {
	c := &collector{reader: r, into: into, above: t.Above, width: len(r.header.Cells)}
	c.notesFollowAmount = r.isUncheckedProse(r.column[amount] + 1)
	r.omitted.Sheets = t.Unread
	if t.Sheet != "" {
		r.remark("Read the sheet %q.", t.Sheet)
		r.notes = append(r.notes, note{text: t.Sheet})
	}
	r.watch(len(r.header.Cells))
	r.readHeadings(r.header)
	for _, row := range t.Above {
		c.takeAbove(row)
	}
	for n := 1; ; n++ {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return c.finish()
		}
		if err == nil {
			err = c.take(row)
		}
		if err != nil {
			return err
		}
		if n%batchSize == 0 {
			r.Progress("Reading", t.Progress())
		}
	}
}

func (c *collector) finish() error {
	if c.hidden.Count > 0 {
		c.refuse(c.hidden.First[0], fields, fmt.Errorf("the sheet hides, filters out or strikes through rows (%s): "+
			"leave them out with --hidden-rows skip, or take them with --hidden-rows include", c.hidden))
	}
	if c.rows == 0 && c.problems.Count == 0 {
		return errors.New("the file has no rows below its header")
	}
	for _, n := range c.notes {
		c.readNote(n)
	}
	c.checkStatusNote(note{text: c.Name}, words(c.Name))
	if c.stated.zone != nil {
		c.Zone = c.stated.zone
	}
	for _, s := range c.statuses {
		clear(s.verdicts)
	}
	c.checkPages()
	c.checkIgnored()
	c.checkOwners()
	c.checkAccountNumbers()
	c.checkSwappedDates()
	return c.into.flush()
}

// takeAbove refuses data above the header, where sorting a sheet can leave it.
func (c *collector) takeAbove(row spreadsheet.Row) {
	rec := c.record(row)
	_, err := c.schema.keyOf(c.reader, &rec)
	_, hasAmount := splitNumber(rec.Cells[amount].Text)
	switch {
	case slices.Contains(c.SkipLines, row.Line):
		c.skip(row.Line, "--skip-lines")
	case c.takeTotal(row, &rec, err == nil):
	case err == nil && hasAmount:
		c.refuse(row.Line, fields, fmt.Errorf("this row looks like data, but stands above the header in line %d", c.header.Line))
	default:
		c.skip(row.Line, "above the header")
		c.notePage(row)
		c.addNote(row)
	}
}

func (c *collector) record(row spreadsheet.Row) record {
	rec := record{Line: row.Line}
	for f := range fields {
		if f != status {
			rec.Cells[f] = plain(row.Cell(c.column[f]))
		}
	}
	for _, s := range c.statuses {
		rec.Statuses = append(rec.Statuses, plain(row.Cell(s.index)))
	}
	attachUnit(&rec)
	return rec
}

func (c *collector) take(row spreadsheet.Row) error {
	rec := c.record(row)
	key, keyErr := c.schema.keyOf(c.reader, &rec)
	if slices.Contains(c.SkipLines, row.Line) {
		if slices.ContainsFunc(row.Texts(), pageNumber.MatchString) {
			c.unfinishedPage = 0
		}
		return c.leaveOut(rec, "--skip-lines", keyErr == nil)
	}
	// A code of letters alone makes a valid key, but so does the word Total.
	if (keyErr != nil || !strings.ContainsAny(key, "0123456789")) && c.takeOther(row, &rec, keyErr == nil) {
		return nil
	}
	if row.Hidden && c.HiddenRows == "skip" {
		return c.leaveOut(rec, "hidden", true)
	}
	if row.Hidden && c.HiddenRows == "" {
		c.hidden.add(row.Line)
	}
	for _, line := range c.below {
		c.refuse(line, fields, fmt.Errorf("this text may apply to the rows below it: put what it says in a column; "+
			"if it says nothing about them, add --skip-lines %d", line))
	}
	shapeErr := c.checkShape(row)
	c.below, c.width = nil, min(c.width, len(row.Cells))
	defer func() { c.rows++ }()
	if shapeErr != nil {
		c.refuse(row.Line, fields, shapeErr)
		return nil
	}
	c.noteEvidence(&rec)
	c.sampleIgnored(row, &rec)
	if keyErr != nil {
		c.refuse(row.Line, c.schema.key, keyErr)
		return nil
	}
	if rec.Cells[amount].Merged {
		c.refuse(row.Line, amount, errors.New("one merged cell gives the amount of several rows: give each row its own"))
	}
	rec.Key = key
	rec.Cells[address], rec.Cells[country] = spreadsheet.Cell{}, spreadsheet.Cell{} // the key has them
	return c.into.add(rec)
}

// leaveOut skips a row. One of data is spooled without a key, so that its money can be counted.
func (c *collector) leaveOut(rec record, reason string, isData bool) error {
	c.skip(rec.Line, reason)
	if !isData {
		return nil
	}
	c.hasSkippedData = true
	return c.into.add(rec)
}

// takeOther deals with a row that is not data, and reports whether it was one.
func (c *collector) takeOther(row spreadsheet.Row, rec *record, hasKey bool) bool {
	_, hasAmount := splitNumber(rec.Cells[amount].Text)
	keyCell := rec.Cells[c.schema.key]
	switch {
	case c.isDecoration(row, hasAmount):
		c.notePage(row)
	case c.takeTotal(row, rec, hasKey):
	case c.rows == 0 && (absent(keyCell) || keyCell.Merged) && c.isUnits(row):
		c.readHeadings(row)
		c.skip(row.Line, "units")
	case hasKey || hasAmount || !c.isNote(row):
		return false
	case c.rows > 0 && c.known(row.Texts()) >= c.known(c.header.Texts()):
		c.refuse(row.Line, fields, errors.New("another table starts here, with other headings: put it into a file of its own"))
	default:
		c.skip(row.Line, "a note")
		c.addNote(row)
		if len(c.below) < maxProblems {
			c.below = append(c.below, row.Line)
		}
	}
	return true
}

var (
	// longNumber matches what may be a phone number, an address or a code in the wrong column.
	longNumber = regexp.MustCompile(`(?:\d ?){7}|^\S+@\S+$`)
	// rule matches what database shells, reports and chat programs put around a table.
	rule = regexp.MustCompile("(?i)^([-=+_* :]{3,}|```.*|(page|seite|página) \\d+( ?(of|von|de|/) ?\\d+)?)$")
)

// isDecoration reports whether a row is only dashes, a ruled line, a page number, or a title or the header once more.
func (c *collector) isDecoration(row spreadsheet.Row, hasAmount bool) bool {
	repeats := func(other spreadsheet.Row) bool {
		return slices.EqualFunc(row.Texts(), other.Texts(), strings.EqualFold)
	}
	first := slices.IndexFunc(row.Cells, func(c spreadsheet.Cell) bool { return !absent(c) })
	return first < 0 || rule.MatchString(row.Cells[first].Text) && (!hasAmount || first == c.column[amount]) ||
		repeats(c.header) || slices.ContainsFunc(c.above, repeats)
}

// isNote tells a line of text from a row of data that lacks its key and its amount.
func (c *collector) isNote(row spreadsheet.Row) bool {
	texts := without("", row.Texts())
	if slices.ContainsFunc(texts, longNumber.MatchString) {
		return false
	}
	if key := row.Cell(c.column[c.schema.key]).Text; key != "" {
		return strings.ContainsFunc(key, unicode.IsLetter)
	}
	return len(texts) == 1 || row.Cell(c.column[amount]).Text == ""
}

// isUnits reports whether a row only says how the amounts or the dates are written.
func (c *collector) isUnits(row spreadsheet.Row) bool {
	found := false
	for _, f := range [...]field{amount, expires} {
		if cell := row.Cell(c.column[f]); !absent(cell) && !cell.Merged {
			hints, rest := hintsIn(cell.Text, false, f.topics()...)
			if len(hints) == 0 || len(without(fillers, rest)) > 0 {
				return false
			}
			found = true
		}
	}
	return found
}
