package main

import (
	"io"
	"strings"
	"time"
)

// A csvFile is written a page at a time, in the form that the imports read.
type csvFile struct {
	out     io.Writer
	pending strings.Builder
}

func newCSV(out io.Writer, header string) *csvFile {
	f := &csvFile{out: out}
	f.pending.WriteString(header + "\n")
	return f
}

// row quotes more than encoding/csv would. A spreadsheet that splits at semicolons would
// otherwise find a formula in the address sip:a;=1+1@example.com.
func (f *csvFile) row(cells ...string) {
	for i, cell := range cells {
		if strings.ContainsAny(cell, "\",;| \t\r\n") {
			cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	f.pending.WriteString(strings.Join(cells, ",") + "\n")
}

func (f *csvFile) flush() error {
	defer f.pending.Reset()
	_, err := io.WriteString(f.out, f.pending.String())
	return err
}

func expiryCell(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}
