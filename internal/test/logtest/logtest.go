// Package logtest lets a test read a log while a server is still writing it.
package logtest

import (
	"strings"
	"sync"
)

// A Buffer collects what is written to it. It is safe for concurrent use.
type Buffer struct {
	mu   sync.Mutex // guards text
	text strings.Builder
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// Contains reports whether text has been written.
func (b *Buffer) Contains(text string) bool { return strings.Contains(b.String(), text) }
