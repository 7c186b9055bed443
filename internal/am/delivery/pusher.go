package delivery

import (
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
)

const (
	// pushWindow is how far delivery runs ahead of the oldest undelivered message.
	pushWindow = FetchMessages
	// pushOutcomes is how many Res and Err callbacks are made at a time. They wait
	// neither for each other nor for notifications, so an application can wait for
	// one inside another callback.
	pushOutcomes = 64
	// deadAfter is how long a manager's callbacks fail before they move to deadBudget.
	deadAfter = time.Minute
)

// A pusher delivers one manager's messages. It has no goroutine of its own. After each
// event, plan queues it for the two kinds of work that need one: a sync with the store
// (sync.go) and a callback (callback.go).
//
// Dispatcher.mu guards all that changes in it, its round and its deliveries.
type pusher struct {
	dispatcher *Dispatcher
	id         store.MailboxID
	spec       catalog.ManagerSpec

	// through is the latest durable message, and posted says that no sync has seen it yet.
	through uint64
	posted  bool
	// changed says that the manager's rows have changed since the latest sync began.
	changed bool
	delayed map[uint64]<-chan struct{}
	// round is nil while this node has no claim to the mailbox.
	round *round

	syncTicket, callTicket ticket
	syncing                bool
	// next is the delivery that callTicket is queued for.
	next *delivery
	// calls counts the callbacks in progress, and outcomes those that are a Res or Err.
	calls, outcomes int
	retryTimer      *time.Timer
	status          Status

	health health // has a lock of its own
}

func (d *Dispatcher) newPusher(m *catalog.Manager) *pusher {
	p := &pusher{dispatcher: d, id: m.ID, spec: m.ManagerSpec, delayed: make(map[uint64]<-chan struct{})}
	p.syncTicket = ticket{application: m.Application, start: p.startSync}
	p.callTicket = ticket{application: m.Application, start: p.startCallback}
	return p
}

// advance starts whatever work an event has made possible.
func (p *pusher) advance() {
	p.plan()
	p.dispatcher.startWork()
}

// plan puts the pusher's tickets into the queues for the work that it can do now.
func (p *pusher) plan() {
	budgets := &p.dispatcher.budgets
	var syncIn, callIn *budget
	if p.needsSync() {
		syncIn = &budgets[storeBudget]
	}
	var retryAt time.Time
	p.next, retryAt = p.nextDelivery(time.Now())
	switch {
	case p.next != nil:
		callIn = &budgets[p.budgetFor(p.next)]
	case !retryAt.IsZero():
		p.advanceAt(retryAt)
	}
	p.syncTicket.queueIn(syncIn)
	p.callTicket.queueIn(callIn)
}

// nextDelivery returns the delivery to start next. If there is none, retryAt is when there
// will be, or zero if that depends on another event.
func (p *pusher) nextDelivery(now time.Time) (next *delivery, retryAt time.Time) {
	r := p.round
	if r == nil || r.stale || r.ctx.Err() != nil {
		return nil, time.Time{}
	}
	var busy [lanes]bool
	for _, d := range r.window {
		if r.finished(d) {
			continue
		}
		waits := d.calling
		if d.isOutcome() {
			waits = waits || p.outcomes >= pushOutcomes || p.delayed[d.Sequence] != nil
		} else {
			waits = waits || busy[d.Lane]
			busy[d.Lane] = true
		}
		switch {
		case waits:
		case d.isNewOutcome():
			return d, time.Time{}
		case next == nil || d.retryAt.Before(next.retryAt):
			next = d
		}
	}
	if next != nil && next.retryAt.After(now) {
		return nil, next.retryAt
	}
	return next, time.Time{}
}

func (p *pusher) budgetFor(d *delivery) int {
	// A new outcome shows that its application has just called, whatever happened before.
	healthy := p.status.FailingSince.IsZero() || d.isNewOutcome()
	switch {
	case healthy && p.calls == 0:
		return firstBudget
	case healthy:
		return extraBudget
	case time.Since(p.status.FailingSince) < deadAfter:
		return failingBudget
	}
	return deadBudget
}

func (p *pusher) advanceAt(at time.Time) {
	if p.retryTimer != nil {
		p.retryTimer.Reset(time.Until(at))
		return
	}
	p.retryTimer = time.AfterFunc(time.Until(at), func() {
		p.dispatcher.mu.Lock()
		defer p.dispatcher.mu.Unlock()
		p.advance()
	})
}
