package importer

import (
	"strings"
	"unicode"
)

// A number is the text of an amount, taken apart but not yet interpreted.
type number struct {
	unit     string // the currency's code or symbol, before or after it
	negative bool
	body     string // digits, grouping and the decimal mark
	exponent string // such as "E+03"
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func splitNumber(text string) (n number, ok bool) {
	start, end := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)+1
	if start < 0 {
		return number{}, false
	}
	// The mark belongs to the number in ".50" and "€.50", but not in "Rs.50".
	if before := strings.TrimSuffix(strings.TrimSuffix(text[:start], "."), ","); len(before) == start-1 &&
		strings.TrimRightFunc(before, unicode.IsLetter) == before {
		start--
	}
	n.body = text[start:end]
	if e := strings.IndexAny(n.body, "eE"); e >= 0 {
		n.body, n.exponent = n.body[:e], n.body[e:]
	}
	after := text[end:]
	for _, noCents := range [...]string{",-", ".-", ",–", ".–"} {
		// The dash stands for 00, so the mark in front of it is the decimal one.
		if rest, found := strings.CutPrefix(after, noCents); found {
			after = rest
			if !strings.Contains(n.body, noCents[:1]) {
				n.body += noCents[:1] + "00"
			}
		}
	}
	after = strings.TrimPrefix(after, ".")
	n.unit = strings.Map(func(r rune) rune {
		if strings.ContainsRune("-−–()", r) {
			n.negative = true
		} else if r != '+' && !unicode.IsSpace(r) {
			return r
		}
		return -1
	}, text[:start]+after)
	return n, true
}

// read returns the number with a decimal point and no grouping, if it is well
// formed with mark as its decimal mark.
func (n number) read(mark byte) (string, bool) {
	whole, fraction, marked := strings.Cut(n.body, string(mark))
	if marked && !digits(fraction) {
		return "", false
	}
	if whole == "" && marked {
		whole = "0"
	}
	whole, ok := ungroup(whole)
	if marked {
		whole += "." + fraction
	}
	return whole, ok && (n.exponent == "" || len(whole) >= len(n.body))
}

// ungroup removes the separators from 1,234,567 or 1 234 567, or India's 12,34,567.
func ungroup(text string) (string, bool) {
	if digits(text) {
		return text, true
	}
	at := strings.IndexAny(text, ",.'’ \u00a0\u202f\u2009")
	if at < 1 || at > 3 || text[0] == '0' {
		return "", false
	}
	groups := strings.Split(text, string([]rune(text[at:])[0]))
	last := len(groups) - 1
	inner := len(groups[1])
	for _, group := range groups[1:last] {
		if len(group) != inner || inner != 3 && (inner != 2 || at > 2) {
			return "", false
		}
	}
	joined := strings.Join(groups, "")
	return joined, len(groups[last]) == 3 && digits(joined)
}
