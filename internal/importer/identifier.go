package importer

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// A spreadsheet takes phone numbers, serials and PINs for quantities, and prints them as such.
var (
	scientific = regexp.MustCompile(`^\+?(\d(?:[.,]\d+)?)([eE]\+\d+)$`)
	withZeros  = regexp.MustCompile(`^(\+?[\d,]{3,})[.,]0{1,2}$`)
)

// identifier recovers the digits of a phone number, serial or PIN from such a cell. It fails if some were lost.
func identifier(c spreadsheet.Cell) (string, error) {
	text := c.Text
	switch {
	case c.Kind == spreadsheet.Date:
		return "", fmt.Errorf("the spreadsheet has turned this into the date %s: type it again, as text", text)
	case c.Kind == spreadsheet.Number && len(text) > 15:
		return "", errors.New("a spreadsheet keeps only 15 digits of a number, so the rest are lost: export it again, with the column formatted as text")
	case c.Kind == spreadsheet.Number && !digits(text), strings.HasPrefix(text, "-") && digits(text[1:]):
		return "", fmt.Errorf("%.40q looks like the result of a formula: type it again, as text", text)
	case !strings.ContainsAny(text, ".,Ee") || strings.HasPrefix(text, "tel:"):
		return text, unreadable(c)
	}
	if m := scientific.FindStringSubmatch(text); m != nil {
		mantissa := strings.Replace(m[1], ",", ".", 1)
		if losesDigits(mantissa, m[2]) {
			return "", errRounded(text)
		}
		if value, err := types.ParseAmount(mantissa + m[2]); err == nil && value%types.Unit == 0 {
			return fmt.Sprint(int64(value / types.Unit)), nil
		}
	}
	if m := withZeros.FindStringSubmatch(text); m != nil {
		text = m[1]
	}
	if whole, ok := ungroup(text); ok && strings.Contains(text, ",") {
		text = whole
	}
	return text, unreadable(c)
}

func countryCode(text string) (string, error) {
	code := strings.TrimLeft(text, "+0")
	if text != "" && (!digits(code) || len(code) > 3) {
		return "", fmt.Errorf("--country-code %q: write the digits that follow the +, such as 44", text)
	}
	return code, nil
}

func (r *reader) address(c spreadsheet.Cell) (types.Address, error) {
	text, err := identifier(c)
	if err != nil || text == "" {
		return "", cmp.Or(err, errors.New("the address is missing"))
	}
	a := types.NewTpAddress(text)
	if a.Plan == types.P_ADDRESS_PLAN_E164 {
		a.Plan, err = r.numberPlan(text)
		if err != nil {
			return "", err
		}
	}
	return a.Address(r.CountryCode)
}

// numberPlan tells national numbers from international ones. Bare digits may
// be either, because a spreadsheet drops a leading + and a leading 0 alike.
func (r *reader) numberPlan(text string) (types.TpAddressPlan, error) {
	const longestNational = 10 // in most countries
	bare := strings.Map(func(c rune) rune {
		if isDigit(c) {
			return c
		}
		return -1
	}, text)
	switch {
	case strings.Contains(text, "+"), strings.HasPrefix(bare, "00"), len(bare) < 4:
	case bare[0] == '0' && r.CountryCode == "":
		return 0, fmt.Errorf("%.40q is a national number: give its country, as in --country-code 44", text)
	case bare[0] == '0', r.Numbers == "national":
		return types.P_ADDRESS_PLAN_NATIONAL, nil
	case r.Numbers == "" && (len(bare) <= longestNational || !strings.HasPrefix(bare, r.CountryCode)):
		return 0, fmt.Errorf("%.40q may or may not start with a country code: say which with --numbers international, "+
			"or --numbers national --country-code %s", text, cmp.Or(r.CountryCode, "N"))
	}
	return types.P_ADDRESS_PLAN_E164, nil
}
