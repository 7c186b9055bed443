package store

import (
	"context"
	"fmt"
)

// Do runs one command and waits until it is durable. locks is its [Command.Locks],
// and nil locks everything. run is its [Command.Run], and returns a result or a
// refusal. If ctx ends first, the error is ErrOutcomeUnknown.
func Do[T any](ctx context.Context, w *Writer, locks func(*LockSet), run func(Tx) (T, error)) (T, error) {
	return DoFor(ctx, w, "", locks, run)
}

// DoFor is Do for the command of an application, which shares the writer with the others.
func DoFor[T any](ctx context.Context, w *Writer, application string, locks func(*LockSet), run func(Tx) (T, error)) (T, error) {
	job := &call[T]{ctx: ctx, locks: locks, run: run, done: make(chan error, 1)}
	w.SubmitFor(application, job)
	var none T
	select {
	case err := <-job.done:
		if err != nil {
			return none, err
		}
		return job.result, job.refusal
	case <-ctx.Done():
		return none, fmt.Errorf("%w: %w", ErrOutcomeUnknown, context.Cause(ctx))
	}
}

type call[T any] struct {
	ctx     context.Context
	locks   func(*LockSet)
	run     func(Tx) (T, error)
	result  T
	refusal error
	done    chan error
}

func (c *call[T]) Locks(set *LockSet) {
	if c.locks == nil {
		set.Everything = true
		return
	}
	c.locks(set)
}

func (c *call[T]) Run(tx Tx) {
	// Skip a command whose caller has stopped waiting.
	if err := context.Cause(c.ctx); err != nil {
		c.refusal = fmt.Errorf("%w: %w", ErrUnavailable, err)
		return
	}
	c.result, c.refusal = c.run(tx)
}

func (c *call[T]) Done(err error) { c.done <- err }
