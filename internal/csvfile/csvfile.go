// Package csvfile writes CSV that is safe to open in a spreadsheet.
package csvfile

import "strings"

// AppendRow appends a line. It quotes more than encoding/csv would: a spreadsheet that splits
// at semicolons would otherwise find a formula in the address sip:a;=1+1@example.com.
func AppendRow(b []byte, cells ...string) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, ',')
		}
		if needsQuotes(cell) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		b = append(b, cell...)
	}
	return append(b, '\n')
}

func needsQuotes(cell string) bool {
	for _, c := range []byte(cell) {
		switch c {
		case '"', ',', ';', '|', ' ', '\t', '\r', '\n':
			return true
		}
	}
	return false
}

// Text returns a user's text as a cell that cannot become a formula. It puts an apostrophe
// before a sign that could start one: at the start, and wherever a spreadsheet that expects
// another separator would start a cell.
func Text(text string) string {
	var (
		guarded strings.Builder
		copied  int
	)
	starting := true
	for i, r := range text {
		switch r {
		case '=', '+', '-', '@', '＝', '＋', '－', '＠':
			if starting {
				guarded.WriteString(text[copied:i] + "'")
				copied = i
			}
			starting = false
		case ';', '\t', '\r', '\n':
			starting = true
		case ' ', '"', 0: // a spreadsheet may drop these
		default:
			starting = false
		}
	}
	if guarded.Len() == 0 {
		return text
	}
	return guarded.String() + text[copied:]
}
