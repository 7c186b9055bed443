package metrics

import (
	"cmp"
	"slices"
	"time"
)

// Span is how far back [Metrics.Recent] looks.
const Span = time.Minute

const spanSeconds = int64(Span / time.Second)

// A window counts the requests in each second of the last [Span], and in the current second.
type window struct {
	total   int64
	seconds [spanSeconds + 1]second
}

type second struct {
	unix, count int64
	took        time.Duration
}

func (w *window) add(now time.Time, took time.Duration) {
	s := &w.seconds[now.Unix()%int64(len(w.seconds))]
	if s.unix != now.Unix() {
		*s = second{unix: now.Unix()}
	}
	s.count++
	s.took += took
	w.total++
}

// Traffic is the requests of one method that had one outcome.
type Traffic struct {
	Method, Outcome string
	Total           int64 // since the server started

	// These cover the last Span, up to the last whole second.
	Count     int64
	Took      time.Duration // added up
	PerSecond [spanSeconds]int64
}

// Recent returns the traffic by method and outcome.
func (m *Metrics) Recent() []Traffic {
	start := time.Now().Unix() - spanSeconds
	m.mu.Lock()
	defer m.mu.Unlock()
	var all []Traffic
	for k, s := range m.series {
		t := Traffic{Method: k.method.String(), Outcome: k.outcome(), Total: s.window.total}
		for _, sec := range s.window.seconds {
			if at := sec.unix - start; at >= 0 && at < spanSeconds {
				t.PerSecond[at], t.Count, t.Took = sec.count, t.Count+sec.count, t.Took+sec.took
			}
		}
		all = append(all, t)
	}
	slices.SortFunc(all, func(a, b Traffic) int {
		return cmp.Or(cmp.Compare(a.Method, b.Method), cmp.Compare(a.Outcome, b.Outcome))
	})
	return all
}
