package spreadsheet

import (
	"errors"
	"io"
)

// A meter counts the bytes read from a file of known size, for progress and for limits.
type meter struct {
	io.Reader
	read, size int64
	limit      int64 // Read fails once read exceeds it; 0 means no limit
}

func (m *meter) Read(p []byte) (int, error) {
	if m.limit > 0 && m.read > m.limit {
		return 0, errors.New("one cell or tag takes more than 1 MiB")
	}
	n, err := m.Reader.Read(p)
	m.read += int64(n)
	return n, err
}

// nextElement bounds what is read until it is called again. An XML decoder keeps a whole
// token in memory, and a small archive can unpack to a huge one.
func (m *meter) nextElement() { m.limit = m.read + maxRowBytes }

func (m *meter) progress() float64 { return float64(m.read) / float64(max(m.size, 1)) }
