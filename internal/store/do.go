package store

import (
	"context"
	"fmt"
)

// Do runs one command and waits until it is durable. run is a [Command.Run] that
// returns a result or a refusal, and touches its [Command.Locks]; nil stands for
// everything. If ctx ends first, the error is ErrOutcomeUnknown.
func Do[T any](ctx context.Context, w *Writer, touches func(*LockSet), run func(Tx) (T, error)) (T, error) {
	job := &call[T]{ctx: ctx, touches: touches, run: run, done: make(chan error, 1)}
	w.Submit(job)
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
	touches func(*LockSet)
	run     func(Tx) (T, error)
	result  T
	refusal error
	done    chan error
}

func (c *call[T]) Locks(f *LockSet) {
	if c.touches == nil {
		f.Everything = true
		return
	}
	c.touches(f)
}

func (c *call[T]) Run(tx Tx) {
	// What nobody waits for any more is better left undone.
	if err := context.Cause(c.ctx); err != nil {
		c.refusal = fmt.Errorf("%w: %w", ErrUnavailable, err)
		return
	}
	c.result, c.refusal = c.run(tx)
}

func (c *call[T]) Done(err error) { c.done <- err }
