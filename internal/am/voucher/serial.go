package voucher

import (
	"strconv"
	"strings"
	"unicode"
)

// Ungroup removes the spaces and dashes that set the digits on a card apart.
func Ungroup(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) {
			return -1
		}
		return r
	}, text)
}

// ParseSerial reads a voucher's ID as it is printed. It returns 0 if no voucher can have it.
func ParseSerial(text string) int32 {
	id, err := strconv.ParseUint(Ungroup(text), 10, 31)
	if err != nil || strings.HasPrefix(text, "-") {
		return 0
	}
	return int32(id)
}
