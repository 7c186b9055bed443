package importer

import (
	"regexp"
	"slices"
)

// cutShort matches how a program says that it has not exported every row.
var cutShort = regexp.MustCompile(`(?i)\btruncated\b|\b(first|top) \d[\d,.]* (rows|records|results|entries)\b|\b(row|export|record) limit\b`)

// warningIn says why a note makes it unsafe to read the rows as they stand, or returns "".
func (r *reader) warningIn(text string) string {
	all := words(text)
	owedToThem := slices.Contains(all, "owed") && slices.Contains(all, "to") && !slices.Contains(all, "us")
	switch {
	case cutShort.MatchString(text):
		return "this says that the export was cut short: export all the rows"
	case anyAmong("not no non excluding excl except without", all):
	case !r.schema.credits && !owedToThem && anyStem("owed owing debt debts debtor* arrears overdue receivable*", all):
		return "this says that the amounts are debts, which cannot be imported"
	case r.has(pin) && anyStem("pin pins code codes", all) && anyStem("encrypt* hash* cipher*", all):
		return "this says that the secrets are encrypted or hashed, so they could never be entered: ask for an export in the clear"
	case !r.has(expires) && !r.schema.credits && givesExpiry.MatchString(text):
		return "this gives an expiry date, which the rows would not get: put it in a column Expires"
	}
	return ""
}

// givesExpiry matches "Expiry date: 2027-03-31" and "valid until March 2027".
var givesExpiry = regexp.MustCompile(`(?i)(expir|\bvalid(ity| ?(until|till?|to|thr|for))|\buse by|gültig bis|ablauf).{0,24}\d`)
