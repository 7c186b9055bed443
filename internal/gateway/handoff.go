package gateway

import (
	"context"
	"net"
	"sync"
)

// A HandoffListener is a [net.Listener] that accepts the connections that are handed to it.
type HandoffListener struct {
	addr   net.Addr
	conns  chan net.Conn
	closed chan struct{}
	once   sync.Once
}

// NewHandoffListener returns a listener that reports addr as its address.
func NewHandoffListener(addr net.Addr) *HandoffListener {
	return &HandoffListener{addr: addr, conns: make(chan net.Conn), closed: make(chan struct{})}
}

// Hand waits until Accept has taken conn. After an error, conn is still the caller's.
func (l *HandoffListener) Hand(ctx context.Context, conn net.Conn) error {
	select {
	case l.conns <- conn:
		return nil
	case <-l.closed:
		return net.ErrClosed
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (l *HandoffListener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *HandoffListener) Close() error {
	l.once.Do(func() { close(l.closed) })
	return nil
}

func (l *HandoffListener) Addr() net.Addr { return l.addr }
