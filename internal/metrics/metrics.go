// Package metrics counts what a server does, for Prometheus and for the console. It observes
// the service as an [am.Monitor], and stores nothing.
package metrics

import (
	"cmp"
	"net/http"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// OK is the outcome of a request that succeeded. Others are named by their reason.
const OK = "ok"

// Metrics are the figures of one server.
type Metrics struct {
	registry   *prometheus.Registry
	requests   *prometheus.CounterVec
	latency    *prometheus.HistogramVec
	commitTime prometheus.Histogram
	batchSize  prometheus.Histogram

	mu     sync.Mutex // guards series, and the window of each
	series map[kind]*series
}

type kind struct {
	method  op.Method
	refusal types.Reason
}

func (k kind) outcome() string { return cmp.Or(string(k.refusal), OK) }

// A series caches the metrics of one method and outcome, so a request need not hash its labels.
type series struct {
	count   prometheus.Counter
	latency prometheus.Observer
	window  window
}

// New returns metrics at zero, in a registry of their own.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	seconds := []float64{.0001, .00025, .0005, .001, .0025, .005, .01, .025, .05, .1, .25, 1, 5}
	return &Metrics{
		registry: registry,
		series:   map[kind]*series{},
		requests: with.NewCounterVec(prometheus.CounterOpts{
			Name: "parlay_requests_total", Help: "Requests of applications, by method and outcome: ok, or the reason for the refusal.",
		}, []string{"method", "outcome"}),
		latency: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "parlay_request_duration_seconds", Help: "Time from accepting a request until its outcome is durable.", Buckets: seconds,
		}, []string{"method"}),
		commitTime: with.NewHistogram(prometheus.HistogramOpts{
			Name: "parlay_commit_duration_seconds", Help: "Time to apply a batch of commands and make it durable.", Buckets: seconds,
		}),
		batchSize: with.NewHistogram(prometheus.HistogramOpts{
			Name: "parlay_commit_batch_size", Help: "Commands in a batch.", Buckets: prometheus.ExponentialBuckets(1, 4, 8),
		}),
	}
}

// Answered implements [am.Monitor].
func (m *Metrics) Answered(call op.Method, refusal types.Reason, arrived time.Time) {
	k, took := kind{call, refusal}, time.Since(arrived)
	m.mu.Lock()
	s := m.series[k]
	if s == nil {
		s = &series{count: m.requests.WithLabelValues(call.String(), k.outcome()), latency: m.latency.WithLabelValues(call.String())}
		m.series[k] = s
	}
	s.window.add(arrived.Add(took), took)
	m.mu.Unlock()
	s.count.Inc()
	s.latency.Observe(took.Seconds())
}

// Committed implements [am.Monitor].
func (m *Metrics) Committed(commands int, took time.Duration) {
	m.commitTime.Observe(took.Seconds())
	m.batchSize.Observe(float64(commands))
}

// Handler serves the metrics to Prometheus.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}
