package importer

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// money reads an amount in the currency code. The code is empty if the row's currency was refused.
func (r *reader) money(c spreadsheet.Cell, code string) (types.Amount, error) {
	return r.moneyIn(c, code, cmp.Or(r.Unit, r.stated.unit))
}

func (r *reader) threshold(c spreadsheet.Cell, code string) (types.Amount, error) {
	return r.moneyIn(c, code, cmp.Or(r.stated.lowUnit, r.Unit, r.stated.unit))
}

// moneyIn reads an amount that is counted in unit, unless the cell names a minor unit itself.
func (r *reader) moneyIn(c spreadsheet.Cell, code, unit string) (types.Amount, error) {
	n, ok := splitNumber(c.Text)
	sign, minor := splitUnit(n.unit)
	switch {
	case c.Text == "":
		return 0, errors.New("the amount is missing: write 0 for none")
	case c.Kind == spreadsheet.Date:
		return 0, fmt.Errorf("the spreadsheet has turned this amount into the date %s: type it again", c.Text)
	case accountingZero(c.Text):
		return 0, nil
	case !ok || len(c.Text) > 64 || sign != "" && !isCurrency(sign):
		return 0, cmp.Or(unreadable(c), notAnAmount(c))
	case sign != "" && code != "" && !denotes(sign, code):
		return 0, cmp.Or(unreadable(c), fmt.Errorf("%q is not in the row's currency, %s", c.Text, code))
	}
	text, err := r.settleMark(c, n, code)
	if err != nil {
		return 0, err
	}
	if n.exponent != "" && losesDigits(text, n.exponent) {
		return 0, errRounded(c.Text)
	}
	value, err := exact(text + n.exponent)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q: %w", c.Text, err)
	case n.negative && value != 0:
		return 0, fmt.Errorf("%q is negative, and a prepaid balance never is", c.Text)
	case unit == "" && minor == "" && value != 0 && isFixedWidth(c):
		return 0, fmt.Errorf("%q is padded with zeros, and such a field often leaves out its decimal mark: say what 1 is worth with %s", c.Text, unitAdvice)
	case minor == "" && r.Unit == "" && unit != "" && unit != "major" && (sign != "" || value%types.Unit != 0):
		return 0, fmt.Errorf("the file says %q, but %q does not look like a count of those: say which is right with %s", unit, c.Text, unitAdvice)
	}
	unit = cmp.Or(minor, unit)
	if err := r.checkLabel(c, code, unit); err != nil {
		return 0, err
	}
	return inMajorUnits(value, unit, code)
}

// isFixedWidth matches 000000001250 and +0001250.
func isFixedWidth(c spreadsheet.Cell) bool {
	text := strings.TrimPrefix(c.Text, "+")
	return c.Kind != spreadsheet.Number && len(text) >= 6 && text[0] == '0' && digits(text)
}

func notAnAmount(c spreadsheet.Cell) error { return fmt.Errorf("%.40q is not an amount", c.Text) }

// accountingZero matches the dash that accounting formats print for zero.
func accountingZero(text string) bool {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) }) == "-"
}

// settleMark decides which of point and comma is the decimal mark.
func (r *reader) settleMark(c spreadsheet.Cell, n number, code string) (string, error) {
	point, withPoint := n.read('.')
	comma, withComma := n.read(',')
	switch {
	case c.Kind == spreadsheet.Number:
		return n.body, nil
	case !withPoint && !withComma:
		return "", notAnAmount(c)
	case r.Decimal == "point" && !withPoint, r.Decimal == "comma" && !withComma:
		return "", fmt.Errorf("%q does not fit --decimal %s", c.Text, r.Decimal)
	case r.Decimal == "comma", !withPoint:
		return comma, nil
	case r.Decimal == "point", !withComma, point == comma:
		return point, nil
	case r.seen.comma && !r.seen.point:
		return comma, nil
	case !r.seen.comma && (r.seen.point || r.impliesPoint(n, code)):
		return point, nil
	}
	return "", fmt.Errorf("%q could be %s or %s: say which with --decimal point or --decimal comma", c.Text, point, comma)
}

// impliesPoint reports whether 1.234 has three decimals for certain. It has in a comma-separated
// file whose currency has three decimals, and in a file that parlay wrote.
func (r *reader) impliesPoint(n number, code string) bool {
	return r.separator == ',' && strings.Contains(n.body, ".") &&
		(decimals(code) == 3 || among(AccountHeader+" "+VoucherHeader, strings.Join(r.header.Texts(), ",")))
}

// losesDigits reports whether scientific notation stops short of the units, as 4.477E+11 does.
func losesDigits(mantissa, exponent string) bool {
	_, fraction, _ := strings.Cut(mantissa, ".")
	power, err := strconv.Atoi(exponent[1:])
	return err == nil && power > len(fraction)
}

func errRounded(text string) error {
	return fmt.Errorf("a spreadsheet has rounded this to %s and digits are lost: export it again, with the column formatted as text", text)
}

// exact converts a number without rounding, except to remove the error of binary
// floating point, which makes 0.1 + 0.2 print as 0.30000000000000004.
func exact(text string) (types.Amount, error) {
	value, err := types.ParseAmount(text)
	if err == nil {
		return value, nil
	}
	d, syntax := decimal.NewFromString(text)
	if syntax != nil || d.NumDigits() < 13 || d.Exponent() > -6 || d.Exponent() < -40 {
		return 0, err
	}
	tolerance := decimal.Max(decimal.New(1, -10), d.Shift(-15))
	if near := d.Round(4); near.Sub(d).Abs().LessThanOrEqual(tolerance) {
		return types.AmountOf(near)
	}
	return 0, err
}
