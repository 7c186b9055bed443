package app

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
)

// dispatch hands callbacks over one at a time, in order, until the client stops.
// Close does not wait for it, so that a handler can call Close.
func (c *Client) dispatch() {
	for wait := firstRetry; c.life.Err() == nil; {
		next, found := c.nextCallback()
		if !found {
			select {
			case <-c.toDispatch:
			case <-c.Done():
			}
			continue
		}
		if err := c.handle(&next); err != nil {
			c.config.Log.Warn("parlay: no handler took a callback; trying again", "method", next.callback.Method(), "error", err)
			select {
			case <-time.After(wait):
			case <-c.Done():
			}
			wait = min(2*wait, lastRetry)
			continue
		}
		wait = firstRetry
		c.finishCallback()
	}
}

func (c *Client) nextCallback() (queued, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.inbox.queue) == 0 || c.closing != 0 {
		return queued{}, false
	}
	next := c.inbox.queue[0]
	next.handlers = append(slices.Clip(next.handlers), c.defaultHandlers()...)
	return next, true
}

func (c *Client) finishCallback() {
	c.mu.Lock()
	defer c.mu.Unlock()
	in := &c.inbox
	c.markHandled(in.queue[0].completes)
	in.queue[0], in.queue = queued{}, in.queue[1:]
	c.progressed()
}

// handle tries a callback on each handler in turn.
func (c *Client) handle(q *queued) error {
	callback, standard := q.callback.(op.StandardCallback)
	if !standard || len(q.handlers) == 0 && callback.Method() != op.MethodReportNotification {
		c.config.Log.Warn("parlay: a call was answered after its caller had given up", "method", q.callback.Method(), "arguments", q.callback)
		return nil
	}
	err := errors.New("there is none; call SetCallback")
	ctx := context.WithValue(c.life, deliveryKey{}, q.Delivery)
	for _, handler := range q.handlers {
		if err = callback.Invoke(ctx, handler); err == nil {
			break
		}
	}
	return err
}
