package importer

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// A totalRow is a row that gives the sum or the number of other rows.
type totalRow struct {
	line     int
	figure   number
	text     string // of the figure
	currency string // as it is written, if the row names one
	labelled bool
	counts   bool // the figure may be a number of rows
}

const (
	totalWords = "total totals subtotal subtotals grandtotal sum totale totali totaal totalt totaux summe gesamt gesamtsumme zwischensumme " +
		"insgesamt suma soma somme razem toplam celkem итого всего 合计 合計 总计 المجموع"
	countWords = "count rows row records record lines accounts account subscribers vouchers voucher cards entries anzahl"
	maxTotals  = 100_000
)

var (
	totalLabel = regexp.MustCompile(`(?i)^(grand |sub-?)?(` + strings.ReplaceAll(totalWords, " ", "|") + `):?$`)
	// countLabel matches "(3 rows)", "3 records selected.", "Showing 1 to 2 of 3 entries", "Record count: 3" and "Quantity: 3".
	countLabel = regexp.MustCompile(`(?i)^\W*(?:(?:.*\d of )?(\d[\d,.]*) (?:rows?|records?|entries|results|accounts|vouchers|cards)(?:\(s\))?(?: \pL+)?|` +
		`(?:(?:row|record) count|count|rows|records|quantity|qty|(?:number|no\.?) of (?:rows|records|accounts|vouchers|cards|pins))\W+(\d[\d,.]*))\W*$`)
)

// takeTotal keeps a row if it is a total, and reports whether it is. A row with only a figure
// is taken for one too, and [File.audit] refuses it unless it is the sum of the rows above.
func (c *collector) takeTotal(row spreadsheet.Row, rec *record, hasKey bool) bool {
	text := strings.Join(without("", row.Texts()), " ")
	hints, label := hintsIn(text, true, currencyTopic)
	t := totalRow{line: row.Line, labelled: anyAmong(totalWords, label), counts: anyAmong(countWords, label), text: rec.Cells[amount].Text}
	count := countLabel.FindStringSubmatch(text)
	switch {
	case len(c.totals) == maxTotals, hasKey && !totalLabel.MatchString(rec.Cells[c.schema.key].Text):
		return false
	case count != nil:
		t.text, t.labelled, t.counts = count[1]+count[2], true, true
	case t.labelled && slices.ContainsFunc(row.Texts(), func(text string) bool { return strings.HasPrefix(text, "+") }):
		return false // a customer of that name
	case t.labelled && !isFigure(t.text): // "Total: 15.00", or the figure is in another column
		last := without("", row.Texts())
		t.text = last[len(last)-1]
		t.text = strings.TrimSpace(t.text[strings.LastIndexAny(t.text, ":=")+1:])
		if !isFigure(t.text) && c.rows > 0 { // in a title, the last word could be a year
			t.text = t.text[strings.LastIndex(t.text, " ")+1:]
		}
	case !t.labelled && (c.rows < 2 || !absent(rec.Cells[c.schema.key]) || !c.hasOnlyFigures(row)):
		return false
	}
	if !isFigure(t.text) {
		return false
	}
	t.figure, _ = splitNumber(t.text)
	if len(hints) > 0 {
		t.currency = hints[0].text
	}
	c.totals = append(c.totals, t)
	c.skip(row.Line, "a total")
	return true
}

func isFigure(text string) bool { return isMoney(strings.ReplaceAll(text, "0", "1")) || isMoney(text) }

func (c *collector) hasOnlyFigures(row spreadsheet.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(c spreadsheet.Cell) bool { return !absent(c) && !isFigure(c.Text) && !isCurrency(c.Text) })
}

// A series is a set of rows that a total may cover.
type series struct {
	currency string // "" for the rows of every currency
	scope    scope
}

type scope int

const (
	allRows scope = iota
	unskippedRows
	liveRows
)

// A subtotal is the sum and the number of some rows.
type subtotal struct {
	sum  decimal.Decimal
	rows int
}

func (s subtotal) plus(other subtotal) subtotal {
	return subtotal{s.sum.Add(other.sum), s.rows + other.rows}
}

// audit counts the money in the rows that were skipped, and compares each total with the rows.
func (f *File[T]) audit() error {
	if len(f.totals) == 0 && !f.hasSkippedData {
		return nil
	}
	// Section i is the rows between the totals i-1 and i.
	sections := map[series][]subtotal{}
	for rec, err := range f.spool.merged() {
		if err != nil {
			return err
		}
		code, value := f.worth(rec)
		narrowest := liveRows
		if v, _, _ := f.verdictOn(rec); v >= ended {
			narrowest = unskippedRows
		}
		if rec.Key == "" {
			narrowest = allRows
			f.skippedMoney.add(rec.Line, code, value)
		}
		section, _ := slices.BinarySearchFunc(f.totals, rec.Line, func(t totalRow, line int) int { return cmp.Compare(t.line, line) })
		for scope := range narrowest + 1 {
			for _, s := range slices.Compact([]series{{"", scope}, {code, scope}}) {
				if sections[s] == nil {
					sections[s] = make([]subtotal, len(f.totals)+1)
				}
				sections[s][section] = sections[s][section].plus(subtotal{value.Decimal(), 1})
			}
		}
	}
	f.checkTotals(sections)
	return nil
}

// worth returns the money in a row that may be faulty in other ways. It is 0 if it cannot be read.
func (r *reader) worth(rec *record) (code string, _ types.Amount) {
	code, err := r.rowCurrency(rec)
	if err != nil {
		return "", 0
	}
	value, _ := r.money(rec.Cells[amount], code)
	return code, value
}

// checkTotals accepts a total that covers the section above it, all the rows above it or the whole file.
// One that stands above the first row may instead cover the section below it.
func (r *reader) checkTotals(sections map[series][]subtotal) {
	agreed := make([]bool, len(r.totals))
	for s, parts := range sections {
		var whole, above, last subtotal
		for _, part := range parts {
			whole = whole.plus(part)
		}
		for i, t := range r.totals {
			above = above.plus(parts[i])
			if sections[series{}][i].rows > 0 {
				last = parts[i]
			}
			covered := []subtotal{last, above}
			if sections[series{}][0].rows == 0 {
				covered = append(covered, whole, parts[i+1])
			}
			if t.currency == "" || denotes(t.currency, s.currency) {
				agreed[i] = agreed[i] || slices.ContainsFunc(covered, func(sum subtotal) bool { return r.agrees(t, sum, s.currency) })
			}
		}
	}
	for i, t := range r.totals {
		if !agreed[i] {
			r.refuseTotal(t, sections)
		}
	}
}

// agrees allows for either decimal mark, for rounding, and for a total in minor units if the rows are.
func (r *reader) agrees(t totalRow, rows subtotal, code string) bool {
	if rows.rows == 0 || t.figure.negative || !t.labelled && rows.rows < 2 {
		return false
	}
	for _, mark := range []byte(".,") {
		text, ok := t.figure.read(mark)
		value, err := exact(text + t.figure.exponent)
		if !ok || err != nil {
			continue
		}
		_, minor := splitUnit(t.figure.unit)
		converted, err := inMajorUnits(value, cmp.Or(minor, r.Unit, r.stated.unit), code)
		switch figure := value.Decimal(); {
		case t.counts && figure.Equal(decimal.NewFromInt(int64(rows.rows))),
			figure.Equal(rows.sum), figure.Equal(rows.sum.Round(2)), err == nil && converted.Decimal().Equal(rows.sum):
			return true
		}
	}
	return false
}

func (r *reader) refuseTotal(t totalRow, sections map[series][]subtotal) {
	var all Part
	whole := subtotal{}
	for s, parts := range sections {
		for _, part := range parts {
			switch {
			case s == series{}:
				whole = whole.plus(part)
			case s.scope == allRows:
				all.Totals = all.Totals.plus(s.currency, part.sum)
			}
		}
	}
	advice := fmt.Sprintf("rows may be missing or misread; if it is the total that is wrong, add --skip-lines %d", t.line)
	switch {
	case !t.labelled:
		r.refuse(t.line, r.schema.key, fmt.Errorf("the %s is missing, and %s is not the total of the rows above", r.schema.key, t.text))
		return
	case t.currency != "" && !slices.ContainsFunc(slices.Collect(maps.Keys(all.Totals)), func(code string) bool { return denotes(t.currency, code) }):
		advice = fmt.Sprintf("if the rows are in %s, add %s", t.currency, currencyAdvice(t.currency))
	case r.agrees(t, subtotal{whole.sum.Shift(-2), whole.rows}, ""):
		advice = "if the rows are in hundredths, add --unit minor"
	}
	r.refuse(t.line, fields, fmt.Errorf("the total is %s, but the file's %d rows come to %s: %s", t.text, whole.rows, all.Totals, advice))
}
