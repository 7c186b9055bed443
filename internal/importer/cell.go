package importer

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/phone"
)

// plain normalises a cell. It removes the quoting that keeps a spreadsheet from converting
// text ('0123, ="0123"), narrows full-width characters, writes the digits
// of any script as 0 to 9, and empties a database's NULL.
func plain(c spreadsheet.Cell) spreadsheet.Cell {
	switch text := c.Text; {
	case text == `\N`, strings.EqualFold(text, "null"):
		return spreadsheet.Cell{}
	case len(text) >= 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`):
		c.Text = text[2 : len(text)-1]
	case strings.HasPrefix(text, "'"):
		c.Text = strings.TrimSuffix(text[1:], "'")
	}
	if strings.ContainsFunc(c.Text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		c.Text = strings.Map(westernDigit, width.Fold.String(c.Text))
	}
	return c
}

// westernDigit maps a digit of any script, and the Arabic marks in numbers. It drops direction marks.
func westernDigit(r rune) rune {
	switch {
	case r == '٫':
		return '.'
	case r == '٬':
		return '\''
	case unicode.Is(unicode.Bidi_Control, r):
		return -1
	}
	if digit, ok := phone.ASCIIDigit(r); ok {
		return rune(digit)
	}
	return r
}

func digits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// absent reports whether a cell of an optional column says "nothing here".
func absent(c spreadsheet.Cell) bool {
	return c.Text == "" || len(c.Text) <= 4 && among("- – — n/a na none", strings.ToLower(c.Text))
}

// unreadable returns an error if the cell's encoding had to be guessed.
func unreadable(c spreadsheet.Cell) error {
	if c.Kind != spreadsheet.Guessed {
		return nil
	}
	return fmt.Errorf("%.40q is not UTF-8: name the file's code page, as in --encoding windows-1252", c.Text)
}
