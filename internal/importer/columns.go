package importer

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	unit
	country
	voucherCode
	voucherBatch
	fields
)

func (f field) String() string {
	return [...]string{
		"address", "serial", "balance_type", "currency", "amount", "expires", "status", "pin", "low_threshold", "owner", "unit", "country",
		"code", "batch",
	}[f]
}

// topics returns what a heading of the field can give hints on.
func (f field) topics() []topic {
	switch f {
	case amount, low:
		return []topic{unitTopic, currencyTopic}
	case expires:
		return []topic{orderTopic, zoneTopic}
	default:
		return nil
	}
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

// A rank says how surely a heading names a field.
type rank int

const (
	unrelated rank = iota
	vague
	certain
)

// ignoreOption is the key of [Options.Columns] that lists the columns to leave out.
const ignoreOption = "ignore"

// layout says where a file keeps each field.
type layout struct {
	header    spreadsheet.Row
	separator byte
	from1904  bool
	column    [fields]int // -1 if absent; for the status, the first of statuses
	statuses  []*statusColumn
	secrets   secrets
}

func (l *layout) has(f field) bool { return f < fields && l.column[f] >= 0 }

// fillers are the words that a heading means the same without.
const fillers = "in en em optional required e 164 international iso 4217 8601 format units unit local hh mm ss inclusive"

// rankOf says how surely a heading by itself names a field.
func (r *reader) rankOf(f field, heading string) rank {
	const longest = 120 // bytes; the search for the header also tries cells of data, and whole lines
	if len(heading) > longest || !strings.ContainsFunc(heading, unicode.IsLetter) {
		return unrelated
	}
	if f == status {
		return r.statusRank(heading)
	}
	hints, rest := hintsIn(heading, false, f.topics()...)
	if slices.ContainsFunc(hints, func(h hint) bool { return h.topic == unitTopic && !isMinorUnit(h.text) }) {
		return unrelated
	}
	rest = without(fillers, rest)
	if len(rest) > 1 && rest[len(rest)-1] == "msisdn" { // "Phone (MSISDN)"
		rest = rest[:len(rest)-1]
	}
	spellings := without("", []string{fold(heading), strings.Join(rest, "")})
	switch {
	case anyAmong(r.schema.names[f].clear, spellings):
		return certain
	case anyAmong(r.schema.names[f].vague, spellings):
		return vague
	}
	return unrelated
}

// named returns the columns that an option names by their heading, or else by their letter.
func named(headings, choices []string) (columns []int) {
	for _, choice := range without("", choices) {
		for _, matches := range []func(int) bool{
			func(i int) bool { return headings[i] == choice },
			func(i int) bool { return fold(choice) != "" && fold(headings[i]) == fold(choice) },
			func(i int) bool { return spreadsheet.ColumnName(i) == choice },
		} {
			before := len(columns)
			for i := range headings {
				if matches(i) {
					columns = append(columns, i)
				}
			}
			if len(columns) > before {
				break
			}
		}
	}
	return columns
}

// isChosen reports whether --column has pointed to a field or left it out.
func (r *reader) isChosen(f field) bool { return r.Columns[f.String()] != nil }

// isVague reports whether a column is taken for a field only because of a vague heading.
func (r *reader) isVague(f field, column int) bool {
	return !r.isChosen(f) && r.rankOf(f, r.header.Cell(column).Text) == vague
}

// candidates returns the columns that fit a field best. A choice replaces
// the others, except that there can be several columns of statuses.
func (r *reader) candidates(f field, headings []string) []int {
	choices := r.Columns[f.String()]
	chosen := named(headings, choices)
	if r.schema.names[f].clear == "" || choices != nil && (f != status || len(chosen) == 0) {
		return chosen
	}
	var taken []int
	for _, others := range r.Columns {
		taken = append(taken, named(headings, others)...)
	}
	var byRank [certain + 1][]int
	for i, heading := range headings {
		if heading != "" && !slices.Contains(taken, i) {
			rank := r.rankOf(f, heading)
			byRank[rank] = append(byRank[rank], i)
		}
	}
	found := append(chosen, byRank[certain]...)
	if f == address && len(found) == 2 {
		// Beside a phone number, "Address" is usually a postal one. [suspect.asAddress] checks its values.
		others := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return isAddressHeading(headings[i]) })
		if len(others) == 1 {
			return others
		}
	}
	if f == status && r.stateIsStatus(headings, found) || f != status && len(found) == 0 {
		found = append(found, byRank[vague]...)
	}
	return found
}

func isAddressHeading(heading string) bool { return fold(heading) == "address" }

// known says how well a row would do as the header: it counts the fields that would have a column.
func (r *reader) known(headings []string) int {
	var byName, byLetter, bonus int
	for f := range fields {
		switch found := r.candidates(f, headings); {
		case len(found) == 0:
			continue
		case slices.Contains(r.Columns[f.String()], spreadsheet.ColumnName(found[0])):
			byLetter++
		default:
			byName++
		}
		if f == amount { // which a title such as "Account:,1234,Currency:,EUR" lacks
			bonus = 1
		}
	}
	if byName == 0 || byName+byLetter < 2 { // a letter fits any row
		return byName
	}
	return byName + byLetter + bonus
}

func (r *reader) checkColumnOptions() error {
	var all []field
	for f := range fields {
		if r.schema.names[f].clear != "" {
			all = append(all, f)
		}
	}
	for name := range r.Columns {
		if name != ignoreOption && !slices.ContainsFunc(all, func(f field) bool { return f.String() == name }) {
			return fmt.Errorf("--column %s=…: the fields are %s; or write %s=NAME", name, list(all), ignoreOption)
		}
	}
	return nil
}

// arrange finds each field's column.
func (r *reader) arrange(t *spreadsheet.Table) (err error) {
	r.header, r.separator, r.from1904 = t.Header, t.Separator, t.From1904
	if r.schema.spendable {
		r.inferCodeColumn()
	}
	for f := field(0); f < fields && err == nil; f++ {
		r.column[f], err = r.find(f)
	}
	if err == nil && r.schema.spendable {
		err = r.settleSecrets()
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", max(r.header.Line, 1), err)
	}
	return nil
}

// headings returns the header's texts, and empty ones for the columns to its right that an option may name by letter.
func (l *layout) headings() []string { return append(l.header.Texts(), make([]string, 26)...) }

func (r *reader) find(f field) (int, error) {
	found := r.candidates(f, r.headings())
	missing := slices.ContainsFunc(without("", r.Columns[f.String()]), func(choice string) bool {
		return named(r.headings(), []string{choice}) == nil
	})
	switch {
	case missing, len(found) == 0 && slices.Contains(r.schema.needs, f):
		return 0, fmt.Errorf("none of the columns %.300q is the %s: point to it with --column %s=NAME%s", r.header.Texts(), f, f, r.schema.caution(f))
	case len(found) == 0:
		return -1, nil
	case f == status:
		r.addStatusColumns(found)
	case len(found) > 1:
		return 0, fmt.Errorf("columns %s and %s could each be the %s: choose with --column %s=NAME or --column %[4]s=LETTER",
			r.columnLabel(found[0]), r.columnLabel(found[1]), f, f)
	}
	return found[0], nil
}

// caution completes the advice to read a field from a column whose heading is not understood.
func (s *schema) caution(f field) string {
	if f != amount {
		return ""
	}
	meaning := "money that can be spent, and not a debt"
	if s.credits {
		meaning = "what is to be added, and not a balance"
	}
	return ". The amount must be " + meaning + "; add --unit if it does not count whole pounds, euros or the like"
}
