package reliability

import (
	"io"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
)

// A relay gives clients one address, while each process of a server takes a free port.
type relay struct {
	net.Listener
	target atomic.Pointer[string]
	// While it is blocked it takes no connections, and while muted it swallows what the
	// server says, and counts that.
	blocked, muted atomic.Bool
	swallowed      atomic.Int64
}

func newRelay(t *testing.T) *relay {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	r := &relay{Listener: listener}
	var relaying sync.WaitGroup
	relaying.Go(func() {
		for conn, err := r.Accept(); err == nil; conn, err = r.Accept() {
			relaying.Go(func() { r.forward(conn) })
		}
	})
	t.Cleanup(func() { r.Close(); relaying.Wait() })
	return r
}

func (r *relay) forward(client net.Conn) {
	defer client.Close()
	target := r.target.Load()
	if target == nil || r.blocked.Load() {
		return
	}
	upstream, err := net.Dial("tcp", *target)
	if err != nil {
		return
	}
	pass := func(to io.WriteCloser, from net.Conn) {
		_, _ = io.Copy(to, from) // however it ends, the other side is told by the close
		to.Close()
	}
	var up sync.WaitGroup
	up.Go(func() { pass(upstream, client) })
	pass(&mutable{WriteCloser: client, relay: r}, upstream)
	up.Wait()
}

// A mutable is the way to a client. Once it has lost some bytes it loses the rest.
type mutable struct {
	io.WriteCloser
	relay *relay
	muted bool
}

func (m *mutable) Write(b []byte) (int, error) {
	m.muted = m.muted || m.relay.muted.Load()
	if m.muted {
		m.relay.swallowed.Add(1)
		return len(b), nil
	}
	return m.WriteCloser.Write(b)
}

func hostOf(t *testing.T, address string) string {
	u, err := url.Parse(address)
	must(t, err)
	return u.Host
}
