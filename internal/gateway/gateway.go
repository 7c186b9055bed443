// Package gateway assembles a server from its settings.
package gateway

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/admin"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/frame"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/ws"
)

// Options are the gateway's ties to the world, which tests replace.
type Options struct {
	Log *slog.Logger
	Now func() time.Time
	// Listen opens the listener that a setting, such as "admin", describes.
	Listen func(setting, address string) (net.Listener, error)
	// Inject is [am.Config.Inject].
	Inject func(op.Call) error
	// WrapStore stands between the service and its store.
	WrapStore func(store.Store) store.Store
}

// A Gateway is a running server.
type Gateway struct {
	Service   *am.Service
	Framework *fw.Framework
	Store     store.Store
	// Local says how to reach it from this machine.
	Local Local
	// IIOP is the host and port of that listener, if there is one.
	IIOP string

	settings Settings
	options  Options
	tls      *tls.Config
	api      *admin.Server
	// closers undo the start, in reverse.
	closers []func(context.Context) error
	failed  chan error
}

// Start returns a gateway that is ready for requests.
func Start(ctx context.Context, settings Settings, options Options) (*Gateway, error) {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	if options.Now == nil {
		options.Now = time.Now
	}
	if settings.Demo {
		settings.applyDemo()
	}
	g := &Gateway{settings: settings, options: options, failed: make(chan error, 1)}
	if err := g.start(ctx); err != nil {
		return nil, errors.Join(err, g.Shutdown(ctx))
	}
	return g, nil
}

func (g *Gateway) start(ctx context.Context) error {
	config, err := g.settings.serviceConfig()
	if err = cmp.Or(err, g.loadTLS()); err != nil {
		return err
	}
	// The store comes first: its lock is the clearest word that a server is running.
	if g.Store, err = g.openStore(ctx); err != nil {
		return err
	}
	g.onShutdown(func(context.Context) error { return g.Store.Close() })
	public, private := http.NewServeMux(), http.NewServeMux()
	config.Monitor = g.monitor(private)
	for _, step := range []func() error{
		func() error { return g.startService(ctx, config) },
		func() error { return g.prepareCredentials(ctx) },
		func() error { return g.mountSessions(public) },
		func() error { return g.mountParlayX(public) },
		func() error { return g.mountAdmin(private) },
		func() error { return g.mountConsole(private) },
		func() error { return g.serveIIOP(ctx) },
		func() error { return g.serve(ctx, public, private) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (g *Gateway) startService(ctx context.Context, config am.Config) (err error) {
	config.Now, config.Log, config.Inject = g.options.Now, g.options.Log, g.options.Inject
	st := g.Store
	if g.options.WrapStore != nil {
		st = g.options.WrapStore(st)
	}
	if g.Service, err = am.New(ctx, st, config); err != nil {
		return err
	}
	g.onShutdown(g.Service.Close)
	g.Framework = fw.New(g.Service)
	if g.settings.Demo {
		return g.fillDemo(ctx)
	}
	return nil
}

func (g *Gateway) mountSessions(mux *http.ServeMux) error {
	l := &g.settings.Limits
	sessions := ws.New(g.Framework, ws.Limits{
		Message: int(l.MessageBytes), Nesting: int(l.Nesting), Connections: int(l.Connections), Ping: l.PingInterval.Duration,
	})
	g.onShutdown(func(ctx context.Context) error { sessions.Shutdown(ctx); return nil })
	mux.Handle("GET "+frame.Path, sessions)
	g.mountLifecycle(mux, sessions)
	mux.HandleFunc("GET /healthz", g.health)
	return nil
}

func (g *Gateway) mountAdmin(mux *http.ServeMux) error {
	g.api = admin.New(g.Framework, admin.Config{Token: g.Local.Token, Currency: g.settings.Accounts.Currency, Store: g.Store, Rotated: g.rotated})
	mux.Handle(admin.Prefix+"/", g.api)
	return nil
}

func (g *Gateway) health(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
	defer cancel()
	if err := g.Service.Ping(ctx); err != nil {
		http.Error(w, "the store is unavailable", http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

func (g *Gateway) onShutdown(f func(context.Context) error) { g.closers = append(g.closers, f) }

// fail reports that a part of the gateway has stopped by itself.
func (g *Gateway) fail(err error) {
	select {
	case g.failed <- err:
	default:
	}
}

// Wait returns when ctx ends or the gateway cannot go on. Call Shutdown next; if the
// store has failed, that says how.
func (g *Gateway) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-g.Service.Writer().Stopped():
		return errors.New("the server has stopped, so as not to serve what may not be on disk; start it again to recover")
	case err := <-g.failed:
		return err
	}
}

// Shutdown answers the calls in progress, for as long as ctx lasts, and stops.
func (g *Gateway) Shutdown(ctx context.Context) error {
	var problems []error
	for _, closer := range slices.Backward(g.closers) {
		problems = append(problems, closer(ctx))
	}
	g.closers = nil
	return errors.Join(problems...)
}
