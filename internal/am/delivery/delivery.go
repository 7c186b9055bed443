package delivery

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
)

const firstRetry, lastRetry = 100 * time.Millisecond, 30 * time.Second

// A delivery is one message being pushed, with as many retries as that takes.
type delivery struct {
	Message
	route route
	// after is the notification before this one in its lane.
	after *delivery
	// done is closed once the message is delivered, and never otherwise.
	done chan struct{}
}

// A route has the objects to try. A notification is not wanted once its application
// has been told that no more of its kind will come.
type route struct {
	refs   []op.Ref
	wanted bool
	// stale is closed when the route may have changed.
	stale <-chan struct{}
}

// assignment returns the ID that a notification is for, and 0 for an outcome.
func (d *delivery) assignment() int32 {
	if report, ok := d.Result.(*op.ReportNotification); ok {
		return report.AssignmentID
	}
	return 0
}

func (d *delivery) finished() bool {
	select {
	case <-d.done:
		return true
	default:
		return false
	}
}

func await(ctx context.Context, c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	case <-ctx.Done():
		return false
	}
}

func (d *delivery) run(ctx context.Context, r *round) {
	r.dispatcher.mu.Lock()
	delay := r.delayed[d.Sequence]
	r.dispatcher.mu.Unlock()
	if delay != nil && !await(ctx, delay) || d.after != nil && !await(ctx, d.after.done) {
		return
	}
	d.after = nil
	for wait := firstRetry; ctx.Err() == nil; wait = min(2*wait, lastRetry) {
		select {
		case <-d.route.stale:
			if r.route(ctx, 0, d) != nil {
				// The round ends, and the sweep starts another if there is still a manager.
				r.abort()
				return
			}
		default:
		}
		if !d.route.wanted || d.attempt(ctx, r) {
			close(d.done)
			return
		}
		pause, cancel := context.WithTimeout(ctx, wait/2+rand.N(wait/2))
		await(pause, d.route.stale)
		cancel()
	}
}

// attempt makes the callbacks that are still to be made, and reports whether it has.
func (d *delivery) attempt(ctx context.Context, r *round) bool {
	if d.assignment() == 0 {
		select {
		case r.outcomes <- struct{}{}:
			defer func() { <-r.outcomes }()
		case <-ctx.Done():
			return false
		}
	}
	if r.dispatcher.config.Complete(ctx, &d.Message) != nil {
		return false
	}
	for _, callback := range [...]*op.Callback{&d.Result, &d.Failure} {
		if *callback != nil && !r.failOver(ctx, d.route.refs, *callback) {
			return false
		}
		*callback = nil
	}
	return true
}

// failOver tries a callback on each object in turn, and reports whether it has been
// made: one took it, or else a handler threw.
func (r *round) failOver(ctx context.Context, refs []op.Ref, callback op.Callback) bool {
	warn := func(what string, err error) {
		r.dispatcher.config.Log.Warn(what, "application", r.spec.Application, "session", r.id, "method", callback.Method(), "error", err)
	}
	var thrown error
	for _, ref := range r.health.healthyFirst(refs) {
		switch err := r.send(ctx, &r.spec, ref, callback); {
		case err == nil:
			r.noteAnswer(ref)
			return true
		case ctx.Err() != nil:
			return false
		case errors.Is(err, op.ErrThrown):
			r.noteAnswer(ref)
			thrown = err
		case r.health.fail(ref):
			warn("a callback failed", err)
		}
	}
	if thrown != nil {
		warn("no object took a callback, and it will not be repeated", thrown)
	}
	return thrown != nil
}

// noteAnswer logs the end of an object's outage.
func (r *round) noteAnswer(ref op.Ref) {
	if outage, wasDown := r.health.succeed(ref); wasDown {
		r.dispatcher.config.Log.Info("a callback object answers again", "application", r.spec.Application, "session", r.id, "after", outage.Round(time.Second))
	}
}
