// Package parlaytest runs a whole gateway inside a test, as httptest does for HTTP.
//
// It is the real server, on loopback, with its store in a temporary folder. The test
// decides which accounts and applications it has, moves its clock and makes it fail.
// A [Recorder] collects its callbacks. Outside tests, use scf.Start.
//
// As in httptest, a gateway that cannot do what the test asks of it panics.
//
// Later versions may add fields to the structs, so name the fields in a literal.
package parlaytest

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// A Gateway is a running server. Its methods are safe for concurrent use.
type Gateway struct {
	// Config reaches the gateway as the application "test", whose agreement has no
	// limits and which may also play the Framework. [Gateway.Register] adds others.
	Config app.Config
	// HTTP is where the Parlay X paths are, like "http://127.0.0.1:40123".
	HTTP string
	// IIOP is the host and port for CORBA, like "127.0.0.1:40124".
	IIOP string

	failures   faults[types.Reason]
	exceptions faults[types.Exception]

	mu     sync.Mutex // guards the rest
	server *gatewaytest.Server
	scope  scope
}

// Start starts a gateway with some accounts. The caller must close it.
func Start(accounts ...Account) *Gateway {
	g := new(Gateway)
	started := false
	defer func() {
		if !started {
			g.Close()
		}
	}()
	g.server = gatewaytest.Start(&g.scope, func(s *gatewaytest.Server) {
		s.Settings.Demo = false
		s.Options.Inject, s.Options.InjectException = g.injectFailure, g.exceptions.get
		for _, a := range accounts {
			s.Settings.Accounts.BalanceTypes = slices.AppendSeq(s.Settings.Accounts.BalanceTypes, maps.Keys(a.Balances))
		}
	})
	g.Config = g.Register(framework.Application{ID: "test", FrameworkRole: true})
	g.HTTP, g.IIOP = "http"+strings.TrimSuffix(strings.TrimPrefix(g.Config.URL, "ws"), frame.Path), g.server.IIOP
	for _, a := range accounts {
		g.open(a)
	}
	started = true
	return g
}

// Close stops the gateway and the clients from [Gateway.Dial], and removes its files.
func (g *Gateway) Close() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.scope.end()
}

// Register adds an application, as an operator would, and returns what [app.Dial] needs to
// log in as that application. The same ID and secret work for CORBA and Parlay X.
//
// An agreement's Rate counts by the gateway's clock, so once a second's calls are spent,
// only [Gateway.Advance] brings more.
func (g *Gateway) Register(a framework.Application) app.Config {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.server.Add(a)
}

// SetAgreement replaces an application's agreement, as its operator would. That applies
// at once, also to its open sessions.
func (g *Gateway) SetAgreement(application string, agreement types.Agreement) {
	g.mu.Lock()
	defer g.mu.Unlock()
	_, err := g.server.Framework.Update(context.Background(), application, func(a *framework.Application) error {
		a.Agreement = agreement
		return nil
	})
	must("changing the agreement of "+application, err)
}

// Dial opens a session with [Gateway.Config]. handler gets its callbacks, and may be nil
// for a client that uses only the blocking helpers.
func (g *Gateway) Dial(handler types.IpAppAccountManager) *app.Client {
	config := g.Config
	config.Handler = handler
	client, err := app.Dial(context.Background(), config)
	must("opening a session", err)
	g.mu.Lock()
	defer g.mu.Unlock()
	// The error is ignored, because the test may have broken the client on purpose.
	g.scope.Cleanup(func() { _ = client.Detach() })
	return client
}

// Now returns the gateway's time. It starts at the present and stands still.
func (g *Gateway) Now() time.Time { return g.server.Now() }

// Advance moves the clock, and returns when the balances and holds that fell due have
// expired. A session that has no connection ends after a day, and a reference after 30.
func (g *Gateway) Advance(d time.Duration) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.server.Advance(d)
}
