package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/wake"
)

// ErrOutcomeUnknown means that a command may or may not take effect. It must never
// be reported as a refusal.
var ErrOutcomeUnknown = errors.New("the outcome is unknown")

var (
	errStopped = fmt.Errorf("%w: it has stopped", ErrUnavailable)
	errStalled = fmt.Errorf("%w: it does not answer", ErrUnavailable)
)

// A Job is a command whose submitter is told how its batch ended.
type Job interface {
	Command
	// Done is called once, in the order in which jobs run, and must not block. With a nil
	// error the batch is durable and the result of Run may be shown. Otherwise the
	// error is ErrUnavailable or ErrOutcomeUnknown. A job that the writer refuses without
	// running it may be told out of order, and from another goroutine.
	Done(error)
}

// A Writer is the group commit: it applies whatever has queued up as one batch,
// and never waits for more. While several applications are active, each gets an equal
// share of a batch. Its queue is bounded by its submitters, each of which
// has a limit on the jobs that it has in flight.
type Writer struct {
	store     Store
	observer  Observer
	committed func(jobs int, took time.Duration)
	wake      chan struct{}
	stopped   chan struct{}
	abandon   context.CancelFunc

	mu      sync.Mutex // guards the rest
	queue   queue
	closed  bool
	failure error
	// stalled says that the running batch has taken longer than stallAfter.
	stalled    bool
	stallAfter time.Duration
	onStall    func(error)
}

// NewWriter starts the store and a writer for it. committed, if not nil, is called
// after each successful batch.
func NewWriter(ctx context.Context, s Store, o Observer, committed func(jobs int, took time.Duration)) (*Writer, error) {
	if err := s.Start(ctx, o); err != nil {
		return nil, err
	}
	w := &Writer{store: s, observer: o, committed: committed, wake: make(chan struct{}, 1), stopped: make(chan struct{})}
	ctx, w.abandon = context.WithCancel(context.WithoutCancel(ctx))
	go w.run(ctx)
	return w, nil
}

// Submit queues jobs of the server itself or of the operator.
func (w *Writer) Submit(jobs ...Job) { w.SubmitFor("", jobs...) }

// SubmitFor queues an application's jobs. They run in this order, after its earlier ones.
// The jobs of others may overtake them.
func (w *Writer) SubmitFor(application string, jobs ...Job) {
	w.mu.Lock()
	var refusal error
	switch {
	case w.closed:
		refusal = errStopped
	case w.stalled:
		refusal = errStalled
	default:
		w.queue.add(application, jobs)
	}
	w.mu.Unlock()
	if refusal != nil {
		finish(jobs, refusal)
		return
	}
	wake.Up(w.wake)
}

// Stopped is closed when the writer has stopped, after Close or a failed commit.
func (w *Writer) Stopped() <-chan struct{} { return w.stopped }

// Close applies what is queued, for as long as ctx lasts, and stops the writer.
// It returns the failure that stopped it earlier, if any.
func (w *Writer) Close(ctx context.Context) error {
	w.mu.Lock()
	w.closed = true
	w.mu.Unlock()
	wake.Up(w.wake)
	defer context.AfterFunc(ctx, w.abandon)()
	<-w.stopped
	return w.failure
}

func (w *Writer) run(ctx context.Context) {
	defer close(w.stopped)
	defer w.abandon()
	var (
		batch    []Job
		commands []Command
	)
	for {
		w.mu.Lock()
		batch = w.queue.take(batch[:0])
		closed := w.closed
		w.mu.Unlock()
		if len(batch) == 0 {
			if closed {
				return
			}
			<-w.wake
			continue
		}
		commands = commands[:0]
		for _, job := range batch {
			commands = append(commands, job)
		}
		w.commit(ctx, batch, commands)
		clear(commands)
		clear(batch)
	}
}

func (w *Writer) commit(ctx context.Context, batch []Job, commands []Command) {
	if w.failure != nil {
		finish(batch, fmt.Errorf("%w: it has failed", ErrUnavailable))
		return
	}
	start := time.Now()
	stopWatching := w.watchBatch()
	posted, err := w.store.Apply(ctx, commands)
	stopWatching()
	if err != nil && !errors.Is(err, ErrUnavailable) {
		w.fail(err)
		err = fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
	}
	if w.committed != nil && err == nil {
		w.committed(len(batch), time.Since(start))
	}
	finish(batch, err)
	if err != nil {
		return // what it posted may be readable, but is not durable
	}
	for _, m := range posted {
		w.observer.Posted(m.ID, m.Posted)
	}
}

func (w *Writer) fail(err error) {
	w.mu.Lock()
	w.closed, w.failure = true, err
	w.mu.Unlock()
	wake.Up(w.wake)
}

func finish(jobs []Job, err error) {
	for _, job := range jobs {
		job.Done(err)
	}
}
