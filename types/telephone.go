package types

import (
	"bytes"
	"strings"
	"unicode"
)

// E.164 numbers have at most 15 digits, and none is shorter than a country code
// and a short number.
const minDigits, maxDigits = 4, 15

// telephone spells a number as a tel: URI, or says what is wrong with it.
func telephone(text string, national bool, countryCode string, partial bool) (uri, problem string) {
	text, parameters, _ := strings.Cut(cutScheme(text, "tel:"), ";")
	var buffer [32]byte
	digits, plus, ok := appendDigits(buffer[:0], text)
	if !ok && strings.ContainsAny(text, "*?") {
		return "", "only a range has wildcards, and only at its end"
	}
	if !ok {
		return "", "a telephone number has only digits and separators"
	}
	prefix := ""
	switch context, local := phoneContext(parameters); {
	case plus:
	case bytes.HasPrefix(digits, []byte("00")):
		digits = digits[2:]
	case context != "":
		prefix, digits = context, cutTrunk(digits, context)
	case national || local || bytes.HasPrefix(digits, []byte("0")):
		if countryCode == "" {
			return "", "it is a national number, and no country code is set; write it with + and its country code"
		}
		prefix, digits = countryCode, cutTrunk(digits, countryCode)
	}
	switch n := len(prefix) + len(digits); {
	case n > maxDigits, !partial && (n < minDigits || len(digits) == 0):
		return "", "a telephone number has 4 to 15 digits"
	case prefix == "" && n > 0 && digits[0] == '0':
		return "", "no country code starts with 0"
	}
	return telScheme + prefix + string(digits), ""
}

// appendDigits appends the digits of a number, and reports whether a plus led them.
func appendDigits(digits []byte, text string) (_ []byte, plus, ok bool) {
	for i, r := range text {
		switch {
		case r == '0' && len(digits) > 0 && text[i-1] == '(' && strings.HasPrefix(text[i+1:], ")"):
			// The trunk digit in +44 (0)7700 is not part of the number.
		case '0' <= r && r <= '9':
			digits = append(digits, byte(r))
		case r == '+' && !plus && len(digits) == 0:
			plus = true
		case strings.ContainsRune(" .()/", r), unicode.In(r, unicode.Pd, unicode.Zs, unicode.Cf):
		default:
			return nil, false, false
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

// cutTrunk removes what callers inside a country dial before a national number.
func cutTrunk(digits []byte, countryCode string) []byte {
	trunk := "0"
	switch countryCode {
	case "39", "378", "225", "229", "241", "242":
		return digits // here a leading 0 belongs to the number
	case "36":
		trunk = "06"
	case "1":
		trunk = "1"
	case "7":
		// Area codes start with 8 too, so only the length tells.
		if len(digits) == 11 {
			trunk = "8"
		}
	}
	return bytes.TrimPrefix(digits, []byte(trunk))
}
