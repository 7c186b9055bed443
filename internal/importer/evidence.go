package importer

import (
	"cmp"
	"errors"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// evidence is what the unambiguous values of a file say about the ambiguous ones.
type evidence struct {
	point, comma bool   // some amount can only have this decimal mark
	ruledOut     orders // some date cannot be in these orders
	bareNumbers  bool   // some phone number does not start with +
	// A spreadsheet that expects another order turns the dates that it can read, and leaves the others as text.
	swappable, unswappable int         // a workbook's dates whose day could be a month, and the others
	firstSwappable         int         // its line
	dates                  cache[bool] // that have been noted
	typedDates             bool        // some date is text in which the order is open
	owners                 int         // rows that name one
	pins                   pinEvidence
	supplierSerials        bool // some serial cannot be a voucher's ID
	addresses, amounts     sample
}

func (r *reader) noteEvidence(rec *record) {
	e := &r.seen
	for _, f := range [...]field{amount, low} {
		if c := rec.Cells[f]; c.Text != "" && c.Kind <= spreadsheet.Guessed {
			n, _ := splitNumber(c.Text)
			_, withPoint := n.read('.')
			_, withComma := n.read(',')
			e.point = e.point || withPoint && !withComma
			e.comma = e.comma || withComma && !withPoint
		}
	}
	e.noteDate(rec)
	e.addresses.add(rec.Cells[address])
	e.amounts.add(rec.Cells[amount])
	if !absent(rec.Cells[owner]) {
		e.owners++
	}
	for i, s := range r.statuses {
		s.seen.add(rec.Statuses[i])
	}
	for _, f := range [...]field{address, owner} {
		text := rec.Cells[f].Text
		e.bareNumbers = e.bareNumbers || text != "" && !strings.ContainsAny(text, "+@")
	}
	e.pins.note(rec.Cells[pin])
	if r.has(serial) && !e.supplierSerials {
		_, supplier, _ := readSerial(rec.Cells[serial])
		e.supplierSerials = supplier != ""
	}
}

func (e *evidence) noteDate(rec *record) {
	c := rec.Cells[expires]
	if c.Kind == spreadsheet.Date {
		switch month, day := c.Text[5:7], c.Text[8:10]; {
		case day > "12":
			e.unswappable++
		case day != month:
			e.swappable++
			e.firstSwappable = cmp.Or(e.firstSwappable, rec.Line)
		}
		return
	}
	if e.dates[c.Text] {
		return
	}
	e.dates.put(c.Text, true)
	if d, ok := splitDate(c.Text); ok && d.unordered() && d.possible() != 0 {
		e.ruledOut |= anyOrder &^ d.possible()
		e.typedDates = true
	}
}

// checkSwappedDates refuses a workbook that seems to have taken 03/04 for another day than its source meant.
func (r *reader) checkSwappedDates() {
	if e := &r.seen; e.typedDates && e.swappable > 1 && e.unswappable == 0 && !r.IgnoreFormats {
		r.refuse(e.firstSwappable, expires, errors.New("only days up to the 12th are dates here and the others are text, so the spreadsheet "+
			"may have swapped day and month: import the file that it was made from; if the dates are right, add --ignore-formats"))
	}
}
