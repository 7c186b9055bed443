package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// archiveLag is a gauge that is absent while the lag is not known.
type archiveLag struct {
	desc    *prometheus.Desc
	measure func() (lag time.Duration, known bool)
}

// WatchArchive adds the gauge of how far the store's archive is behind.
func (m *Metrics) WatchArchive(measure func() (lag time.Duration, known bool)) {
	const help = "Age of the oldest commit that no archive has. Absent until a follower has asked for changes."
	m.registry.MustRegister(&archiveLag{prometheus.NewDesc("parlay_archive_lag_seconds", help, nil, nil), measure})
}

func (a *archiveLag) Describe(to chan<- *prometheus.Desc) { to <- a.desc }

func (a *archiveLag) Collect(to chan<- prometheus.Metric) {
	if lag, known := a.measure(); known {
		to <- prometheus.MustNewConstMetric(a.desc, prometheus.GaugeValue, lag.Seconds())
	}
}
