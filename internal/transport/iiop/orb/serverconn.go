package orb

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

const (
	// leastCost is what even the smallest request takes from the budget.
	leastCost = 512
	// unauthenticatedRequests is how many requests an unauthenticated connection may have running.
	unauthenticatedRequests = 8
	// linger is how long a closing connection waits for the peer to hang up.
	linger = time.Second
)

var errClosing = errors.New("the server is done with the connection")

type serverConn struct {
	server        *Server
	conn          net.Conn
	remote, local netip.AddrPort
	out           *writeQueue
	opened        time.Time

	// budget has the bytes that unanswered requests may occupy. While it is spent
	// nothing is read, which slows this client and no other.
	budget        *semaphore.Weighted
	budgetSize    int64
	unanswered    atomic.Int32
	authenticated atomic.Bool
	stopping      atomic.Bool

	ctx    context.Context // of its requests; ends with abort
	cancel context.CancelFunc

	// The reading goroutine owns these.
	version giop.Version // of the latest message
	codeSet giop.CodeSet // the first that the client named
}

func newServerConn(s *Server, conn net.Conn) *serverConn {
	c := &serverConn{
		server: s, conn: conn, remote: addrPort(conn.RemoteAddr()), local: addrPort(conn.LocalAddr()),
		out: newWriteQueue(conn, s.limits.Timeout), opened: time.Now(), budgetSize: 2 * int64(s.limits.Message),
	}
	c.budget = semaphore.NewWeighted(c.budgetSize)
	c.ctx, c.cancel = context.WithCancel(context.Background())
	return c
}

func addrPort(addr net.Addr) netip.AddrPort {
	tcp, _ := addr.(*net.TCPAddr)
	ap := tcp.AddrPort()
	return netip.AddrPortFrom(ap.Addr().Unmap(), ap.Port())
}

func (c *serverConn) stop() {
	c.stopping.Store(true)
	c.readBy(time.Now())
}

func (c *serverConn) abort() {
	c.cancel()
	c.conn.Close()
}

// readBy sets the deadline of reads, which stop overrides. It reports whether
// the connection goes on.
func (c *serverConn) readBy(deadline time.Time) bool {
	return c.conn.SetReadDeadline(deadline) == nil && !c.stopping.Load()
}

func (c *serverConn) serve() {
	defer c.abort()
	err := c.read()
	_ = c.budget.Acquire(context.Background(), c.budgetSize) // waits for every reply; cannot fail
	switch {
	case errors.Is(err, giop.ErrMalformed):
		c.server.log.Info("closed an IIOP connection", "from", c.remote, "error", err)
		c.out.send(giop.Bare(c.version, giop.MessageError), nil)
	case errors.Is(err, errClosing) || errors.Is(err, os.ErrDeadlineExceeded):
		c.out.send(giop.Bare(c.version, giop.CloseConnection), nil)
	}
	c.out.close()
	// Closing with input unread would reset the connection, and the client
	// might never see the last message.
	if half, ok := c.conn.(interface{ CloseWrite() error }); ok && half.CloseWrite() == nil {
		c.readBy(time.Now().Add(linger))
		_, _ = io.Copy(io.Discard, c.conn) // ends in an error or not; either will do
	}
}

func (c *serverConn) read() error {
	reader := giop.NewReader(c.conn, c.server.limits.Message)
	for {
		if err := c.await(reader); err != nil {
			return err
		}
		if !c.readBy(time.Now().Add(c.server.limits.Timeout)) {
			return errClosing
		}
		m, err := reader.Next()
		if err != nil {
			return err
		}
		c.version = m.Version
		switch m.Type {
		case giop.Request, giop.LocateRequest:
			err = c.start(m)
		case giop.CancelRequest:
			// Cancelling is optional in GIOP. Money may be moving already, so the request runs on.
		case giop.CloseConnection, giop.MessageError:
			err = io.EOF
		default:
			err = fmt.Errorf("%w: a client sent message type %d", giop.ErrMalformed, m.Type)
		}
		if err != nil {
			return err
		}
	}
}

// await waits for the next message: until the idle limit on an authenticated connection,
// and until Timeout after it was opened on any other.
func (c *serverConn) await(reader *giop.Reader) error {
	for {
		wait, authenticated := c.server.limits.Idle, c.authenticated.Load()
		if !authenticated {
			wait = min(wait, c.server.limits.Timeout-time.Since(c.opened))
		}
		if wait <= 0 || !c.readBy(time.Now().Add(wait)) {
			return errClosing
		}
		err := reader.Wait()
		idle := authenticated && c.unanswered.Load() == 0
		if idle || !errors.Is(err, os.ErrDeadlineExceeded) {
			return err
		}
	}
}

// start reads a request's header and hands the rest to a goroutine.
func (c *serverConn) start(m *giop.Message) error {
	r := &Request{In: m.Body(), Remote: c.remote, Local: c.local, conn: c}
	h := giop.ReadRequest(&r.In, m)
	if err := r.In.Err(); err != nil {
		return fmt.Errorf("%w: in a request's header, %w", giop.ErrMalformed, err)
	}
	if _, supported := h.CodeSet.Charset(); supported && m.Version > giop.V10 {
		if c.codeSet == 0 {
			c.codeSet = h.CodeSet
		}
		h.CodeSet = c.codeSet
	}
	cost := max(int64(len(m.Bytes)), leastCost)
	if !c.authenticated.Load() {
		cost = max(cost, c.budgetSize/unauthenticatedRequests)
	}
	cost = min(cost, c.budgetSize)
	if err := c.budget.Acquire(c.ctx, cost); err != nil {
		return err
	}
	c.unanswered.Add(1)
	answered := func() {
		for _, f := range r.afterReply {
			f()
		}
		c.unanswered.Add(-1)
		c.budget.Release(cost)
	}
	go func() { c.out.send(c.answer(m, h, r), answered) }()
	return nil
}

// answer runs a request and returns its reply, or nil if none is wanted.
func (c *serverConn) answer(m *giop.Message, h giop.RequestHeader, r *Request) []byte {
	r.Operation = h.Operation
	ctx := context.WithValue(c.ctx, requestKey{}, r)
	servant, err := c.server.locate(ctx, h.Key)
	charset, supported := h.CodeSet.Charset()
	r.In.Charset = charset
	r.Out = cdr.Encoder{Buf: make([]byte, 0, 64), Little: m.Little, Charset: charset}
	if m.Type == giop.LocateRequest {
		giop.WriteLocateReply(&r.Out, m.Version, h.ID, !errors.Is(err, ObjectNotExist))
		return r.Out.Buf
	}
	if !supported {
		err = CodeSetIncompatible.Because(fmt.Errorf("code set %#08x is neither Latin-1 nor UTF-8", h.CodeSet))
	}
	giop.BeginReply(&r.Out, m.Version, h.ID, giop.NoException)
	if err = dispatch(ctx, servant, err, r); err != nil {
		c.logFailure(h.Operation, writeException(&r.Out, m.Version, h.ID, err))
	}
	if h.Oneway {
		return nil
	}
	return giop.End(&r.Out)
}

// logFailure keeps the cause of a system exception, which the caller cannot see.
func (c *serverConn) logFailure(operation string, e *SystemException) {
	if e == nil {
		return
	}
	log := c.server.log.Debug
	if e.Completed == CompletedMaybe {
		log = c.server.log.Error
	} else if c.authenticated.Load() {
		log = c.server.log.Info
	}
	log("an IIOP request failed", "from", c.remote, "operation", fmt.Sprintf("%.64s", operation), "error", e)
}
