package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

// A progress line tells how far a long run has got. A short run shows none.
type progress struct {
	out   io.Writer
	label string
	// On a terminal one line is redrawn; elsewhere a line is added now and then.
	redraw bool
	next   time.Time
	drawn  bool
}

func newProgress(t *terminal, label string) *progress {
	file, ok := t.err.(*os.File)
	return &progress{out: t.err, label: label, redraw: ok && term.IsTerminal(int(file.Fd())), next: time.Now().Add(time.Second)}
}

// update shows done out of total, which is 0 if it is not known.
func (p *progress) update(done, total int64) {
	if time.Now().Before(p.next) {
		return
	}
	line := fmt.Sprintf("%s: %d", p.label, done)
	if total > 0 {
		const width = 30
		filled := int(min(done, total) * width / total)
		line = fmt.Sprintf("%s [%s%s] %d%%", p.label, strings.Repeat("#", filled), strings.Repeat(".", width-filled), min(done, total)*100/total)
	}
	p.drawn = p.redraw
	if p.redraw {
		fmt.Fprint(p.out, "\r\x1b[K", line)
		p.next = time.Now().Add(100 * time.Millisecond)
		return
	}
	fmt.Fprintln(p.out, line)
	p.next = time.Now().Add(5 * time.Second)
}

// finish erases the line.
func (p *progress) finish() {
	if p.drawn {
		fmt.Fprint(p.out, "\r\x1b[K")
	}
}

// A meter is a reader that shows its progress.
type meter struct {
	io.Reader
	*progress
	read, total int64
}

func (m *meter) Read(b []byte) (int, error) {
	n, err := m.Reader.Read(b)
	m.read += int64(n)
	m.update(m.read, m.total)
	return n, err
}
