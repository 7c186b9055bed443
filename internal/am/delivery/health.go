package delivery

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
)

const (
	// backOffFor is how long an object that failed is tried last.
	backOffFor = 5 * time.Second
	// maxOutages bounds what is remembered of objects that may never be tried again.
	maxOutages = 256
)

// health remembers which of a manager's callback objects are down. It is safe for
// concurrent use.
type health struct {
	mu      sync.Mutex // guards outages
	outages map[op.Ref]outage
}

// An outage lasts from an object's first failure until it answers.
type outage struct {
	since time.Time
	// backOff is when the latest back-off began.
	backOff time.Time
}

// healthyFirst spares each callback the wait for an object that has just failed.
func (h *health) healthyFirst(refs []op.Ref) []op.Ref {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.outages) == 0 {
		return refs
	}
	now := time.Now()
	failedAt := func(ref op.Ref) time.Time {
		at := h.outages[ref].backOff
		if now.Sub(at) <= backOffFor {
			return at
		}
		return time.Time{}
	}
	return slices.SortedStableFunc(slices.Values(refs), func(a, b op.Ref) int { return failedAt(a).Compare(failedAt(b)) })
}

// fail notes that an object has failed, and reports whether it was healthy until now.
func (h *health) fail(ref op.Ref) (wasHealthy bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	now := time.Now()
	o, down := h.outages[ref]
	if !down {
		h.makeRoom()
		o.since = now
	}
	if now.Sub(o.backOff) > backOffFor {
		o.backOff = now
	}
	h.outages[ref] = o
	return !down
}

// makeRoom forgets the object that has gone untried for longest, if the map is full.
func (h *health) makeRoom() {
	if h.outages == nil {
		h.outages = make(map[op.Ref]outage)
	}
	if len(h.outages) >= maxOutages {
		byBackOff := func(a, b op.Ref) int { return h.outages[a].backOff.Compare(h.outages[b].backOff) }
		delete(h.outages, slices.MinFunc(slices.Collect(maps.Keys(h.outages)), byBackOff))
	}
}

// succeed notes that an object has answered, and returns how long it was down, if it was.
func (h *health) succeed(ref op.Ref) (_ time.Duration, wasDown bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	o, down := h.outages[ref]
	if !down {
		return 0, false
	}
	delete(h.outages, ref)
	return time.Since(o.since), true
}
