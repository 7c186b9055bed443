package orb

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

const clientIdle = time.Minute

// errNotRun says that a request is safe to send again.
var errNotRun = errors.New("the connection closed before the request was run")

type clientConn struct {
	client  *Client
	key     connKey
	charset cdr.Charset
	ctx     context.Context
	cancel  context.CancelFunc

	dialled chan struct{} // closed once one of the next two is set
	out     *writeQueue
	dialErr error

	mu      sync.Mutex // guards what follows
	lastID  uint32
	waiting map[uint32]chan reply // nil once the connection has ended
	replies uint64                // how many have come
}

func newClientConn(c *Client, key connKey) *clientConn {
	conn := &clientConn{client: c, key: key, dialled: make(chan struct{}), waiting: map[uint32]chan reply{}}
	conn.charset, _ = key.codeSet.Charset()
	conn.ctx, conn.cancel = context.WithCancel(c.ctx)
	return conn
}

func (c *clientConn) run(dial func(context.Context) (net.Conn, error)) {
	defer c.cancel()
	conn, err := dial(c.ctx)
	if err != nil {
		c.client.forget(c)
		c.dialErr = Transient.Because(err)
		close(c.dialled)
		return
	}
	context.AfterFunc(c.ctx, func() { conn.Close() })
	c.out = newWriteQueue(conn, c.client.timeout)
	close(c.dialled)
	if err = c.read(conn); !errors.Is(err, errNotRun) {
		err = CommFailure.Maybe(err)
	}
	for _, waiter := range c.end(true) {
		waiter <- reply{err: err}
	}
	conn.Close()
	c.out.close()
}

// end stops new calls from using the connection and returns those that wait.
// Unless forced, it does so only if none waits, and otherwise returns nil.
func (c *clientConn) end(force bool) map[uint32]chan reply {
	c.mu.Lock()
	defer c.mu.Unlock()
	waiting := c.waiting
	if !force && len(waiting) > 0 {
		return nil
	}
	c.client.forget(c)
	c.waiting = nil
	return waiting
}

func (c *clientConn) read(conn net.Conn) error {
	reader := giop.NewReader(conn, c.client.maxReply)
	for {
		_ = conn.SetReadDeadline(time.Now().Add(clientIdle)) // fails only if the read will
		if err := reader.Wait(); errors.Is(err, os.ErrDeadlineExceeded) && c.end(false) == nil {
			continue
		} else if err != nil {
			return err
		}
		_ = conn.SetReadDeadline(time.Now().Add(c.client.timeout)) // likewise
		m, err := reader.Next()
		if err == nil {
			err = c.receive(m)
		}
		if err != nil {
			return err
		}
	}
}

func (c *clientConn) receive(m *giop.Message) error {
	switch m.Type {
	case giop.Reply:
	case giop.CloseConnection:
		return errNotRun
	case giop.MessageError:
		return errors.New("the peer answered with a MessageError")
	default:
		return fmt.Errorf("%w: a server sent message type %d", giop.ErrMalformed, m.Type)
	}
	r := reply{body: m.Body()}
	r.body.Charset = c.charset
	var id uint32
	id, r.status = giop.ReadReply(&r.body, m.Version)
	if r.body.Err() != nil {
		return fmt.Errorf("%w: in a reply's header, %w", giop.ErrMalformed, r.body.Err())
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.replies++
	if waiter := c.waiting[id]; waiter != nil {
		delete(c.waiting, id)
		waiter <- r
	}
	return nil
}

func (c *clientConn) call(ctx context.Context, h giop.RequestHeader, args func(*cdr.Encoder)) reply {
	select {
	case <-c.dialled:
	case <-ctx.Done():
		return reply{err: Timeout.Because(ctx.Err())}
	}
	if c.dialErr != nil {
		return reply{err: c.dialErr}
	}
	waiter := make(chan reply, 1)
	c.mu.Lock()
	if c.waiting == nil {
		c.mu.Unlock()
		return reply{err: errNotRun}
	}
	c.lastID += 2 // even IDs belong to the side that dialled
	h.ID, c.waiting[c.lastID] = c.lastID, waiter
	repliesBefore := c.replies
	c.mu.Unlock()

	e := cdr.Encoder{Buf: make([]byte, 0, 320), Charset: c.charset}
	c.out.send(h.Write(&e, c.key.version, args), nil)
	select {
	case r := <-waiter:
		return r
	case <-ctx.Done():
		c.giveUp(h.ID, repliesBefore, errors.Is(ctx.Err(), context.DeadlineExceeded))
		return reply{err: Timeout.Maybe(ctx.Err())}
	}
}

// giveUp withdraws a call. If the peer was silent for all of the call's time,
// its host may have vanished, so the connection is dropped too.
func (c *clientConn) giveUp(id uint32, repliesBefore uint64, timedOut bool) {
	c.mu.Lock()
	delete(c.waiting, id)
	silent := c.replies == repliesBefore
	c.mu.Unlock()
	if timedOut && silent {
		c.client.forget(c)
		c.cancel()
		return
	}
	var e cdr.Encoder
	giop.Begin(&e, c.key.version, giop.CancelRequest)
	e.ULong(id)
	c.out.send(giop.End(&e), nil)
}
