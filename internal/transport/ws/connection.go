package ws

import (
	"context"
	"errors"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// linger is how long the server keeps reading after it has sent its last message. Closing
// a socket with unread bytes would reset it, and the client could lose that message.
const linger = time.Second

// A connection has one goroutine that reads and one that writes.
type connection struct {
	*Server
	socket  *websocket.Conn
	session *am.Attachment
	// ending says that the client has sent "end".
	ending atomic.Bool

	reader   pack.Reader
	incoming frame.FromClient

	writer pack.Writer
	// outgoing backs the writer while there is something to send.
	outgoing *frame.Buffer
}

func (s *Server) newConnection(socket *websocket.Conn) *connection {
	form := frame.FormOf(socket.Subprotocol())
	return &connection{Server: s, socket: socket, reader: pack.Reader{Form: form}, writer: pack.Writer{Form: form}}
}

func (s *Server) serveSession(ctx context.Context, socket *websocket.Conn, application string) {
	c := s.newConnection(socket)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := c.open(ctx, application); err != nil {
		c.sendClose(err)
		_ = socket.SetReadDeadline(time.Now().Add(linger)) // it fails only if the reads will
		c.discard()
		return
	}
	defer c.session.Detach()
	defer context.AfterFunc(s.stopping, func() { c.session.Drain(errShutdown()) })()
	var sender sync.WaitGroup
	defer sender.Wait()
	sender.Go(func() {
		c.sendClose(c.send(ctx))
		cancel()
		// A deadline would not do, because the reader keeps moving it.
		time.AfterFunc(linger, func() { _ = socket.Close() })
	})
	err := c.receive(ctx)
	_, explained := errors.AsType[types.Reason](err)
	if explained {
		c.log.Warn("closing a connection", "application", application, "from", socket.RemoteAddr().String(), "error", err)
		c.session.Drain(err)
	}
	// After a timeout nothing more can be read, but the sender still has to say why.
	c.discard()
	if explained {
		select {
		case <-ctx.Done():
		case <-time.After(linger):
		}
	}
	cancel()
	_ = socket.Close() // to free the sender from a write
}

func (c *connection) open(ctx context.Context, application string) (err error) {
	// A client that has not opened yet has no session to wait for.
	interrupt := context.AfterFunc(c.stopping, func() { _ = c.socket.Close() })
	err = c.read(c.limits.Ping)
	interrupt()
	if err != nil {
		return err
	}
	open := c.incoming.Open
	if open == nil {
		return types.ErrProtocol.Errorf(`the first value must be "open"`)
	}
	service := c.framework.Service()
	c.session, err = service.Attach(ctx, application, *open)
	if err != nil {
		return err
	}
	c.session.Packed = c.writer.Form == pack.Compact
	frame.WriteOpened(c.compose(), &frame.Opened{
		Token: c.session.Token, LastCall: c.session.LastCall, LastSequence: c.session.LastSequence, Properties: c.session.Properties,
		MaxMessage: uint64(c.limits.Message), MaxInFlight: uint64(service.Config().Limits.InFlight), PingInterval: uint64(c.limits.Ping.Milliseconds()),
		Interfaces: op.Interfaces(),
	})
	c.incoming.Open = nil
	return nil
}

// receive submits what the client sends, starting with the rest of its first message.
func (c *connection) receive(ctx context.Context) error {
	silence := 3 * c.limits.Ping
	frame.HandlePings(c.socket, silence)
	for c.stopping.Err() == nil {
		m := &c.incoming
		if m.Open != nil {
			return types.ErrProtocol.Errorf("the connection has a session already")
		}
		if err := c.session.Submit(ctx, m.Ack, m.Requests); err != nil {
			return err
		}
		if m.End {
			c.ending.Store(true)
			c.session.End()
			break
		}
		// Free the calls, and a large slice, so that an idle connection takes little memory.
		clear(m.Requests)
		if cap(m.Requests) > 256 {
			m.Requests = nil
		}
		if err := c.read(silence); err != nil {
			return err
		}
	}
	return nil
}

// read reads the next message into c.incoming.
func (c *connection) read(within time.Duration) error {
	return c.readWith(within, func(r *pack.Reader) error { return c.incoming.Read(r, c.limits.Nesting) })
}

func (c *connection) readWith(within time.Duration, decode func(*pack.Reader) error) error {
	if err := c.socket.SetReadDeadline(time.Now().Add(within)); err != nil {
		return err
	}
	kind, message, err := c.socket.NextReader()
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		// This is no protocol error, because a client that was only paused may resume.
		return types.ErrUnavailable.Errorf("nothing came from the client for %s", within)
	}
	if err != nil {
		return err
	}
	if kind != websocket.BinaryMessage {
		return types.ErrProtocol.Errorf("send MessagePack in binary messages, not text")
	}
	buffer := c.buffers.Get()
	defer c.buffers.Put(buffer)
	if err := buffer.Fill(message, c.limits.Message); err != nil {
		return err
	}
	c.reader.Reset(buffer.Bytes())
	defer c.reader.Reset(nil)
	return decode(&c.reader)
}

// discard reads until the socket is closed or has failed.
func (c *connection) discard() {
	for {
		if _, _, err := c.socket.NextReader(); err != nil {
			return
		}
	}
}
