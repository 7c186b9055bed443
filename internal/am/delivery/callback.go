package delivery

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
)

// The pause before a message is tried again doubles from firstRetry up to lastRetry.
const firstRetry, lastRetry = 100 * time.Millisecond, 30 * time.Second

// A delivery is one message being pushed, with as many retries as that takes.
type delivery struct {
	// While calling is set, the callback's goroutine owns the results in Message.
	Message
	// assignment is the ID that a notification is for, and 0 for an outcome.
	assignment int32
	route      route

	calling, done bool
	// pause is the latest one after a failure, and retryAt its end.
	pause   time.Duration
	retryAt time.Time
}

func newDelivery(m Message) *delivery {
	d := &delivery{Message: m}
	if report, ok := m.Result.(*op.ReportNotification); ok {
		d.assignment = report.AssignmentID
	}
	return d
}

func (d *delivery) isOutcome() bool    { return d.assignment == 0 }
func (d *delivery) isNewOutcome() bool { return d.isOutcome() && d.pause == 0 }

// startCallback returns the work of one attempt at the next delivery.
func (p *pusher) startCallback() func() {
	d := p.next
	a := &attempt{pusher: p, ctx: p.round.ctx, send: p.dispatcher.senders[p.spec.Transport], refs: d.route.refs}
	p.setCalling(d, true)
	p.plan()
	return func() {
		done := a.deliver(&d.Message)
		p.dispatcher.mu.Lock()
		defer p.dispatcher.mu.Unlock()
		p.setCalling(d, false)
		d.done = done
		// A delivery whose route has changed meanwhile is tried again at once.
		if !done && slices.Equal(a.refs, d.route.refs) {
			d.pause = min(max(2*d.pause, firstRetry), lastRetry)
			d.retryAt = time.Now().Add(d.pause/2 + rand.N(d.pause/2))
		}
		p.plan()
	}
}

func (p *pusher) setCalling(d *delivery, calling bool) {
	change := -1
	if calling {
		change = 1
	}
	d.calling = calling
	p.calls += change
	if d.isOutcome() {
		p.outcomes += change
	}
}

// An attempt tries one message on each object of its route.
type attempt struct {
	pusher *pusher
	ctx    context.Context
	send   Sender
	refs   []op.Ref
}

// deliver makes the callbacks that are still to be made, and reports whether it has.
func (a *attempt) deliver(m *Message) bool {
	if a.pusher.dispatcher.config.Complete(a.ctx, m) != nil {
		return false
	}
	for _, callback := range [...]*op.Callback{&m.Result, &m.Failure} {
		if *callback != nil && !a.failOver(*callback) {
			return false
		}
		*callback = nil
	}
	return true
}

// failOver tries a callback on each object in turn, and reports whether it has been
// made: one took it, or else a handler threw.
func (a *attempt) failOver(callback op.Callback) bool {
	p := a.pusher
	var thrown error
	for _, ref := range p.health.healthyFirst(a.refs) {
		err := a.send(a.ctx, &p.spec, ref, callback)
		switch {
		case err == nil:
			p.noteAnswer(ref)
			return true
		case a.ctx.Err() != nil:
			return false
		case errors.Is(err, op.ErrThrown):
			p.noteAnswer(ref)
			thrown = err
		default:
			p.noteFailure(ref, callback, err)
		}
	}
	if thrown != nil {
		p.log().Warn("no object took a callback, and it will not be repeated", "method", callback.Method(), "error", thrown)
	}
	return thrown != nil
}
