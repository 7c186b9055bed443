// Package gatewaytest runs a gateway inside a test, on loopback, with a clock that
// the test moves and a network that it can cut.
package gatewaytest

import (
	"context"
	"errors"
	"net"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/store"
)

// T is what a server needs of its test. A [testing.TB] is one.
type T interface {
	Helper()
	TempDir() string
	Cleanup(func())
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// A Server is a gateway that keeps its addresses and its data across restarts.
type Server struct {
	*gateway.Gateway
	// Settings and Options are used by the next Restart.
	Settings gateway.Settings
	Options  gateway.Options

	t     T
	ports map[string]*port
	clock atomic.Int64 // Unix milliseconds
}

// Start starts a gateway with the demo's data, which stops with the test. Its clock
// starts at the present and stands still. Each of adjust may change the server first.
func Start(t T, adjust ...func(*Server)) *Server {
	t.Helper()
	s := &Server{t: t, ports: make(map[string]*port)}
	s.clock.Store(time.Now().UnixMilli())
	s.Settings = gateway.Settings{Data: t.TempDir(), Demo: true, Listen: "127.0.0.1:0", Admin: "127.0.0.1:0", IIOP: "127.0.0.1:0"}
	s.Options = gateway.Options{Now: s.Now, Listen: s.listen}
	for _, f := range adjust {
		f(s)
	}
	t.Cleanup(func() {
		s.Stop()
		for _, p := range s.ports {
			p.close()
		}
	})
	s.Restart()
	return s
}

func (s *Server) listen(setting, address string) (net.Listener, error) {
	if s.ports[setting] == nil {
		p, err := openPort(address)
		if err != nil {
			return nil, err
		}
		s.ports[setting] = p
	}
	return s.ports[setting].listener(), nil
}

// Stop shuts the gateway down, if it is running. Connections made from now on are
// closed at once.
func (s *Server) Stop() {
	s.t.Helper()
	if s.Gateway == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if err := s.Shutdown(ctx); err != nil && !errors.Is(err, ErrCrash) {
		s.t.Errorf("stopping the gateway: %v", err)
	}
}

// ErrCrash is a failure of the store that a test has caused, and Stop expects.
var ErrCrash = errors.New("the test has crashed the store")

// Crash stops the gateway as the death of its process would: connections are cut,
// the batch in progress is lost and no checkpoint is taken. Restart recovers it.
func (s *Server) Crash() {
	s.t.Helper()
	s.Drop()
	_, err := store.Do(context.Background(), s.Service.Writer(), nil, func(tx store.Tx) (bool, error) {
		tx.Fail(ErrCrash)
		return false, nil
	})
	if err == nil {
		s.t.Errorf("the store has outlived a crash")
	}
	s.Drop()
	s.Stop()
}

// Restart stops the gateway and starts it again.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	g, err := gateway.Start(context.Background(), s.Settings, s.Options)
	if err != nil {
		s.t.Fatalf("starting the gateway: %v", err)
	}
	s.Gateway = g
}

// Drop cuts every connection to the gateway, as a network failure would.
func (s *Server) Drop() {
	for _, p := range s.ports {
		p.drop()
	}
}

// Hold delays what the gateway sends to its clients until release is called. If Drop
// comes first, the delayed data is lost.
func (s *Server) Hold() (release func()) { return s.ports["listen"].pause() }

// Now returns the gateway's time.
func (s *Server) Now() time.Time { return time.UnixMilli(s.clock.Load()).UTC() }

// Skip moves the clock, and does not wait for what falls due.
func (s *Server) Skip(d time.Duration) { s.clock.Add(d.Milliseconds()) }

// Advance moves the clock, and returns when all that fell due has been done.
func (s *Server) Advance(d time.Duration) {
	s.t.Helper()
	s.Skip(d)
	if err := s.Service.Sweep(context.Background()); err != nil {
		s.t.Fatalf("sweeping: %v", err)
	}
}

// Config returns the client's settings for the demo's application.
func (s *Server) Config() app.Config {
	return s.ClientConfig(gateway.DemoApplication, gateway.DemoSecret)
}

// Add adds an application, and returns the client's settings for it.
func (s *Server) Add(a framework.Application) app.Config {
	s.t.Helper()
	added, err := s.Framework.Add(context.Background(), a)
	if err != nil {
		s.t.Fatalf("adding an application: %v", err)
	}
	return s.ClientConfig(added.ID, added.Secret)
}

// Dial opens a session, whose client is detached when the test ends.
func (s *Server) Dial(config app.Config) *app.Client {
	s.t.Helper()
	client, err := app.Dial(context.Background(), config)
	if err != nil {
		s.t.Fatalf("opening a session: %v", err)
	}
	// The error is ignored, because the test may have broken the client on purpose.
	s.t.Cleanup(func() { _ = client.Detach() })
	return client
}
