package gatewaytest

import (
	"context"
	"net"
	"sync"
	"sync/atomic"

	"github.com/osa-am/parlay/internal/gateway"
)

// A port stays open while gateways come and go, so that no other test can take it
// during a restart.
type port struct {
	net.Listener
	accepting sync.WaitGroup
	current   atomic.Pointer[gateway.HandoffListener]
	// paused, if set, blocks writes until it is closed.
	paused atomic.Pointer[chan struct{}]

	mu    sync.Mutex // guards conns
	conns map[*conn]struct{}
}

func openPort(address string) (*port, error) {
	l, err := net.Listen("tcp", address)
	if err != nil {
		return nil, err
	}
	p := &port{Listener: l, conns: make(map[*conn]struct{})}
	p.listener().Close()
	p.accepting.Go(p.accept)
	return p, nil
}

func (p *port) accept() {
	for {
		accepted, err := p.Accept()
		if err != nil {
			return
		}
		c := &conn{Conn: accepted, port: p, closed: make(chan struct{})}
		p.mu.Lock()
		p.conns[c] = struct{}{}
		p.mu.Unlock()
		if p.current.Load().Hand(context.Background(), c) != nil {
			c.Close()
		}
	}
}

func (p *port) drop() {
	p.mu.Lock()
	conns := p.conns
	p.conns = make(map[*conn]struct{})
	p.mu.Unlock()
	for c := range conns {
		c.Close()
	}
}

func (p *port) pause() (release func()) {
	paused := make(chan struct{})
	p.paused.Store(&paused)
	return sync.OnceFunc(func() {
		p.paused.CompareAndSwap(&paused, nil)
		close(paused)
	})
}

func (p *port) close() {
	p.Close()
	p.current.Load().Close()
	p.accepting.Wait()
	p.drop()
}

// listener returns a new listener, which gets the port's connections from now on.
func (p *port) listener() net.Listener {
	l := gateway.NewHandoffListener(p.Addr())
	p.current.Store(l)
	return l
}

type conn struct {
	net.Conn
	port   *port
	closed chan struct{}
	once   sync.Once
}

func (c *conn) Write(b []byte) (int, error) {
	if paused := c.port.paused.Load(); paused != nil {
		select {
		case <-*paused:
		case <-c.closed:
		}
	}
	return c.Conn.Write(b)
}

func (c *conn) Close() error {
	c.port.mu.Lock()
	delete(c.port.conns, c)
	c.port.mu.Unlock()
	defer c.once.Do(func() { close(c.closed) })
	return c.Conn.Close()
}
