package delivery

import (
	"context"
	"errors"
	"sync"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wake"
)

const (
	// pushWindow is how far delivery runs ahead of the oldest undelivered message.
	pushWindow = FetchMessages
	// pushOutcomes is how many Res and Err callbacks are made at a time. They wait
	// neither for each other nor for notifications, so an application can wait for
	// one inside another callback.
	pushOutcomes = 64
)

// A pusher delivers one manager's messages. It has goroutines only while there are
// some, and waits for no other pusher.
type pusher struct {
	id   store.MailboxID
	spec catalog.ManagerSpec
	wake chan struct{}

	// Dispatcher.mu guards these.
	running bool
	through uint64
	delayed map[uint64]<-chan struct{}
	// rerouted is closed, and replaced, when the manager's callbacks may have changed.
	rerouted chan struct{}

	health health
}

func newPusher(m *catalog.Manager) *pusher {
	return &pusher{
		id: m.ID, spec: m.ManagerSpec, wake: make(chan struct{}, 1),
		delayed: make(map[uint64]<-chan struct{}), rerouted: make(chan struct{}),
	}
}

// run pushes until it has caught up. If it cannot go on, the sweep starts it again.
func (p *pusher) run(d *Dispatcher, send Sender) {
	for running := true; running; {
		r := &round{dispatcher: d, pusher: p, send: send, outcomes: make(chan struct{}, pushOutcomes)}
		err := r.run()
		if err != nil && d.life.Err() == nil && !errors.Is(err, store.ErrUnavailable) && !errors.Is(err, context.Canceled) {
			d.config.Log.Error("delivery stopped", "application", p.spec.Application, "session", p.id, "error", err)
		}
		d.mu.Lock()
		running = err == nil && p.through > r.fetched
		p.running = running
		d.mu.Unlock()
	}
}

// A round is a pusher's work under one claim.
type round struct {
	*pusher
	dispatcher *Dispatcher
	send       Sender
	outcomes   chan struct{} // holds a token for each one being made
	abort      func()

	fetched uint64
	// open has the deliveries from the oldest unfinished one on, and latest the end of
	// each lane.
	open   []*delivery
	latest [lanes]*delivery
}

func (r *round) run() error {
	ctx, release, err := r.dispatcher.config.Store.Claim(r.dispatcher.life, r.id)
	if err != nil {
		return err
	}
	var deliveries sync.WaitGroup
	defer deliveries.Wait()
	defer release()
	r.abort = release
	for {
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
		d := &delivery{Message: m, done: make(chan struct{})}
		if d.assignment() != 0 {
			d.after, r.latest[m.Lane] = r.latest[m.Lane], d
		}
		started[i] = d
	}
	r.open = append(r.open, started...)
	return started, r.route(ctx, delivered, started...)
}

func (r *round) fetchMore(ctx context.Context) ([]Message, error) {
	r.dispatcher.mu.Lock()
	through := r.through
	r.dispatcher.mu.Unlock()
	if r.fetched >= through || len(r.open) >= pushWindow {
		return nil, nil
	}
	var f Fetch
	err := f.Read(ctx, r.dispatcher.config.Store, r.id, r.fetched, through, pushWindow-len(r.open))
	r.fetched = through
	if len(f.Messages) > 0 {
		r.fetched = f.Messages[len(f.Messages)-1].Sequence
	}
	if r.fetched < through {
		wake.Up(r.wake)
	}
	return f.Messages, err
}

// route acknowledges up to a sequence number, and tells deliveries where to go now,
// which may not be where they would have gone when they were posted.
func (r *round) route(ctx context.Context, acknowledge uint64, deliveries ...*delivery) error {
	assignments := make([]int32, len(deliveries))
	for i, d := range deliveries {
		assignments[i] = d.assignment()
	}
	locks := func(f *store.LockSet) { f.Mailboxes = append(f.Mailboxes, r.id) }
	// The channel is taken before the catalog is read, so that no change is missed.
	r.dispatcher.mu.Lock()
	stale := r.rerouted
	r.dispatcher.mu.Unlock()
	routes, err := store.Do(ctx, r.dispatcher.writer, locks, func(tx store.Tx) ([]route, error) {
		m := r.dispatcher.config.Catalog.Manager(r.id)
		if !m.Live() {
			return nil, store.ErrUnavailable
		}
		tx.Acknowledge(r.id, acknowledge)
		routes := make([]route, len(assignments))
		for i, id := range assignments {
			routes[i] = (route{m.Callbacks, true, stale})
			if id != 0 {
				routes[i].refs, routes[i].wanted = m.CallbacksFor(id)
			}
		}
		return routes, nil
	})
	for i := range routes {
		deliveries[i].route = routes[i]
	}
	return err
}
