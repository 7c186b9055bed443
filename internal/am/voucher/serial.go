package voucher

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/osa-am/parlay/internal/phone"
	"github.com/osa-am/parlay/types"
)

// Lengths of a code and of a supplier's serial, without their separators.
const (
	minCode   = 6
	MaxCode   = 32
	maxSerial = 64
)

// Ungroup removes the spaces and dashes that set the digits on a card apart. It is how a PIN
// is spelt before it is hashed.
func Ungroup(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) {
			return -1
		}
		return r
	}, text)
}

// Normalize spells a code or a serial in capitals and ASCII digits, without separators.
func Normalize(text string) string {
	return strings.Map(func(r rune) rune {
		if digit, ok := phone.ASCIIDigit(r); ok {
			return rune(digit)
		}
		if strings.ContainsRune("._/", r) || unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, Ungroup(width.Fold.String(text)))
}

// ParseSerial reads a voucher's ID as it is printed. It returns 0 if no voucher can have it.
func ParseSerial(text string) int32 {
	id, err := strconv.ParseUint(Normalize(text), 10, 31)
	if err != nil || strings.HasPrefix(text, "-") {
		return 0
	}
	return int32(id)
}

// CheckCode refuses what cannot be a code. The error does not repeat it.
func CheckCode(code string) error {
	code = Normalize(code)
	length := utf8.RuneCountInString(code)
	if length < minCode || length > MaxCode || !isAlphanumeric(code) {
		return types.ErrInvalidArgument.Errorf("a code has %d to %d letters and digits, and between them only spaces and - . _ /", minCode, MaxCode)
	}
	return nil
}

// CheckSupplierSerial refuses what cannot be kept as a supplier's serial: one that reads as an
// ID, as a range, or as a formula in a spreadsheet.
func CheckSupplierSerial(serial string) error {
	first, _ := utf8.DecodeRuneInString(serial)
	plain := Normalize(serial)
	wellFormed := len(serial) <= maxSerial && isAlphanumeric(string(first)+plain) && !strings.ContainsFunc(serial, unicode.IsControl)
	if !wellFormed || strings.Contains(serial, RangeMark) || strings.Trim(plain, "0") == "" || ParseSerial(serial) != 0 {
		return types.ErrInvalidArgument.Errorf("%.64q is not a serial: that is a number above 0, or up to %d letters and digits with spaces and - . _ /", serial, maxSerial)
	}
	return nil
}

func isAlphanumeric(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
