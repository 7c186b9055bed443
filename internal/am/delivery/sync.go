package delivery

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A round is a pusher's work under one claim.
type round struct {
	// ctx ends when the claim is lost, or given up with release.
	ctx     context.Context
	release func()

	// window has the deliveries from the oldest unacknowledged one up to fetched.
	window  []*delivery
	fetched uint64
	// acknowledged is as the latest sync found it. It passes messages of the window when the
	// sweep has dropped them for their age.
	acknowledged uint64
	// stale says that the routes in the window may be out of date, so no callback may start.
	stale bool
}

// A route has the objects to try. A notification is not wanted once its application
// has been told that no more of its kind will come.
type route struct {
	refs   []op.Ref
	wanted bool
}

// finished reports whether nothing is left to do for a delivery.
func (r *round) finished(d *delivery) bool {
	return d.done || !d.calling && (!d.route.wanted || d.Sequence <= r.acknowledged)
}

func (p *pusher) needsSync() bool {
	r := p.round
	switch {
	case p.syncing || p.dispatcher.senders[p.spec.Transport] == nil:
		return false
	case r == nil:
		// Callbacks that the end of a round has cancelled must not overlap their repeats.
		return p.posted && p.calls == 0
	}
	canAcknowledge := len(r.window) > 0 && r.finished(r.window[0])
	canFetch := r.fetched < p.through && len(r.window) < pushWindow
	return canAcknowledge || canFetch || r.stale || r.ctx.Err() != nil || p.caughtUp()
}

func (p *pusher) caughtUp() bool {
	return p.round != nil && len(p.round.window) == 0 && p.round.fetched >= p.through
}

// removed reports whether the dispatcher has let go of the pusher, which then hears of no more
// changes. If the manager's removal is rolled back, a new pusher needs the claim.
func (p *pusher) removed() bool { return p.dispatcher.pushers[p.id] != p }

// startSync returns the work of one sync: to begin a round, to go on with it or to end it.
func (p *pusher) startSync() func() {
	var step func() error
	switch r := p.round; {
	case r == nil:
		step = p.beginRound
	case r.ctx.Err() != nil || p.caughtUp() || p.removed():
		p.round = nil
		step = func() error { r.release(); return nil }
	default:
		step = p.newExchange(r).run
	}
	p.syncing = true
	p.posted = false
	p.changed = false
	p.plan()
	return func() { p.endSync(step()) }
}

// endSync leaves a pusher that has failed idle. The next post, or the sweep, starts it again.
func (p *pusher) endSync(err error) {
	d := p.dispatcher
	d.mu.Lock()
	defer d.mu.Unlock()
	if err != nil && d.running() && !errors.Is(err, store.ErrUnavailable) && !errors.Is(err, context.Canceled) {
		p.log().Error("delivery stopped", "error", err)
	}
	// Callbacks get a turn before a change that came during the sync stops them again.
	// Otherwise a manager that keeps changing would get none.
	p.advance()
	p.syncing = false
	if p.changed && p.round != nil {
		p.round.stale = true
	}
	p.plan()
}

func (p *pusher) beginRound() error {
	d := p.dispatcher
	ctx, release, err := d.config.Store.Claim(d.life, p.id)
	if err != nil {
		return err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	p.round = &round{ctx: ctx, release: release}
	return nil
}

// An exchange acknowledges what a round has delivered, fetches more, and finds the routes.
// A message goes where its manager wants it now, which may have changed since it was posted.
type exchange struct {
	pusher *pusher
	round  *round
	// delivered is the sequence number to acknowledge.
	delivered uint64
	// The messages to fetch are above fetched and up to through, and room is how many fit.
	fetched, through uint64
	room             int
	// stale are the deliveries that need a new route.
	stale []*delivery
}

func (p *pusher) newExchange(r *round) *exchange {
	e := &exchange{pusher: p, round: r, fetched: r.fetched, through: p.through}
	finished := 0
	for finished < len(r.window) && r.finished(r.window[finished]) {
		e.delivered = r.window[finished].Sequence
		finished++
	}
	r.window = slices.Delete(r.window, 0, finished)
	e.room = pushWindow - len(r.window)
	if r.stale {
		e.stale = slices.Clone(r.window)
	}
	return e
}

func (e *exchange) run() error {
	p, r := e.pusher, e.round
	var found routing
	added, err := e.fetch()
	unrouted := slices.Concat(e.stale, added)
	if err == nil {
		found, err = e.route(unrouted)
	}
	if err != nil {
		r.release() // the next sync ends the round
		return err
	}
	p.dispatcher.mu.Lock()
	defer p.dispatcher.mu.Unlock()
	for i, d := range e.stale {
		if !slices.Equal(d.route.refs, found.routes[i].refs) {
			// New objects need not wait for what the old ones have done.
			d.retryAt = time.Time{}
			p.status.FailingSince = time.Time{}
		}
	}
	for i, d := range unrouted {
		d.route = found.routes[i]
	}
	r.window = append(r.window, added...)
	r.fetched = e.fetched
	r.acknowledged = found.acknowledged
	r.stale = false
	return nil
}

func (e *exchange) fetch() ([]*delivery, error) {
	if e.fetched >= e.through || e.room == 0 {
		return nil, nil
	}
	var f Fetch
	if err := f.Read(e.round.ctx, e.pusher.dispatcher.config.Store, e.pusher.id, e.fetched, e.through, e.room); err != nil {
		return nil, err
	}
	e.fetched = e.through // if they have all been acknowledged
	added := make([]*delivery, len(f.Messages))
	for i, m := range f.Messages {
		added[i] = newDelivery(m)
		e.fetched = m.Sequence
	}
	return added, nil
}

// A routing is what the command of an exchange has read.
type routing struct {
	routes       []route
	acknowledged uint64
}

func (e *exchange) route(deliveries []*delivery) (routing, error) {
	d, id := e.pusher.dispatcher, e.pusher.id
	locks := func(set *store.LockSet) { set.Mailboxes = append(set.Mailboxes, id) }
	return store.Do(e.round.ctx, d.writer, locks, func(tx store.Tx) (routing, error) {
		m := d.config.Catalog.Manager(id)
		if !m.Live() {
			return routing{}, store.ErrUnavailable
		}
		tx.Acknowledge(id, e.delivered)
		routes := make([]route, len(deliveries))
		for i, delivery := range deliveries {
			routes[i] = route{m.Callbacks, true}
			if !delivery.isOutcome() {
				routes[i].refs, routes[i].wanted = m.CallbacksFor(delivery.assignment)
			}
		}
		return routing{routes, tx.Mailbox(id).Acknowledged}, nil
	})
}
