package orb

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
)

// Limits bound what callers can make a Server use. Zero means the default.
type Limits struct {
	// Message is the size of a message with all its fragments: 1 MiB.
	Message int
	// Connections is the number of open connections: 4,096.
	Connections int
	// Unauthenticated is how many of those may be unauthenticated: 256.
	// One more evicts the oldest from the busiest address.
	Unauthenticated int
	// Timeout is how long a connection may stay unauthenticated, and how long a
	// message may take to arrive or to leave: 30 seconds.
	Timeout time.Duration
	// Idle is how long an unused connection is kept: 5 minutes.
	Idle time.Duration
}

func (l Limits) orDefaults() Limits {
	return Limits{
		Message:         cmp.Or(l.Message, 1<<20),
		Connections:     cmp.Or(l.Connections, 4096),
		Unauthenticated: cmp.Or(l.Unauthenticated, 256),
		Timeout:         cmp.Or(l.Timeout, 30*time.Second),
		Idle:            cmp.Or(l.Idle, 5*time.Minute),
	}
}

// A Locator finds the servant for an object key. If there is none it fails with
// ObjectNotExist.
type Locator func(ctx context.Context, key string) (Servant, error)

// A Server answers requests, each in a goroutine of its own, so that a servant
// may call its caller back and be called again meanwhile.
type Server struct {
	locate   Locator
	limits   Limits
	log      *slog.Logger
	listener net.Listener
	running  sync.WaitGroup

	mu              sync.Mutex // guards what follows
	conns           map[*serverConn]struct{}
	unauthenticated []*serverConn // oldest first
	closed          bool
}

// Serve answers on listener until Shutdown.
func Serve(listener net.Listener, locate Locator, limits Limits, log *slog.Logger) *Server {
	s := &Server{locate: locate, limits: limits.orDefaults(), log: log, listener: listener, conns: map[*serverConn]struct{}{}}
	s.running.Go(s.accept)
	return s
}

func (s *Server) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			s.log.Warn("cannot accept an IIOP connection", "error", err)
			time.Sleep(100 * time.Millisecond)
		case !s.admit(conn):
			conn.Close()
		}
	}
}

func (s *Server) admit(conn net.Conn) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	if len(s.conns) >= s.limits.Connections {
		s.log.Warn("refused an IIOP connection: too many are open", "from", conn.RemoteAddr(), "limit", s.limits.Connections)
		return false
	}
	if len(s.unauthenticated) >= s.limits.Unauthenticated {
		victim := netguard.Victim(s.unauthenticated, func(c *serverConn) netip.Addr { return c.remote.Addr() })
		s.unauthenticated = netguard.Without(s.unauthenticated, victim)
		victim.abort()
		s.log.Debug("dropped an IIOP connection: too many are unauthenticated", "from", victim.remote)
	}
	c := newServerConn(s, conn)
	s.conns[c] = struct{}{}
	s.unauthenticated = append(s.unauthenticated, c)
	s.running.Go(func() {
		c.serve()
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.conns, c)
		s.unauthenticated = netguard.Without(s.unauthenticated, c)
	})
	return true
}

func (s *Server) markAuthenticated(c *serverConn) {
	if c.authenticated.CompareAndSwap(false, true) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.unauthenticated = netguard.Without(s.unauthenticated, c)
	}
}

// Shutdown takes no more requests, answers those that it has, and tells every
// client with a CloseConnection that the rest are safe to send again. When ctx
// ends it drops the connections that remain.
func (s *Server) Shutdown(ctx context.Context) {
	s.listener.Close()
	s.closeAll((*serverConn).stop)
	defer context.AfterFunc(ctx, func() { s.closeAll((*serverConn).abort) })()
	s.running.Wait()
}

func (s *Server) closeAll(how func(*serverConn)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	for c := range s.conns {
		how(c)
	}
}
