package scf

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"

	"github.com/osa-am/parlay/internal/gateway"
)

// Config says where a server keeps its data and where it listens. It needs Data or a
// store; the rest is optional. Later versions may add fields, so name them in a literal.
type Config struct {
	// Data is the data folder, which is made if it is missing. The parlay command finds
	// the server and its admin token through it, as with --data.
	Data string
	// Store is a postgres:// URL, to keep everything there instead of in Data.
	Store string

	// Listen is the host and port for applications in other processes, such as
	// "127.0.0.1:8640". Port 0 picks a free one. Off loopback, the settings file must set
	// up TLS or say insecure.
	Listen string
	// Admin is the same for the admin API, the console and the metrics.
	Admin string
	// IIOP is the same for CORBA.
	IIOP string

	// SettingsFile is a TOML file, as for "parlay serve --config". The fields above win
	// over it.
	SettingsFile string
	// Log gets the log of the server and of its clients; nil is [slog.Default].
	Log *slog.Logger
}

// A Server is a running service. Its methods are safe for concurrent use.
type Server struct {
	// URL, AdminURL and IIOP say where the listeners are, such as "ws://127.0.0.1:8640/osa",
	// "http://127.0.0.1:8641" and "127.0.0.1:2809". Each is empty if its listener is off.
	URL, AdminURL, IIOP string

	gateway *gateway.Gateway
	// stopping is closed when Shutdown begins.
	stopping chan struct{}
	// clients has a goroutine for each client from Dial, which closes it at Shutdown.
	clients sync.WaitGroup
	// mu is held throughout Shutdown, and while a client is added.
	mu sync.Mutex
}

// Start opens the store, and returns a server that is ready for requests. ctx bounds the
// start only: the server runs until [Server.Shutdown].
func Start(ctx context.Context, config Config) (*Server, error) {
	settings, err := gateway.Settings{}.With(config.SettingsFile, gateway.Settings{
		Data: config.Data, Store: config.Store, Listen: config.Listen, Admin: config.Admin, IIOP: config.IIOP,
	})
	if err != nil {
		return nil, err
	}
	if settings.Data == "" && settings.Store == "" {
		return nil, errors.New("the server has nowhere to keep its accounts; set Data or Store in scf.Config")
	}
	g, err := gateway.Start(ctx, settings, gateway.Options{Embedded: true, Log: cmp.Or(config.Log, slog.Default())})
	if err != nil {
		return nil, err
	}
	return &Server{URL: g.Local.URL, AdminURL: g.Local.AdminURL, IIOP: g.IIOP, gateway: g, stopping: make(chan struct{})}, nil
}

// Wait returns nil when ctx ends or the server is shut down. It returns an error if it has
// stopped by itself; call Shutdown then, which gives the cause.
func (s *Server) Wait(ctx context.Context) error {
	err := s.gateway.Wait(ctx)
	if s.isStopping() {
		return nil
	}
	return err
}

// Shutdown closes the clients from [Server.Dial], answers other calls in progress for as
// long as ctx lasts, and closes the store. Calling it again does nothing.
func (s *Server) Shutdown(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isStopping() {
		return nil
	}
	close(s.stopping)
	s.clients.Wait()
	return s.gateway.Shutdown(ctx)
}

func (s *Server) isStopping() bool {
	select {
	case <-s.stopping:
		return true
	default:
		return false
	}
}
