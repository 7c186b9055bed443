package frame

import (
	"bytes"
	"io"
	"sync"

	"github.com/osa-am/parlay/types"
)

// A Buffer has room for one message. A connection borrows one only while it reads or
// writes, so that idle connections take little memory.
type Buffer struct{ bytes.Buffer }

// Buffers is a pool of them. Its zero value is ready.
type Buffers struct{ pool sync.Pool }

// Get returns an empty buffer.
func (p *Buffers) Get() *Buffer {
	if b, ok := p.pool.Get().(*Buffer); ok {
		return b
	}
	return new(Buffer)
}

// Put takes a buffer back, unless a rare message has made it huge.
func (p *Buffers) Put(b *Buffer) {
	b.Reset()
	if b.Cap() <= 8*FlushAt {
		p.pool.Put(b)
	}
}

// Fill reads a message of at most limit bytes.
func (b *Buffer) Fill(r io.Reader, limit int) error {
	if _, err := b.ReadFrom(io.LimitReader(r, int64(limit)+1)); err != nil {
		return err
	}
	if b.Len() > limit {
		return types.ErrTooLong.Errorf("a message can have %d bytes; send fewer calls in each", limit)
	}
	return nil
}
