package ws

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// send writes the session's messages, and pings, until either fails.
func (c *connection) send(ctx context.Context) error {
	defer c.keepPinging()()
	deliver := func(m *op.Message) error {
		frame.WriteMessage(c.compose(), m)
		if len(c.writer.Bytes()) >= frame.FlushAt {
			return c.flush()
		}
		return nil
	}
	for {
		if err := c.flush(); err != nil {
			return err
		}
		if err := c.session.Receive(ctx, deliver); err != nil {
			return err
		}
	}
}

func (c *connection) keepPinging() (stop func()) {
	var (
		mu      sync.Mutex // guards the other two
		timer   *time.Timer
		stopped bool
	)
	mu.Lock()
	defer mu.Unlock()
	timer = time.AfterFunc(c.limits.Ping, func() {
		// The error is dropped, because the next read or write will fail too.
		_ = c.socket.WriteControl(websocket.PingMessage, nil, time.Now().Add(2*c.limits.Ping))
		mu.Lock()
		defer mu.Unlock()
		if !stopped {
			timer.Reset(c.limits.Ping)
		}
	})
	return func() {
		mu.Lock()
		defer mu.Unlock()
		stopped = true
		timer.Stop()
	}
}

// compose returns the writer of the next message, and borrows a buffer for it.
func (c *connection) compose() *pack.Writer {
	if c.outgoing == nil {
		c.outgoing = c.buffers.Get()
		c.outgoing.Grow(2 * frame.FlushAt)
		c.writer.Reset(c.outgoing.AvailableBuffer())
	}
	return &c.writer
}

func (c *connection) flush() error {
	if c.outgoing == nil {
		return nil
	}
	err := c.write(c.writer.Bytes())
	c.writer.Reset(nil)
	c.buffers.Put(c.outgoing)
	c.outgoing = nil
	return err
}

// write sends one message. A large one goes in pieces, each with its own deadline and
// with room for pings between them, so that it gets through a slow link.
func (c *connection) write(message []byte) error {
	const piece = 2 * frame.FlushAt
	renew := func() error { return c.socket.SetWriteDeadline(time.Now().Add(2 * c.limits.Ping)) }
	if len(message) <= piece {
		return cmp.Or(renew(), c.socket.WriteMessage(websocket.BinaryMessage, message))
	}
	w, err := c.socket.NextWriter(websocket.BinaryMessage)
	for ; err == nil && len(message) > 0; message = message[min(piece, len(message)):] {
		err = renew()
		if err == nil {
			_, err = w.Write(message[:min(piece, len(message))])
		}
	}
	if err != nil {
		return err
	}
	return w.Close()
}

// sendClose tells the client why the connection ends, if it is still listening.
func (c *connection) sendClose(err error) {
	reason, text := explain(err)
	code := websocket.ClosePolicyViolation
	switch {
	case reason == types.ErrUnknownSession && c.ending.Load():
		frame.WriteEnded(c.compose())
		code, reason = websocket.CloseNormalClosure, ""
	case reason == types.ErrUnavailable:
		if errors.Is(err, store.ErrDamaged) {
			c.log.Error("delivering to a session", "error", err)
		}
		frame.WriteError(c.compose(), reason, text)
		code = websocket.CloseGoingAway
	default:
		frame.WriteError(c.compose(), reason, text)
	}
	if c.flush() == nil {
		_ = c.socket.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, string(reason)), time.Now().Add(linger))
	}
}
