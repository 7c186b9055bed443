package main

import (
	"io"
	"time"

	"github.com/osa-am/parlay/internal/csvfile"
)

// A csvFile is written a page at a time, in the form that the imports read.
type csvFile struct {
	out     io.Writer
	pending []byte
}

func newCSV(out io.Writer, header string) *csvFile {
	return &csvFile{out: out, pending: []byte(header + "\n")}
}

func (f *csvFile) row(cells ...string) { f.pending = csvfile.AppendRow(f.pending, cells...) }

func (f *csvFile) flush() error {
	_, err := f.out.Write(f.pending)
	f.pending = f.pending[:0]
	return err
}

func expiryCell(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}
