package importer

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

var (
	// cutShort matches how a program says that it has not exported every row.
	cutShort      = regexp.MustCompile(`(?i)\btruncated\b|\b(first|top) \d[\d,.]* (rows|records|results|entries)\b|\b(row|export|record) limit\b`)
	speaksOfDebts = regexp.MustCompile(`(?i)\b(owed|owing|debts?|debtors?|arrears|overdue|receivables?|due from)\b`)
	// givesExpiry matches "Expiry date: 2027-03-31" and "valid for 12 months".
	givesExpiry = regexp.MustCompile(`(?i)(expir(y|es?|ation)\b|\bvalid(ity| ?(until|till?|to|thr|for))|\buse by|gültig bis|ablauf).{0,24}\d`)
	pageNumber  = regexp.MustCompile(`(?i)^(?:page|seite|página) (\d+) ?(?:of|von|de|/) ?(\d+)$`)
)

// warningIn says why a note makes it unsafe to read the rows as they stand, or returns "".
func (r *reader) warningIn(text string) string {
	all := words(text)
	owedToThem := slices.Contains(all, "owed") && slices.Contains(all, "to") && !slices.Contains(all, "us")
	switch {
	case cutShort.MatchString(text):
		return "this says that the export was cut short: export all the rows"
	case anyAmong("not no non excluding excl except without", all):
	case !r.schema.credits && !owedToThem && speaksOfDebts.MatchString(text):
		return "this says that the amounts are debts, which cannot be imported"
	case r.has(pin) && anyStem("pin pins code codes", all) && anyStem("encrypt* hash* cipher*", all):
		return "this says that the secrets are encrypted or hashed, so they could never be entered: ask for an export in the clear"
	case !r.has(expires) && !r.schema.credits && givesExpiry.MatchString(text):
		return "this gives an expiry date, which the rows would not get: put it in a column Expires"
	}
	return ""
}

// notePage remembers the line of the latest page number, if that says that more pages follow.
func (c *collector) notePage(row spreadsheet.Row) {
	for _, cell := range row.Cells {
		switch m := pageNumber.FindStringSubmatch(cell.Text); {
		case m == nil:
		case m[1] == m[2]:
			c.unfinishedPage = 0
		default:
			c.unfinishedPage = row.Line
		}
	}
}

func (c *collector) checkPages() {
	if line := c.unfinishedPage; line > 0 {
		c.refuse(line, fields, fmt.Errorf("the file ends before its last page: export all the pages; to import only these, add --skip-lines %d", line))
	}
}
