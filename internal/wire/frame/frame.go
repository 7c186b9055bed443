// Package frame reads and writes the values of the WebSocket protocol, for the
// server and for the Go client. docs/protocol.md is their specification.
package frame

import (
	"bytes"
	"io"
	"sync"

	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

const (
	// Path and Subprotocol are those of the handshake.
	Path        = "/osa"
	Subprotocol = "parlay.v1"

	// FlushAt is the size at which a writer stops adding values to a message.
	FlushAt = 32 << 10
)

// Each value is an array that starts with its kind.
const (
	kindOpen = "open"
	kindCall = "call"
	kindAck  = "ack"
	kindEnd  = "end"

	kindOpened    = "opened"
	kindReturn    = "return"
	kindException = "exception"
	kindCallback  = "callback"
	kindEnded     = "ended"
	kindError     = "error"
)

// Opened answers an [op.Open].
type Opened struct {
	Token                  string
	LastCall, LastSequence uint64
	// MaxMessage is in bytes, and PingInterval in milliseconds.
	MaxMessage, MaxInFlight, PingInterval uint64
	Properties                            []types.TpServiceProperty
}

func begin(w *pack.Writer, kind string, fields int) {
	w.Array(1 + fields)
	w.String(kind)
}

// A Buffer holds one message. Connections borrow one while they are busy, so that an
// idle one holds none.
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
