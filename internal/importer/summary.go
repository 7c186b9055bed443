package importer

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/types"
)

const (
	maxListed  = 1000 // lines in a list of the summary
	linesShown = 10   // of those in a message
)

// A Summary counts the outcomes of a file.
type Summary struct {
	New      int `json:"new"`
	Existing int `json:"existing"`
	// Differing are those of Existing that are not as the file has them.
	Differing      int   `json:"differing"`
	DifferingLines []int `json:"differing_lines"` // some of them
	// Spent counts vouchers that were left out because the file marks them as used.
	Spent int `json:"spent"`
	// Expired counts the new balances and vouchers whose date has passed.
	Expired int `json:"expired"`
	// Totals is the new money, for comparison with the old system's.
	Totals Totals `json:"totals"`

	// Forfeited is the part of Totals whose date has passed.
	Forfeited Part `json:"forfeited,omitzero"`
	// LeftOut is the file's money that is not in Totals.
	LeftOut struct {
		Spent    Part `json:"spent,omitzero"`
		Existing Part `json:"existing,omitzero"`
		Skipped  Part `json:"skipped,omitzero"`
	} `json:"left_out,omitzero"`
	Omitted
}

// Omitted lists what was not read.
type Omitted struct {
	Columns []string     `json:"ignored_columns,omitempty"`
	Rows    []SkippedRow `json:"skipped_rows,omitempty"` // the first maxListed
	Sheets  []string     `json:"unread_sheets,omitempty"`
}

// A SkippedRow is a row that was not taken as data.
type SkippedRow struct {
	Line   int    `json:"line"`
	Reason string `json:"reason"`
}

// A Part is the money in some rows of a file.
type Part struct {
	Totals Totals `json:"totals"`
	Lines
}

func (p *Part) add(line int, code string, value types.Amount) {
	if code != "" {
		p.Totals = p.Totals.plus(code, value.Decimal())
	}
	p.Lines.add(line)
}

// Lines are some lines of a file.
type Lines struct {
	First []int `json:"lines"` // up to maxListed, in order
	Count int   `json:"rows"`
}

func (l *Lines) add(line int) {
	l.Count++
	if at, _ := slices.BinarySearch(l.First, line); at < maxListed {
		l.First = slices.Insert(l.First[:min(len(l.First), maxListed-1)], at, line)
	}
}

// String returns "line 2", or "lines 2, 5, … and 7 more".
func (l Lines) String() string {
	var shown []string
	for _, line := range l.First[:min(len(l.First), linesShown)] {
		shown = append(shown, strconv.Itoa(line))
	}
	text := strings.Join(shown, ", ")
	switch {
	case l.Count > len(shown):
		return fmt.Sprintf("lines %s and %d more", text, l.Count-len(shown))
	case l.Count > 1:
		return "lines " + text
	}
	return "line " + text
}

// Totals are sums by currency.
type Totals map[string]Total

func (t Totals) plus(code string, value decimal.Decimal) Totals {
	if t == nil {
		t = Totals{}
	}
	t[code] = Total{t[code].sum.Add(value)}
	return t
}

// String returns "EUR 5.00 and GBP 2.50".
func (t Totals) String() string {
	var texts []string
	for _, code := range slices.Sorted(maps.Keys(t)) {
		texts = append(texts, code+" "+t[code].String())
	}
	return strings.Join(texts, " and ")
}

// A Total is written as an amount is, but may be larger than any.
type Total struct{ sum decimal.Decimal }

func (t Total) String() string {
	_, fraction, _ := strings.Cut(t.sum.String(), ".")
	return t.sum.StringFixed(int32(max(2, len(fraction))))
}

// MarshalText implements [encoding.TextMarshaler].
func (t Total) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

func (r *reader) skip(line int, reason string) {
	if len(r.omitted.Rows) < maxListed {
		r.omitted.Rows = append(r.omitted.Rows, SkippedRow{line, reason})
	}
	if r.skipped[reason] == nil {
		r.skipped[reason] = new(Lines)
	}
	r.skipped[reason].add(line)
}

func (r *reader) remark(format, text string) {
	r.remarks = append(r.remarks, fmt.Sprintf(format, text))
}

// describe tells the operator how the file was read, and what was not read.
func (r *reader) describe() []string {
	notes := r.remarks
	if len(r.omitted.Sheets) > 0 {
		notes = append(notes, "Did not read the sheets "+strings.Join(r.omitted.Sheets, ", ")+".")
	}
	if len(r.omitted.Columns) > 0 {
		notes = append(notes, "Ignored the columns "+strings.Join(r.omitted.Columns, ", ")+". To use one, add --column FIELD=NAME.")
	}
	for _, reason := range slices.Sorted(maps.Keys(r.skipped)) {
		notes = append(notes, fmt.Sprintf("Skipped %s (%s).", r.skipped[reason], reason))
	}
	return notes
}

// A share is the money that one row brings to its item.
type share struct {
	line     int
	currency string
	amount   types.Amount
	expires  time.Time
	spent    bool
}

// tally counts one item, which the server has not refused.
func (s *Summary) tally(shares []share, outcome operator.Imported, now time.Time) {
	var leftOut *Part
	switch {
	case shares[0].spent:
		s.Spent++
		leftOut = &s.LeftOut.Spent
	case outcome.Exists:
		s.Existing++
		leftOut = &s.LeftOut.Existing
		if outcome.Differs {
			s.Differing++
			if s.Differing <= 5 {
				s.DifferingLines = append(s.DifferingLines, shares[0].line)
			}
		}
	default:
		s.New++
	}
	for _, row := range shares {
		if leftOut != nil {
			leftOut.add(row.line, row.currency, row.amount)
			continue
		}
		s.Totals.plus(row.currency, row.amount.Decimal())
		if !row.expires.IsZero() && !row.expires.After(now) {
			s.Expired++
			s.Forfeited.add(row.line, row.currency, row.amount)
		}
	}
}
