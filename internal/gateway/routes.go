package gateway

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/internal/transport/console"
	"github.com/osa-am/parlay/internal/transport/rest"
	"github.com/osa-am/parlay/internal/transport/ws"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// startSessions starts the WebSocket server, which both addresses share.
func (g *Gateway) startSessions() *ws.Server {
	l := &g.settings.Limits
	sessions := ws.New(g.Framework, ws.Limits{
		Message: int(l.MessageBytes), Nesting: int(l.Nesting), Connections: int(l.Connections), Ping: l.PingInterval.Duration,
	})
	g.onShutdown(func(ctx context.Context) error { sessions.Shutdown(ctx); return nil })
	return sessions
}

// publicHandler serves applications, at the address in the setting listen.
func (g *Gateway) publicHandler(sessions *ws.Server) (http.Handler, error) {
	mux := http.NewServeMux()
	mux.Handle("GET "+frame.Path, sessions)
	mux.HandleFunc("GET "+frame.Path+frame.LifecycleSuffix, sessions.ServeLifecycle)
	mux.HandleFunc("GET /healthz", g.health)
	return g.withHTTPAPI(mux), g.mountParlayX(mux)
}

// withHTTPAPI serves the HTTP API in front of a mux, which would clean the addresses in its
// paths. A path that the operator has given to Parlay X stays with that.
func (g *Gateway) withHTTPAPI(mux *http.ServeMux) http.Handler {
	api := rest.New(g.Framework, rest.Config{MaxBody: g.settings.Limits.messageBytes()})
	g.onShutdown(func(context.Context) error { api.Close(); return nil })
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, rest.Prefix) && g.settings.ParlayX.Paths[r.URL.Path] == "" {
			api.ServeHTTP(w, r)
			return
		}
		mux.ServeHTTP(w, r)
	})
}

// adminHandler serves operators, at the address in the setting admin. The metrics need no
// token: they name no subscriber, and a scraper should not have a token that can move money.
func (g *Gateway) adminHandler(sessions *ws.Server, m *metrics.Metrics) http.Handler {
	m.WatchSessions(g.Operator.Managers)
	if s, ok := g.Store.(*bolt.Store); ok {
		m.WatchArchive(s.ArchiveLag)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", m.Handler())
	mux.Handle("GET "+frame.Path, sessions.StaffHandler(g.Local.Token))
	mux.Handle(admin.Prefix+"/", admin.New(g.Framework, admin.Config{
		Token: g.Local.Token, Currency: g.settings.Accounts.Currency, Store: g.Store, SecretChanged: g.SecretChanged,
	}))
	mux.Handle("/", console.New(g.Framework, console.Config{
		Token: g.Local.Token, Currency: g.settings.Accounts.Currency, Metrics: m,
		LargeAdjustment: cmp.Or(g.settings.Accounts.LargeAdjustment.Amount, 100*types.Unit),
	}))
	return mux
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
