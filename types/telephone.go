package types

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/osa-am/parlay/internal/phone"
)

// E.164 numbers have at most 15 digits, and none is shorter than a country code
// and a short number.
const minDigits, maxDigits = 4, 15

// A Numbering says how to read telephone numbers that have no plus.
//
// Digits that start with 00 are international, and those that start with a single 0 are
// national. Other digits are national if they can be a number of the country, and otherwise
// international. Digits that can be both are refused, unless Prefer is set.
type Numbering struct {
	// CountryCode, such as "44", completes national numbers. If it is empty, digits that
	// start with a single 0 are refused, and all others are international.
	CountryCode string
	// Prefer is "national" or "international": the reading of digits that can be both. It is
	// the server's setting accounts.numbers. Any other value is no preference.
	Prefer string
}

const preferNational, preferInternational = "national", "international"

// telephone spells a number as a tel: URI, or says what is wrong with it.
func (n Numbering) telephone(text string, national, partial bool) (uri, problem string) {
	text = cutScheme(text, "tel:")
	if isPlainInternational(text) { // as nearly all are
		return "tel:" + text, ""
	}
	text, parameters, _ := strings.Cut(text, ";")
	var buffer [32]byte
	digits, plus, ok := appendDigits(buffer[:0], text)
	if !ok && strings.ContainsAny(text, "*?") {
		return "", "only a range has wildcards, and only at its end"
	}
	if !ok {
		return "", "a telephone number has only digits and separators"
	}
	if next := strings.TrimLeft(parameters, " (+"); next != "" && '0' <= next[0] && next[0] <= '9' {
		return "", "a second number follows the semicolon"
	}
	countryCode := ""
	context, local := phoneContext(parameters)
	switch {
	case plus:
	case bytes.HasPrefix(digits, []byte("00")):
		digits = digits[2:]
	case context != "":
		countryCode = context
	case national || local || bytes.HasPrefix(digits, []byte("0")):
		if n.CountryCode == "" {
			return "", "it is a national number, and no country code is set; write it with + and its country code"
		}
		countryCode = n.CountryCode
	case n.CountryCode != "":
		national, problem = n.isNational(string(digits), partial)
		if problem != "" {
			return "", problem
		}
		if national {
			countryCode = n.CountryCode
		}
	}
	if countryCode != "" && partial {
		digits = []byte(phone.CutTrunkOfRange(countryCode, string(digits)))
	} else if countryCode != "" {
		digits = []byte(phone.CutTrunk(countryCode, string(digits)))
	}
	length := len(countryCode) + len(digits)
	switch {
	case length > maxDigits, !partial && (length < minDigits || len(digits) == 0):
		return "", "a telephone number has 4 to 15 digits"
	case countryCode == "" && length > 0 && digits[0] == '0':
		return "", "no country code starts with 0"
	}
	return telScheme + countryCode + string(digits), ""
}

// isPlainInternational reports whether text is a plus and the digits of a number, and nothing else.
func isPlainInternational(text string) bool {
	digits, plus := strings.CutPrefix(text, "+")
	if !plus || len(digits) < minDigits || len(digits) > maxDigits || digits[0] == '0' {
		return false
	}
	for _, c := range []byte(digits) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}

// isNational decides about digits that start with neither + nor 0.
func (n Numbering) isNational(digits string, partial bool) (national bool, problem string) {
	startsWithCode := strings.HasPrefix(digits, n.CountryCode)
	number := phone.CutTrunk(n.CountryCode, digits)
	asNational := phone.FitOf(n.CountryCode, number)
	asInternational := phone.FitOf(phone.Split(digits))
	switch {
	case partial, asNational == phone.Impossible && asInternational == phone.Impossible:
		// The length tells nothing.
		return n.Prefer == preferNational && !startsWithCode, ""
	case asInternational != phone.Plausible:
		// The preference admits a range that is newer than the numbering plan.
		return asNational == phone.Plausible || asNational == phone.PossibleLength && n.Prefer == preferNational, ""
	case asNational != phone.Plausible, n.CountryCode+number == digits:
		return false, ""
	case startsWithCode && phone.LongerThanMobile(n.CountryCode, digits):
		// Without this, a German mobile number that starts with 49 could be a long extension in Leer.
		return false, ""
	case n.Prefer == preferNational, n.Prefer == preferInternational:
		return n.Prefer == preferNational, ""
	}
	return false, fmt.Sprintf("it could be +%s%s or +%s; write it with + and its country code, or set accounts.numbers on the server",
		n.CountryCode, number, digits)
}

// appendDigits appends the digits of a number, in ASCII, and reports whether a plus led them.
func appendDigits(digits []byte, text string) (_ []byte, plus, ok bool) {
	for i, r := range text {
		switch {
		case r == '0' && len(digits) > 0 && text[i-1] == '(' && strings.HasPrefix(text[i+1:], ")"):
			// The trunk digit in +44 (0)7700 is not part of the number.
		case '0' <= r && r <= '9':
			digits = append(digits, byte(r))
		case (r == '+' || r == '＋') && !plus && len(digits) == 0:
			plus = true
		case strings.ContainsRune(" .()/（）", r), unicode.In(r, unicode.Pd, unicode.Zs, unicode.Cf):
		default:
			digit, isDigit := phone.ASCIIDigit(r)
			if !isDigit {
				return nil, false, false
			}
			digits = append(digits, digit)
		}
	}
	return digits, plus, true
}

// phoneContext reports whether RFC 3966's ";phone-context" makes a number a local one,
// and returns its digits if it is like "+44" and not a domain.
func phoneContext(parameters string) (prefix string, local bool) {
	if parameters == "" {
		return "", false
	}
	for parameter := range strings.SplitSeq(strings.ToLower(parameters), ";") {
		if value, found := strings.CutPrefix(parameter, "phone-context="); found {
			if digits, plus, ok := appendDigits(nil, value); ok && plus && !bytes.HasPrefix(digits, []byte("0")) {
				prefix = string(digits)
			}
			return prefix, true
		}
	}
	return "", false
}
