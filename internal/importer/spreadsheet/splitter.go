package spreadsheet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
)

const maxRowBytes = 1 << 20

// splitter cuts separated text into rows. It replaces encoding/csv, which
// either refuses ordinary files (a quote inside a name, a space after a closing
// quote, old Mac line ends) or, with LazyQuotes, lets one unclosed quote
// swallow the rest of the file in silence.
type splitter struct {
	*meter
	lines     *bufio.Scanner
	separator byte
	line      int
	unended   bool
}

func newSplitter(raw *meter, enc encoding.Encoding, separator byte) *splitter {
	s := &splitter{meter: raw, lines: bufio.NewScanner(enc.NewDecoder().Reader(raw)), separator: separator}
	s.lines.Buffer(make([]byte, 64<<10), maxRowBytes)
	s.lines.Split(s.cutLine)
	return s
}

// cutLine ends a line at LF, CR LF or CR.
func (s *splitter) cutLine(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		s.unended = true
		return len(data), data, nil
	case end < 0, data[end] == '\r' && end == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func (s *splitter) nextLine() (string, error) {
	if s.lines.Scan() {
		s.line++
		return strings.TrimPrefix(s.lines.Text(), "\ufeff"), nil
	}
	switch err := s.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return "", fmt.Errorf("line %d is longer than 1 MiB: this does not look like a table", s.line+1)
	case err != nil:
		return "", err
	}
	return "", io.EOF
}

func (s *splitter) next() (Row, error) {
	for {
		rest, err := s.nextLine()
		if err != nil {
			return Row{}, err
		}
		row := Row{Line: s.line, Cells: make([]Cell, 0, strings.Count(rest, string(s.separator))+1)}
		for more := true; more; {
			var field string
			field, rest, more, err = s.field(rest)
			if err != nil {
				return Row{}, err
			}
			row.Cells = append(row.Cells, textCell(field))
		}
		if !blank(row.Cells) {
			row.Unended = s.unended
			return row, nil
		}
	}
}

// field cuts the first field off a line; more says whether another follows.
func (s *splitter) field(line string) (field, rest string, more bool, err error) {
	start := s.line
	inside, isQuoted := strings.CutPrefix(strings.TrimLeft(line, " "), `"`)
	if isQuoted {
		field, line, err = s.unquote(inside)
		if err != nil {
			return "", "", false, err
		}
	}
	tail, rest, more := strings.Cut(line, string(s.separator))
	if s.line > start && strings.TrimSpace(tail) != "" {
		// The quote that seemed to close this field opens one of a later row.
		return "", "", false, unclosedQuote(start)
	}
	return field + tail, rest, more, nil
}

// unquote reads up to the closing quote, over as many lines as it takes.
func (s *splitter) unquote(line string) (field, rest string, err error) {
	start := s.line
	var text strings.Builder
	for text.Len() < maxRowBytes {
		part, after, found := strings.Cut(line, `"`)
		text.WriteString(part)
		switch {
		case found && strings.HasPrefix(after, `"`):
			text.WriteByte('"')
			line = after[1:]
		case found:
			return text.String(), after, nil
		default:
			text.WriteByte('\n')
			line, err = s.nextLine()
			if errors.Is(err, io.EOF) {
				return "", "", unclosedQuote(start)
			} else if err != nil {
				return "", "", err
			}
		}
	}
	return "", "", unclosedQuote(start)
}

func unclosedQuote(line int) error {
	return fmt.Errorf(`line %d: a field opens with a quote (") that is never closed`, line)
}
