package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/app"
)

// A measurement is the timed part of a run.
type measurement struct {
	*run
	work       *workload
	start      time.Time
	stopped    atomic.Bool
	latencies  histogram
	failures   atomic.Int64
	firstError atomic.Pointer[error]
}

// measure keeps calls in flight for the duration, and waits for the last of them.
func (r *run) measure(interrupt context.Context, w *workload) (*Result, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(interrupt), r.Duration+outageLimit)
	defer cancel()
	m := &measurement{run: r, work: w, start: time.Now()}
	defer context.AfterFunc(interrupt, func() { m.stopped.Store(true) })()
	var callers sync.WaitGroup
	n, loop := r.InFlight, m.callAndWait
	if w.operate == nil {
		n, loop = min(r.Sessions, r.InFlight), m.pipeline
	}
	for caller := range n {
		callers.Go(func() {
			// Each has a context of its own, or all would queue on the lock of one channel.
			ctx, cancel := context.WithCancel(ctx)
			defer cancel()
			loop(ctx, caller)
		})
	}
	r.await(&callers, m.start)
	var err error
	if w.settle != nil {
		err = w.settle(ctx, m.latencies.count())
	}
	return m.result(err)
}

// A call is one operation in flight. Times count from the start of the measurement.
type call struct {
	account int
	began   time.Duration
	pending *app.Pending
}

func (m *measurement) next(now time.Duration) call {
	return call{account: m.Accounts - 1 - rand.IntN(m.work.accounts), began: now}
}

// finish counts a call that has just ended, and reports whether to make another.
func (m *measurement) finish(f *call, err error) (now time.Duration, more bool) {
	now = time.Since(m.start)
	if err == nil {
		m.moved[f.account].Add(int64(m.work.change))
		m.latencies.add(now - f.began)
	} else if m.failures.Add(1) == 1 {
		m.firstError.Store(new(err))
	}
	return now, now < m.Duration && !m.stopped.Load()
}

// callAndWait keeps one call in flight.
func (m *measurement) callAndWait(ctx context.Context, caller int) {
	for now, more := time.Since(m.start), true; more; {
		f := m.next(now)
		now, more = m.finish(&f, m.work.operate(ctx, caller, f.account))
	}
}

// share splits total into nearly equal parts, and returns part i.
func share(total, parts, i int) int { return (total + parts - 1 - i) / parts }

// pipeline keeps a session's share of the calls in flight. Their outcomes come in order.
func (m *measurement) pipeline(ctx context.Context, session int) {
	ring := make([]call, share(m.InFlight, m.Sessions, session))
	now, more := time.Since(m.start), true
	for i, inFlight := 0, 0; more || inFlight > 0; i = (i + 1) % len(ring) {
		f := &ring[i]
		if f.pending != nil {
			_, err := f.pending.Wait(ctx)
			now, more = m.finish(f, err)
			f.pending, inFlight = nil, inFlight-1
		}
		if !more {
			continue
		}
		var err error
		*f = m.next(now)
		f.pending, err = m.work.start(ctx, session, f.account)
		if err == nil {
			inFlight++
		} else {
			now, more = m.finish(f, err)
		}
	}
}

func (m *measurement) result(err error) (*Result, error) {
	seconds, acknowledged := time.Since(m.start).Seconds(), m.latencies.count()
	if first := m.firstError.Load(); first != nil {
		err = errors.Join(fmt.Errorf("%d calls failed, the first with: %w", m.failures.Load(), *first), err)
	}
	return &Result{
		Workload: m.Workload, Accounts: m.Accounts, InFlight: m.InFlight, Seconds: math.Round(seconds*1000) / 1000,
		Acknowledged: acknowledged, Errors: m.failures.Load(), OpsPerSecond: math.Round(float64(acknowledged) / seconds),
		P50: m.latencies.milliseconds(0.5), P99: m.latencies.milliseconds(0.99), Max: m.latencies.milliseconds(1),
	}, err
}

// await waits for the callers, and reports progress meanwhile.
func (r *run) await(callers *sync.WaitGroup, start time.Time) {
	done := make(chan struct{})
	go func() {
		callers.Wait()
		close(done)
	}()
	for tick := time.Tick(250 * time.Millisecond); ; {
		select {
		case <-done:
			return
		case <-tick:
			r.Progress("Measuring", int(time.Since(start).Milliseconds()), int(r.Duration.Milliseconds()))
		}
	}
}
