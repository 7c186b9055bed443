package importer

import (
	"errors"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

const (
	shortestPIN = 4
	exactDigits = 15 // that a spreadsheet keeps of a number
)

// pinEvidence shows whether a column of PINs has been through a spreadsheet as numbers.
type pinEvidence struct {
	longest      int
	keepsZeros   bool // some PIN starts with 0
	long, zeroed int  // PINs longer than exactDigits, and those with only zeros beyond
}

func (e *pinEvidence) note(c spreadsheet.Cell) {
	text, err := identifier(c)
	if err != nil || !digits(text) {
		return
	}
	e.longest = max(e.longest, len(text))
	e.keepsZeros = e.keepsZeros || text[0] == '0' && len(text) >= shortestPIN
	if len(text) > exactDigits {
		e.long++
		if strings.Trim(text[exactDigits:], "0") == "" {
			e.zeroed++
		}
	}
}

// pin reads a PIN that is expected to have at least so many digits. No message repeats a PIN.
func (r *reader) pin(c spreadsheet.Cell, expected int) (string, error) {
	if absent(c) {
		return "", nil
	}
	text, err := identifier(c)
	const tooManyForChance = 6
	switch seen := &r.seen.pins; {
	case c.Kind == spreadsheet.Guessed:
		return "", errors.New("the PIN is not UTF-8: name the file's code page, as in --encoding windows-1252")
	case err != nil, strings.HasPrefix(text, "#"),
		len(text) > exactDigits && seen.long >= tooManyForChance && seen.zeroed == seen.long:
		return "", errors.New("a spreadsheet has taken this PIN for a number and digits are lost: export it again, with the column formatted as text")
	case !digits(text):
		return text, nil
	case r.PINDigits > 0:
		return strings.Repeat("0", max(0, r.PINDigits-len(text))) + text, nil
	case len(text) < expected && !seen.keepsZeros:
		return "", fmt.Errorf("the PIN has %d digits, so it may have lost leading zeros: restore them with --pin-digits %d, "+
			"or take PINs as they stand with --pin-digits 1", len(text), expected)
	}
	return text, nil
}
