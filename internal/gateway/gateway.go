// Package gateway assembles a server from its settings: the store, the service, the
// Framework and the transports. A new transport is mounted here: in routes.go if it
// shares an HTTP port, and otherwise with a listener of its own, as in corba.go.
//
// [Start] is the only way to start a server. "parlay serve", scf.Start and parlaytest all
// call it, and differ only in their [Settings] and [Options].
package gateway

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/seal"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Options are what the starting program chooses, as opposed to the operator's [Settings].
type Options struct {
	// Embedded says that the server runs inside another program. It then serves
	// [Gateway.ClientConfig] in memory, and opens no listener whose setting is empty.
	Embedded bool

	Log *slog.Logger
	Now func() time.Time
	// Listen opens the listener that a setting, such as "admin", describes.
	Listen func(setting, address string) (net.Listener, error)
	// Inject and InjectException are those of [am.Config].
	Inject          func(op.Call) error
	InjectException func(op.Method) *types.Exception
	// WrapStore lets a test intercept the service's use of the store.
	WrapStore func(store.Store) store.Store
}

// A Gateway is a running server.
type Gateway struct {
	Service   *am.Service
	Operator  operator.Operator
	Framework *fw.Framework
	Store     store.Store
	// Local says how to reach it from this machine.
	Local Local
	// IIOP is the host and port for CORBA, or empty if that is off.
	IIOP string

	settings Settings
	options  Options
	tls      *tls.Config
	// inProcess takes the in-memory connections of an embedded server.
	inProcess *HandoffListener
	// closers stop what has been started. Shutdown runs them in reverse.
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
	// The store comes first: if a server is running already, its lock gives the clearest error.
	g.Store, err = g.openStore(ctx)
	if err != nil {
		return err
	}
	g.onShutdown(func(context.Context) error { return g.Store.Close() })
	m := metrics.New()
	config.Monitor = m
	if err := g.startService(ctx, config); err != nil {
		return err
	}
	return g.serve(ctx, m)
}

// serve starts the transports. Requests are served only once the local file is written, so a
// healthy server is one that the commands can reach.
func (g *Gateway) serve(ctx context.Context, m *metrics.Metrics) error {
	proxies, err := netguard.ParseProxies(g.settings.TrustedProxies)
	if err != nil {
		return fmt.Errorf("the setting trusted_proxies: %w", err)
	}
	listeners, err := g.openListeners(ctx)
	if err != nil {
		return err
	}
	// The admin listener stops last, so that a follower can fetch all that applications did.
	stopAdmin := stopNothing
	g.onShutdown(func(ctx context.Context) error {
		if s, ok := g.Store.(*bolt.Store); ok {
			s.AwaitArchive(ctx)
		}
		return stopAdmin(ctx)
	})
	sessions := g.startSessions()
	public, err := g.publicHandler(sessions)
	if err != nil {
		return err
	}
	if err := g.prepareCredentials(ctx); err != nil {
		return err
	}
	// This comes after the checks, so that a refused start does not store the well-known secret.
	if err := g.fillDemo(ctx); err != nil {
		return err
	}
	if err := g.serveIIOP(listeners.corbaListeners); err != nil {
		return err
	}
	if err := g.Local.save(g.settings.Data); err != nil {
		return err
	}
	stopAdmin = g.serveHTTP(listeners.admin, g.tls, proxies.Handler(g.adminHandler(sessions, m)))
	g.onShutdown(g.serveHTTP(listeners.public, g.tls, proxies.Handler(public)))
	if g.options.Embedded {
		g.inProcess = NewHandoffListener(inProcessAddr{})
		g.onShutdown(g.serveHTTP(g.inProcess, nil, public))
	}
	return nil
}

// stallAfter is how long a node waits for PostgreSQL before it sends its clients to another. It
// is longer than the wait for a hung node's locks. The sweep starts a batch four times a second,
// so even an idle node gives up within 10 s.
const stallAfter = 9 * time.Second

func (g *Gateway) startService(ctx context.Context, config am.Config) (err error) {
	config.Now, config.Log = g.options.Now, g.options.Log
	config.Inject, config.InjectException = g.options.Inject, g.options.InjectException
	if g.settings.Store != "" {
		config.StallAfter = stallAfter
	}
	key, keyErr := g.readKey(g.settings.KeyFile)
	old, oldErr := seal.ReadKey(g.settings.OldKeyFile)
	if err := cmp.Or(keyErr, oldErr); err != nil {
		return err
	}
	st := seal.Store(g.Store, key, old, g.options.Log)
	if g.options.WrapStore != nil {
		st = g.options.WrapStore(st)
	}
	g.Service, err = am.New(ctx, st, config)
	if err != nil {
		return err
	}
	g.onShutdown(g.Service.Close)
	g.Operator = operator.New(g.Service)
	g.Framework = fw.New(g.Service)
	return g.Framework.EncryptStoredTokens(ctx, g.Store)
}

func (g *Gateway) onShutdown(f func(context.Context) error) { g.closers = append(g.closers, f) }

// fail reports that a part of the gateway has stopped by itself.
func (g *Gateway) fail(err error) {
	select {
	case g.failed <- err:
	default:
	}
}

// Wait returns when ctx ends or the gateway cannot go on. Call Shutdown next, which
// returns the store's error if the store has failed.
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
