package metrics

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/osa-am/parlay/internal/am/operator"
)

// sessions is a collector that asks the service at each scrape, so that its gauges cannot drift.
type sessions struct {
	list                             func(context.Context) ([]operator.ManagerState, error)
	live, connected, undelivered, up *prometheus.Desc
}

// WatchSessions adds the gauges of the sessions that list returns.
func (m *Metrics) WatchSessions(list func(context.Context) ([]operator.ManagerState, error)) {
	labels := []string{"application", "carrier"}
	m.registry.MustRegister(&sessions{
		list:        list,
		live:        prometheus.NewDesc("parlay_sessions", "Live sessions, CORBA agreements and SOAP subscriptions.", labels, nil),
		connected:   prometheus.NewDesc("parlay_sessions_connected", "Sessions with a WebSocket connection to this node.", labels, nil),
		undelivered: prometheus.NewDesc("parlay_undelivered_callbacks", "Callbacks that wait for an acknowledgement.", labels, nil),
		up:          prometheus.NewDesc("parlay_store_up", "1 if the store answered this scrape.", nil, nil),
	})
}

func (s *sessions) Describe(to chan<- *prometheus.Desc) {
	for _, d := range []*prometheus.Desc{s.live, s.connected, s.undelivered, s.up} {
		to <- d
	}
}

func (s *sessions) Collect(to chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	gauge := func(d *prometheus.Desc, value uint64, labels ...string) {
		to <- prometheus.MustNewConstMetric(d, prometheus.GaugeValue, float64(value), labels...)
	}
	all, err := s.list(ctx)
	if err != nil {
		gauge(s.up, 0)
		return
	}
	gauge(s.up, 1)
	loads := map[[2]string]Load{}
	for _, m := range all {
		labels := [2]string{m.Application, string(m.Transport)}
		loads[labels] = loads[labels].With(m)
	}
	for labels, load := range loads {
		gauge(s.live, load.Sessions, labels[:]...)
		gauge(s.connected, load.Connected, labels[:]...)
		gauge(s.undelivered, load.Undelivered, labels[:]...)
	}
}

// A Load adds up sessions.
type Load struct{ Sessions, Connected, Undelivered uint64 }

// With returns l with one more session.
func (l Load) With(m operator.ManagerState) Load {
	l.Sessions++
	l.Undelivered += m.Undelivered
	if m.Connected {
		l.Connected++
	}
	return l
}
