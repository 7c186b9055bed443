// Package ws serves sessions over WebSocket. It translates between the values of
// package frame and an [am.Attachment], and decides nothing.
package ws

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// Limits bound each connection, and the number of connections. Zero means the default.
type Limits struct {
	// Message is in bytes, and Nesting counts arrays and maps within each other.
	Message, Nesting int
	Connections      int
	// Ping is the time between pings. A client is disconnected if it is silent for three
	// of them, or reads less than 64 KiB in two.
	Ping time.Duration
}

// A Server is the handler of [frame.Path].
type Server struct {
	framework *fw.Framework
	limits    Limits
	log       *slog.Logger
	upgrader  websocket.Upgrader
	buffers   frame.Buffers

	// stopping ends when shutdown begins, and stopped when its time is up.
	stopping, stopped context.Context
	stop, abort       context.CancelFunc
	served            sync.WaitGroup

	mu          sync.Mutex // guards connections, and orders served.Add before Wait
	connections int
}

// New returns a server for a framework's applications.
func New(fw *fw.Framework, limits Limits) *Server {
	s := &Server{framework: fw, log: fw.Service().Config().Log, limits: Limits{
		Message: cmp.Or(limits.Message, 1<<20), Nesting: cmp.Or(limits.Nesting, 32),
		Connections: cmp.Or(limits.Connections, 50_000), Ping: cmp.Or(limits.Ping, 15*time.Second),
	}}
	// Compression stays off, because a read limit would count compressed bytes.
	s.upgrader = websocket.Upgrader{Subprotocols: frame.Subprotocols(), HandshakeTimeout: s.limits.Ping, WriteBufferPool: new(sync.Pool)}
	s.upgrader.Error = func(w http.ResponseWriter, _ *http.Request, _ int, cause error) {
		refuse(w, types.ErrProtocol.Errorf("%v", cause))
	}
	s.stopping, s.stop = context.WithCancel(context.Background())
	s.stopped, s.abort = context.WithCancel(context.Background())
	return s
}

// ServeHTTP upgrades a request to a connection.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.upgrade(w, r, s.framework.Login, func(socket *websocket.Conn, a *framework.Application) { s.serveSession(s.stopped, socket, a.ID) })
}

// StaffHandler serves the command lines of staff, who give a token as the secret. Their
// sessions are those of [staff.Application], within each person's role and limit.
func (s *Server) StaffHandler(adminToken string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var member staff.Member
		login := func(ctx context.Context, _, token string, from netip.Addr) (_ *framework.Application, err error) {
			member, err = s.framework.AuthenticateStaff(ctx, adminToken, token, from)
			return nil, err
		}
		s.upgrade(w, r, login, func(socket *websocket.Conn, _ *framework.Application) {
			s.serveSession(staff.NewContext(s.stopped, member), socket, staff.Application)
		})
	}
}

// upgrade authenticates a request and hands its socket to serve, in a goroutine of
// its own, so that net/http can free the request. The socket
// is closed afterwards, or when shutdown runs out of time.
func (s *Server) upgrade(w http.ResponseWriter, r *http.Request, login loginFunc, serve func(*websocket.Conn, *framework.Application)) {
	r = joinSubprotocols(r)
	application, err := admit(r, login)
	if err == nil {
		err = s.enter()
	}
	if err != nil {
		refuse(w, err)
		return
	}
	socket, err := s.upgrader.Upgrade(w, r, nil)
	if err != nil {
		s.leave() // the library has answered
		return
	}
	go func() {
		defer s.leave()
		defer socket.Close()
		defer context.AfterFunc(s.stopped, func() { _ = socket.Close() })()
		serve(socket, application)
	}()
}

func (s *Server) enter() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopping.Err() != nil {
		return errShutdown()
	}
	if s.connections >= s.limits.Connections {
		return types.ErrTooMany.Errorf("the server has %d connections, which is its limit", s.connections)
	}
	s.connections++
	s.served.Add(1)
	return nil
}

func (s *Server) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.connections--
	s.served.Done()
}

func errShutdown() error {
	return types.ErrUnavailable.Errorf("the server is shutting down; resume the session later")
}

// Shutdown takes no more calls, sends the outcomes of those that it has taken, and
// closes all connections. When ctx ends it cuts off those that are left.
func (s *Server) Shutdown(ctx context.Context) {
	s.mu.Lock()
	s.stop()
	s.mu.Unlock()
	defer s.abort()
	defer context.AfterFunc(ctx, s.abort)()
	s.served.Wait()
}
