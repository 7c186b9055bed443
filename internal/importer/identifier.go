package importer

import (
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
	withZeros  = regexp.MustCompile(`^(\+?[\d,]+)[.,]0{1,2}$`)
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
