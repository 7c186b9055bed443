package app

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A connection has one goroutine that reads, one that writes, and a watchdog.
type connection struct {
	*Client
	socket *websocket.Conn
	// silence is how long a read waits for a message or a ping.
	silence    time.Duration
	maxMessage int

	reader   pack.Reader
	incoming []frame.FromServer

	writer pack.Writer
	acked  uint64
}

// open connects to the first URL and opens or resumes the session.
func (c *Client) open(ctx context.Context) (*connection, error) {
	ctx, cancel := context.WithTimeout(ctx, connectWithin)
	defer cancel()
	socket, err := c.connector.dial(ctx)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	open := op.Open{Token: c.opened.Token, Ack: c.inbox.handled, Client: c.connector.client, Attempt: c.connector.attempt}
	c.mu.Unlock()
	if c.connector.attempt > 0 {
		c.connector.attempt++
	}
	conn := &connection{Client: c, socket: socket, silence: connectWithin, acked: open.Ack}
	conn.reader.Form = frame.FormOf(socket.Subprotocol())
	conn.writer.Form = conn.reader.Form
	interrupt := context.AfterFunc(ctx, func() { _ = socket.Close() })
	frame.WriteOpen(&conn.writer, open)
	if err = conn.flush(len(conn.writer.Bytes())); err == nil {
		err = conn.read()
	}
	if !interrupt() {
		err = contextError(ctx)
	} else if err == nil && conn.maxMessage == 0 {
		err = types.ErrProtocol.Errorf("the server did not open a session")
	}
	if err != nil {
		_ = socket.Close()
		return nil, err
	}
	return conn, nil
}

// run serves the connection until it is lost, and returns why.
func (c *connection) run() (err error) {
	ctx, cancel := context.WithCancel(c.life)
	context.AfterFunc(ctx, func() { _ = c.socket.Close() })
	var (
		workers sync.WaitGroup
		frozen  error
	)
	workers.Go(func() {
		if c.send(ctx) != nil {
			// Give the reader time to get the error that the server may have sent.
			time.AfterFunc(time.Second, cancel)
		}
	})
	workers.Go(func() {
		frozen = watchdog{heard: &c.connector.heard, waiting: c.waiting, ping: func() { workers.Go(c.ping) }}.run(ctx)
		cancel()
	})
	frame.HandlePings(c.socket, c.silence)
	for err == nil {
		err = c.read()
	}
	cancel()
	workers.Wait()
	return cmp.Or(frozen, err)
}

func (c *connection) waiting() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return !c.calls.empty()
}

// ping drops its error, because the watchdog judges by what comes back. It has no
// deadline, because closing the socket ends it.
func (c *connection) ping() { _ = c.socket.WriteControl(websocket.PingMessage, nil, time.Time{}) }

// read takes in one message.
func (c *connection) read() error {
	if err := c.socket.SetReadDeadline(time.Now().Add(c.silence)); err != nil {
		return err
	}
	_, message, err := c.socket.NextReader()
	if err != nil {
		return err
	}
	buffer := c.connector.buffers.Get()
	defer c.connector.buffers.Put(buffer)
	if err := buffer.Fill(message, math.MaxInt32-1); err != nil {
		return err
	}
	c.reader.Reset(buffer.Bytes())
	defer c.reader.Reset(nil)
	// Decoding comes first, so that callers do not wait for the lock meanwhile.
	n := 0
	for ; c.reader.More(); n++ {
		if n == len(c.incoming) {
			c.incoming = append(c.incoming, frame.FromServer{})
		}
		if err = c.incoming[n].Read(&c.reader); err != nil {
			break
		}
	}
	// Callers are woken without the lock, which their next calls need.
	answered := c.take(c.incoming[:n])
	for _, pending := range answered {
		close(pending.done)
	}
	clear(answered)
	return err
}

// take hands values to the client, and returns the calls that they answer.
func (c *connection) take(values []frame.FromServer) []*call {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.calls.answered = c.calls.answered[:0]
	for i := range values {
		if opened := values[i].Opened; opened != nil {
			c.opened = *opened
			c.silence, c.maxMessage = 3*time.Duration(opened.PingInterval)*time.Millisecond, int(opened.MaxMessage)
			c.calls.resume(opened.LastCall)
		} else {
			c.accept(&values[i].Message)
		}
	}
	c.progressed()
	return c.calls.answered
}

// send writes calls and acknowledgements as they come up.
func (c *connection) send(ctx context.Context) error {
	var batch []*call
	for {
		// Let the callers that were just woken add their next calls, so that one write carries all.
		runtime.Gosched()
		c.mu.Lock()
		batch = c.calls.appendUnsent(batch[:0])
		handled, closing := c.inbox.handled, c.closing
		c.mu.Unlock()
		if handled > c.acked {
			frame.WriteAck(&c.writer, handled)
			c.acked = handled
		}
		if err := c.write(batch, closing); err != nil || closing != 0 {
			return err
		}
		clear(batch)
		select {
		case <-c.toSend:
		case <-ctx.Done():
			return nil
		}
	}
}

func (c *connection) write(batch []*call, closing closeMode) error {
	for _, pending := range batch {
		before := len(c.writer.Bytes())
		frame.WriteCall(&c.writer, pending.number, pending.request)
		if size := len(c.writer.Bytes()) - before; size > c.maxMessage {
			c.writer.Reset(c.writer.Bytes()[:before])
			c.refuse(pending, types.ErrTooLong.Errorf("the call has %d bytes, and the server takes %d", size, c.maxMessage))
		} else if before+size > min(frame.FlushAt, c.maxMessage) {
			if err := c.flush(before); err != nil {
				return err
			}
		}
	}
	err := c.flush(len(c.writer.Bytes()))
	switch {
	case err != nil:
	case closing == end:
		frame.WriteEnd(&c.writer)
		err = c.flush(len(c.writer.Bytes()))
	case closing == detach:
		err = c.socket.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseNormalClosure, ""), time.Now().Add(leaveWithin))
	}
	return err
}

// refuse fails a call that cannot be sent.
func (c *connection) refuse(pending *call, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	pending.mayBeApplied = pending.number <= c.opened.LastCall
	pending.giveUp(err)
	c.calls.take(pending.number)
	c.progressed()
}

// flush sends the first n bytes of the writer as a message. It needs no deadline,
// because the reader closes a socket that has gone silent.
func (c *connection) flush(n int) error {
	if n == 0 {
		return nil
	}
	b := c.writer.Bytes()
	err := c.socket.WriteMessage(websocket.BinaryMessage, b[:n])
	c.writer.Reset(b[:copy(b, b[n:])])
	return err
}
