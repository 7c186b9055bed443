package gateway

import (
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/console"
	"github.com/osa-am/parlay/internal/metrics"
)

// monitor serves the metrics without the token: they name no subscriber, and a
// scraper should not hold the power to move money.
func (g *Gateway) monitor(mux *http.ServeMux) am.Monitor {
	m := metrics.New()
	mux.Handle("GET /metrics", m.Handler())
	return m
}

func (g *Gateway) mountConsole(mux *http.ServeMux) error {
	m := g.Service.Config().Monitor.(*metrics.Metrics)
	m.WatchSessions(g.Service.Operator().Managers)
	mux.Handle("/", console.New(g.Framework, g.Local.Token, m))
	return nil
}
