package am

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Courier makes one callback on one object of a manager's application. It is
// called from several goroutines, and gives up after a time of its own. After an
// error the service tries the next object, and later this one again, unless the
// error says that the application's handler threw.
type Courier func(ctx context.Context, manager *ManagerSpec, to op.Ref, callback op.Callback) error

// Carry sets the courier of a carrier. Messages that were waiting start to flow.
func (s *Service) Carry(carrier Carrier, courier Courier) {
	s.post.mu.Lock()
	defer s.post.mu.Unlock()
	s.post.couriers[carrier] = courier
	s.post.nudgeSweep()
}

const (
	// pushWindow is how far delivery runs ahead of the oldest undelivered message.
	pushWindow = fetchMessages
	// pushOutcomes is how many Res and Err callbacks are made at a time. They wait
	// neither for each other nor for notifications, so an application can wait for
	// one inside another callback.
	pushOutcomes = 64
)

// A pusher delivers one manager's messages. It has goroutines only while there are
// some, and waits for no other pusher.
type pusher struct {
	id   store.MailboxID
	spec ManagerSpec
	wake chan struct{}

	// postOffice.mu guards these.
	running bool
	through uint64
	held    map[uint64]<-chan struct{}
	// rerouted is closed, and replaced, when the manager's callbacks may have changed.
	rerouted chan struct{}

	mu     sync.Mutex // guards failed
	failed map[op.Ref]time.Time
}

func newPusher(m *manager) *pusher {
	return &pusher{
		id: m.id, spec: m.ManagerSpec, wake: make(chan struct{}, 1),
		held: make(map[uint64]<-chan struct{}), rerouted: make(chan struct{}),
	}
}

// run pushes until it has caught up. If it cannot go on, the sweep starts it again.
func (p *pusher) run(s *Service, courier Courier) {
	for running := true; running; {
		r := &round{Service: s, pusher: p, courier: courier, outcomes: make(chan struct{}, pushOutcomes)}
		err := r.run()
		if err != nil && s.life.Err() == nil && !errors.Is(err, store.ErrUnavailable) && !errors.Is(err, context.Canceled) {
			s.config.Log.Error("delivery stopped", "application", p.spec.Application, "session", p.id, "error", err)
		}
		s.post.mu.Lock()
		running = err == nil && p.through > r.fetched
		p.running = running
		s.post.mu.Unlock()
	}
}

// A round is a pusher's work under one claim.
type round struct {
	*Service
	*pusher
	courier  Courier
	outcomes chan struct{} // holds a token for each one being made
	abort    func()

	fetched uint64
	// open has the deliveries from the oldest unfinished one on, and latest the end of
	// each lane.
	open   []*delivery
	latest [lanes]*delivery
}

func (r *round) run() error {
	ctx, release, err := r.store.Claim(r.life, r.id)
	if err != nil {
		return err
	}
	var deliveries sync.WaitGroup
	defer deliveries.Wait()
	defer release()
	for r.abort = release; ; {
		started, err := r.advance(ctx)
		if err != nil || len(r.open) == 0 {
			return err
		}
		for _, d := range started {
			deliveries.Go(func() { d.run(ctx, r) })
		}
		select {
		case <-r.open[0].done:
		case <-r.wake:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// advance acknowledges what has been delivered, and returns the deliveries that
// there is now room for.
func (r *round) advance(ctx context.Context) ([]*delivery, error) {
	var delivered uint64
	for len(r.open) > 0 && r.open[0].finished() {
		delivered, r.open = r.open[0].Sequence, r.open[1:]
	}
	messages, err := r.fetchMore(ctx)
	if err != nil || delivered == 0 && len(messages) == 0 {
		return nil, err
	}
	started := make([]*delivery, len(messages))
	for i, m := range messages {
		d := &delivery{message: m, done: make(chan struct{})}
		if d.assignment() != 0 {
			d.after, r.latest[m.lane] = r.latest[m.lane], d
		}
		started[i] = d
	}
	r.open = append(r.open, started...)
	return started, r.route(ctx, delivered, started...)
}

func (r *round) fetchMore(ctx context.Context) ([]message, error) {
	r.post.mu.Lock()
	through := r.through
	r.post.mu.Unlock()
	if r.fetched >= through || len(r.open) >= pushWindow {
		return nil, nil
	}
	var f fetch
	err := f.read(ctx, r.store, r.id, r.fetched, through, pushWindow-len(r.open))
	r.fetched = through
	if len(f.messages) > 0 {
		r.fetched = f.messages[len(f.messages)-1].Sequence
	}
	if r.fetched < through {
		signal(r.wake)
	}
	return f.messages, err
}

// route acknowledges up to a sequence number, and tells deliveries where to go now,
// which may not be where they would have gone when they were posted.
func (r *round) route(ctx context.Context, acknowledge uint64, deliveries ...*delivery) error {
	assignments := make([]int32, len(deliveries))
	for i, d := range deliveries {
		assignments[i] = d.assignment()
	}
	touches := func(f *store.LockSet) { f.Mailboxes = append(f.Mailboxes, r.id) }
	// Taken before the look, so that no change can fall between the two.
	r.post.mu.Lock()
	stale := r.rerouted
	r.post.mu.Unlock()
	routes, err := store.Do(ctx, r.writer, touches, func(tx store.Tx) ([]route, error) {
		m := r.catalog.managers[r.id]
		if !m.live() {
			return nil, store.ErrUnavailable
		}
		tx.Acknowledge(r.id, acknowledge)
		routes := make([]route, len(assignments))
		for i, id := range assignments {
			routes[i] = (route{m.Callbacks, true, stale})
			if id != 0 {
				routes[i].refs, routes[i].wanted = m.callbacksFor(id)
			}
		}
		return routes, nil
	})
	for i := range routes {
		deliveries[i].route = routes[i]
	}
	return err
}

// healthyFirst spares each callback the wait for an object that has just failed.
func (p *pusher) healthyFirst(refs []op.Ref) []op.Ref {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.failed) == 0 {
		return refs
	}
	maps.DeleteFunc(p.failed, func(_ op.Ref, at time.Time) bool { return time.Since(at) > shunFor })
	return slices.SortedStableFunc(slices.Values(refs), func(a, b op.Ref) int { return p.failed[a].Compare(p.failed[b]) })
}

// shunFor is how long an object that failed is tried last.
const shunFor = 5 * time.Second

// shun notes a failure, and reports whether it is news.
func (p *pusher) shun(ref op.Ref) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, known := p.failed[ref]; known {
		return false
	}
	if p.failed == nil {
		p.failed = make(map[op.Ref]time.Time)
	}
	p.failed[ref] = time.Now()
	return true
}
