package model

import (
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// play takes one step: mostly a burst of calls from one session, while the others read
// nothing and may have no connection.
func (r *run) play() {
	s := pick(r.draw.Rand, r.sessions...)
	switch r.draw.IntN(10) {
	case 0:
		r.toggle()
	case 1:
		r.moveClock(s)
	default:
		s.play(func() op.Call { return r.draw.call(&s.subscriber) })
		s.settle()
	}
}

// toggle enables the account that is disabled, or else disables one.
func (r *run) toggle() {
	a := r.book.accounts[pick(r.draw.Rand, numbers()...)]
	for _, other := range r.book.accounts {
		if other.disabled {
			a = other
		}
	}
	r.book.toggle(a)
	_, err := r.server.Operator.Amend(r.t.Context(), types.Address("tel:"+a.number), operator.Amendment{Disabled: new(a.disabled)})
	r.must(err)
}

// moveClock lets calls race the sweep for the balances that have expired.
func (r *run) moveClock(s *session) {
	d := pick(r.draw.Rand, time.Millisecond, day-time.Millisecond, day, day, 2*day, -time.Hour, -day)
	if r.draw.IntN(2) == 0 {
		r.server.Skip(d)
	} else {
		r.server.Advance(d)
	}
	r.book.moveClock(d)
	s.play(r.draw.accountCall)
	r.server.Advance(0)
	r.counts["clock"]++
}

// play sends a burst, and gets its answers through up to two faults.
func (s *session) play(next func() op.Call) {
	calls := make([]op.Call, 1+s.draw.IntN(40))
	for i := range calls {
		calls[i] = next()
	}
	s.send(calls...)
	for range pick(s.draw.Rand, 0, 0, 1, 2) {
		s.await(pick(s.draw.Rand, len(calls), len(calls)-1, s.draw.IntN(len(calls))))
		s.strike(pick(s.draw.Rand, "drop", "drop", "drop", "replace", "replace", "crash", "crash", "restart"))
		s.resend(s.draw.IntN(2) == 0)
	}
	s.await(0)
}

func (r *run) strike(fault string) {
	r.counts[fault]++
	if fault == "replace" {
		return // the old connection stays open until the new one has the session
	}
	r.server.Drop()
	for _, s := range r.sessions {
		s.disconnect()
	}
	if fault == "crash" {
		r.server.Crash()
	}
	if fault != "drop" {
		r.server.Restart()
	}
}
