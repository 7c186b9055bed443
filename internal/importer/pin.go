package importer

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

const (
	shortestPIN = 4
	exactDigits = 15 // that a spreadsheet keeps of a number
)

var errLostDigits = errors.New("a spreadsheet has taken this for a number and digits are lost: export it again, with the column formatted as text")

// notUTF8 is [unreadable] for a secret, which it does not repeat.
func notUTF8(c spreadsheet.Cell) error {
	if c.Kind != spreadsheet.Guessed {
		return nil
	}
	return errors.New("the PIN is not UTF-8: name the file's code page, as in --encoding windows-1252")
}

// pinEvidence shows whether a column of PINs or codes has been masked, or has been through a
// spreadsheet as numbers.
type pinEvidence struct {
	all, crossed int // PINs, and those with XXXX in them
	longest      int
	keepsZeros   bool // some PIN starts with 0
	long, zeroed int  // PINs longer than exactDigits, and those with only zeros beyond
}

func (e *pinEvidence) note(c spreadsheet.Cell) {
	text, err := identifier(c)
	if err != nil || absent(c) {
		return
	}
	e.all++
	if isCrossed(text) {
		e.crossed++
	}
	if !digits(text) {
		return
	}
	e.longest = max(e.longest, len(text))
	e.keepsZeros = e.keepsZeros || text[0] == '0' && len(text) >= shortestPIN
	if len(text) > exactDigits {
		e.long++
	}
	if endsInZeros(text) {
		e.zeroed++
	}
}

func isCrossed(text string) bool { return strings.Contains(strings.ToUpper(text), "XXXX") }

// endsInZeros reports whether a PIN is what a spreadsheet leaves of a long number.
func endsInZeros(text string) bool {
	return len(text) > exactDigits && digits(text) && strings.Trim(text[exactDigits:], "0") == ""
}

// isRounded reports whether a PIN ends in zeros, and the file has too many of those for chance.
// One long PIN in ten ends in a zero anyway.
func (e *pinEvidence) isRounded(text string) bool {
	zeros := e.zeroed * (len(text) - exactDigits)
	inAll := e.zeroed == e.long && zeros >= 3
	inMost := 2*e.zeroed > e.long && zeros >= 6
	return endsInZeros(text) && (inAll || inMost)
}

// mask matches what reports print instead of a secret, or of a part of it.
var mask = regexp.MustCompile(`(?i)[*•●·∙#?_.×█]{2}|…|^\*$|^[\d -]*xxx[x\d -]*$|^\W*(hidden|masked|redacted|encrypted|secret)\W*$|^\$\w+\$`)

// isMasked takes XXXX among other letters for a mask only if most PINs have it: in a million random codes, some do.
func (e *pinEvidence) isMasked(text string) bool {
	return !digits(text) && mask.MatchString(text) || isCrossed(text) && 2*e.crossed > e.all
}

// pin reads a PIN or a code that is expected to have at least so many digits. No message repeats it.
func (r *reader) pin(c spreadsheet.Cell, expected int) (string, error) {
	if absent(c) {
		return "", nil
	}
	seen := &r.seen.pins
	text, err := identifier(c)
	switch {
	case c.Kind == spreadsheet.Guessed:
		return "", notUTF8(c)
	case err != nil, strings.HasPrefix(text, "#"), len(text) > exactDigits && strings.HasPrefix(c.Text, text+"."),
		seen.isRounded(text):
		return "", errLostDigits
	case endsInZeros(text) && seen.zeroed == seen.long && r.PINDigits == 0:
		return "", fmt.Errorf("%w; only if the card itself ends in 0, add --pin-digits %d", errLostDigits, len(text))
	case seen.isMasked(text):
		return "", errors.New("this is masked, so it could never be entered: ask for an export in the clear")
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
