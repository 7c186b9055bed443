package importer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// An ignoredColumn is one that no field comes from. Its values are sampled,
// so that the import can stop if they seem to change the meaning of a row.
type ignoredColumn struct {
	index     int
	all, live sample // of every row, and of the rows that no status rules out
	// isNote says that the heading is that of notes, and voids that one of those rules out a
	// row that counts. Notes vary too much for a sample, so each is read.
	isNote, voids bool
	differs       bool // from the amount, in some row that counts
}

// A sample is the first distinct values of a column.
type sample struct {
	values  []string
	hasGaps bool
}

const sampleSize = 32

func (s *sample) add(c spreadsheet.Cell) {
	switch {
	case c.Text == "":
		s.hasGaps = true
	case len(s.values) == sampleSize || slices.Contains(s.values, c.Text):
	case absent(plain(c)):
		s.hasGaps = true
	default:
		s.values = append(s.values, c.Text)
	}
}

func (s *sample) some(is func(string) bool) bool {
	return slices.ContainsFunc(s.values, func(text string) bool { return is(plain(spreadsheet.Cell{Text: text}).Text) })
}

func (s *sample) every(is func(string) bool) bool {
	return len(s.values) > 0 && !s.some(func(text string) bool { return !is(text) })
}

// watch adds the columns up to width that no field comes from.
func (r *reader) watch(width int) {
	for ; r.watched < width; r.watched++ {
		i := r.watched
		if !slices.Contains(r.column[:], i) && !slices.ContainsFunc(r.statuses, func(s *statusColumn) bool { return s.index == i }) {
			gaps := sample{hasGaps: r.rows > 0}
			r.ignored = append(r.ignored, &ignoredColumn{index: i, all: gaps, live: gaps, isNote: isNoteHeading(r.header.Cell(i).Text)})
		}
	}
}

func (r *reader) sampleIgnored(row spreadsheet.Row, rec *record) {
	r.watch(len(row.Cells))
	if len(r.ignored) == 0 {
		return
	}
	v, _, _ := r.verdictOn(rec)
	for _, c := range r.ignored {
		cell := row.Cell(c.index)
		c.all.add(cell)
		if v < ended {
			c.live.add(cell)
			c.voids = c.voids || c.isNote && r.voidsRow(plain(cell).Text)
		}
		if v < ended || !r.schema.spendable {
			c.differs = c.differs || cell.Text != "" && cell.Text != row.Cell(r.column[amount]).Text
		}
	}
}

// checkIgnored lists the ignored columns, and refuses those that look as if they mattered.
func (r *reader) checkIgnored() {
	dismissed := named(r.headings(), r.Columns[ignoreOption])
	for _, c := range r.ignored {
		heading := r.header.Cell(c.index).Text
		if heading != "" || len(c.all.values) > 0 {
			r.omitted.Columns = append(r.omitted.Columns, r.columnLabel(c.index))
		}
		if slices.Contains(dismissed, c.index) || len(c.all.values) == 0 {
			continue
		}
		if advice := (suspect{r, c, append(words(heading), fold(heading))}).advice(); advice != "" {
			cause := fmt.Sprintf("this column %s; if it does not matter, add --column ignore=%s", advice, r.columnName(c.index))
			r.problems.add(Problem{Line: max(r.header.Line, 1), Column: r.columnLabel(c.index), Cause: cause})
		}
	}
}

// checkOwners refuses a column such as MSISDN that only some vouchers have a value in,
// unless a status shows which are used. Such a column often says who redeemed them.
func (r *reader) checkOwners() {
	heading := r.header.Cell(r.column[owner]).Text
	if r.seen.owners == 0 || r.seen.owners == r.rows || r.has(status) || r.isChosen(owner) || r.rankOf(owner, heading) == certain {
		return
	}
	r.refuse(max(r.header.Line, 1), owner, fmt.Errorf("if this column says who has used a voucher, add --column status=%s; "+
		"if it says who alone may use it, --column owner=%[1]s", r.columnName(r.column[owner])))
}

// checkAccountNumbers refuses bare digits under a heading such as Account. They are often
// a billing system's own numbers, which would pass for national phone numbers.
func (r *reader) checkAccountNumbers() {
	heading := r.header.Cell(r.column[address]).Text
	if among("account user", fold(heading)) && !r.isChosen(address) && r.seen.addresses.some(r.isBareNumber) {
		r.refuse(max(r.header.Line, 1), address, fmt.Errorf("these may be account numbers: if they are phone numbers, add --column address=%s",
			r.columnName(r.column[address])))
	}
}

// isBareNumber reports whether nothing at the start of some digits marks them as a phone number.
func (r *reader) isBareNumber(text string) bool {
	return digits(text) && text[0] != '0' && !strings.HasPrefix(text, r.CountryCode)
}
