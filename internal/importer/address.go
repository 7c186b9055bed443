package importer

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/phone"
	"github.com/osa-am/parlay/types"
)

func countryCode(text string) (string, error) {
	code := strings.TrimLeft(text, "+0")
	if text != "" && (!digits(code) || len(code) > 3) {
		return "", fmt.Errorf("--country-code %q: write the digits that follow the +, such as 44", text)
	}
	return code, nil
}

// address reads a cell as an address. countryCode completes a national number, and may be empty.
func (r *reader) address(c spreadsheet.Cell, countryCode string) (types.Address, error) {
	text, err := identifier(c)
	if err != nil || text == "" {
		return "", cmp.Or(err, errors.New("the address is missing"))
	}
	numbering := types.Numbering{CountryCode: countryCode, Prefer: r.Numbers}
	if types.NewTpAddress(text).Plan != types.P_ADDRESS_PLAN_E164 {
		return numbering.ParseAddress(text)
	}
	if hasTwoNumbers(text, numbering) {
		return "", fmt.Errorf("%.40q looks like two numbers: give each a row of its own", text)
	}
	a, err := parseNumber(text, numbering)
	if err != nil {
		return "", err
	}
	// An export of ours spells an account exactly, whatever it is.
	if r.AnyLength && text == string(a) {
		return a, nil
	}
	number := phone.Correct(digitsOf(a))
	if err := phone.CheckLength(number); err != nil && !r.AnyLength {
		return "", fmt.Errorf("%w: correct it, or take such numbers as they are with --any-length", err)
	}
	return types.Address("tel:+" + number), nil
}

func digitsOf(a types.Address) string { return strings.TrimPrefix(string(a), "tel:+") }

// hasTwoNumbers recognises "07700 900001/02". A slash after an area code is only a separator.
func hasTwoNumbers(text string, numbering types.Numbering) bool {
	const shortestNumber = 7 // and longer than any area code
	before, _, hasSlash := strings.Cut(text, "/")
	if !hasSlash {
		return false
	}
	numbering.Prefer = "national"
	first, _ := numbering.ParseAddress(before)
	_, number := phone.Split(digitsOf(first))
	return len(number) >= shortestNumber
}

// parseNumber refuses a number whose country would be a guess. A spreadsheet drops a leading +
// and a leading 0 alike, so an import is stricter about bare digits than a request is: it
// takes them for a foreign number only if it is told to.
func parseNumber(text string, numbering types.Numbering) (types.Address, error) {
	const longestNational = 10 // in most countries
	a, err := numbering.ParseAddress(text)
	if strings.Contains(text, "+") {
		return a, err
	}
	bare := strings.Map(func(c rune) rune {
		if isDigit(c) {
			return c
		}
		return -1
	}, text)
	switch {
	case len(bare) < 4, strings.HasPrefix(bare, "00"):
	case bare[0] == '0' && numbering.CountryCode == "":
		return "", fmt.Errorf("%.40q is a national number: give its country, as in --country-code 44", text)
	case bare[0] == '0', numbering.Prefer == "international":
	case err != nil:
		// If a preference mends it, the digits can be both.
		numbering.Prefer = "national"
		if national, err := numbering.ParseAddress(text); err == nil {
			return "", fmt.Errorf("%.40q could be %s (--numbers national) or +%s (--numbers international)", text, national.Short(), bare)
		}
	case numbering.CountryCode == "" && len(bare) <= longestNational:
		return "", fmt.Errorf("%.40q may or may not start with a country code: if it does, say --numbers international; "+
			"if not, give its country, as in --country-code 44", text)
	case !strings.HasPrefix(digitsOf(a), numbering.CountryCode):
		return "", fmt.Errorf("%.40q is not a number of +%s: if it starts with another country code, write it with + "+
			"or say --numbers international", text, numbering.CountryCode)
	}
	return a, err
}
