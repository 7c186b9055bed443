package importer

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// A field is a kind of value that a column can contain.
type field int

const (
	address field = iota
	serial
	balanceType
	currency
	amount
	expires
	status
	pin
	low
	owner
	fields
)

func (f field) String() string {
	return [...]string{"address", "serial", "balance_type", "currency", "amount", "expires", "status", "pin", "low_threshold", "owner"}[f]
}

func list(fs []field) string {
	texts := make([]string, len(fs))
	for i, f := range fs {
		texts[i] = f.String()
	}
	return strings.Join(texts, ", ")
}

// names are the folded headings of a field, separated by spaces. A vague one
// counts only in a file that has no clear one.
type names struct{ clear, vague string }

func among(words, word string) bool {
	for candidate := range strings.SplitSeq(words, " ") {
		if candidate == word {
			return true
		}
	}
	return false
}

// fold drops case, accents, spaces and punctuation.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}

// layout says where a file keeps each field.
type layout struct {
	header    spreadsheet.Row
	separator byte
	column    [fields]int // -1 if absent
	unit      string      // the currency in a heading such as "Balance (EUR)"
}

func (l *layout) has(f field) bool { return f < fields && l.column[f] >= 0 }

// remark matches a heading with a remark, as in "Balance (EUR)", "Amount in €" or "credit_eur".
var remark = regexp.MustCompile(`^(.+?)(?:\s*[(\[](.+)[)\]]|(?: in |[\s_,]+)(\pL{3}|\p{Sc}))$`)

// rank says how surely a heading names a field: 0 not at all, 1 vaguely, 2 clearly.
func (r *reader) rank(f field, heading string) int {
	if chosen, ok := r.Columns[f.String()]; ok {
		if chosen != "" && fold(chosen) == fold(heading) {
			return 2
		}
		return 0
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(r.Columns)), func(c string) bool { return fold(c) == fold(heading) }) {
		return 0
	}
	if m := remark.FindStringSubmatch(heading); m != nil && harmless(f, m[2]+m[3]) {
		heading = m[1]
	}
	switch name := fold(heading); {
	case name == "":
		return 0
	case among(r.schema.names[f].clear, name):
		return 2
	case among(r.schema.names[f].vague, name):
		return 1
	}
	return 0
}

// harmless reports whether a heading means the same without its remark.
// "(optional)" is harmless; "(cents)" and "(days)" are not.
func harmless(f field, remark string) bool {
	if f == amount || f == low {
		return isCurrency(remark)
	}
	return among("e164 international optional required msisdn iso iso4217 yyyymmdd ddmmyyyy mmddyyyy", fold(remark))
}

func (r *reader) known(headings []string) (n int) {
	for f := range fields {
		if slices.ContainsFunc(headings, func(h string) bool { return r.rank(f, h) > 0 }) {
			n++
		}
	}
	return n
}

func (r *reader) checkColumnOptions() error {
	var all []field
	for f := range fields {
		if r.schema.names[f].clear != "" {
			all = append(all, f)
		}
	}
	for name := range r.Columns {
		if !slices.ContainsFunc(all, func(f field) bool { return f.String() == name }) {
			return fmt.Errorf("--column %s=…: the fields are %s", name, list(all))
		}
	}
	return nil
}

// arrange finds each field's column.
func (r *reader) arrange(t *spreadsheet.Table) (err error) {
	r.header, r.separator = t.Header, t.Separator
	for f := range fields {
		r.column[f], err = r.find(f)
		if err != nil {
			return fmt.Errorf("line %d: %w", max(r.header.Line, 1), err)
		}
	}
	if m := remark.FindStringSubmatch(r.header.Cell(r.column[amount]).Text); m != nil && isCurrency(m[2]+m[3]) {
		r.unit = m[2] + m[3]
	}
	return nil
}

func (r *reader) find(f field) (int, error) {
	var found []int
	best := 1
	for i, heading := range r.header.Texts() {
		switch rank := r.rank(f, heading); {
		case rank > best:
			found, best = []int{i}, rank
		case rank == best:
			found = append(found, i)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, fmt.Errorf("columns %s and %s could each be the %s: choose with --column %s=NAME",
			r.columnLabel(found[0]), r.columnLabel(found[1]), f, f)
	case slices.Contains(r.schema.needs, f) || r.Columns[f.String()] != "":
		return 0, fmt.Errorf("none of the columns %.300q is the %s: point to it with --column %s=NAME", r.header.Texts(), f, f)
	}
	return -1, nil
}

// ignored names the columns that no field comes from.
func (l *layout) ignored() []string {
	var labels []string
	for i, heading := range l.header.Texts() {
		if heading != "" && !slices.Contains(l.column[:], i) {
			labels = append(labels, l.columnLabel(i))
		}
	}
	return labels
}
