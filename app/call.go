package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A call is a request that has not been answered yet.
type call struct {
	number  uint64
	request op.Call
	// handler is the object that the request registers, if any. Its reference is the
	// call's number, which no other process of this session has used.
	handler types.IpAppAccountManager
	// watcher is the object of a Watch. The server is not told of it.
	watcher types.IpAppAccountManager
	// blocking says that the caller waits for the Res or Err, so no handler gets it.
	blocking bool

	// Client.mu guards these. A call is abandoned when its caller stops waiting.
	mayBeApplied, answered, abandoned bool

	// done is closed once reply or err is set.
	done  chan struct{}
	reply op.Message
	err   error
}

// needsDefaultHandler reports whether the call leads to callbacks, and brings nothing
// to take them.
func (c *call) needsDefaultHandler() bool {
	switch c.request.(type) {
	case *op.CreateNotification, *op.EnableNotifications:
		return c.handler == nil && c.watcher == nil
	}
	return !c.blocking && c.request.Method().Asynchronous()
}

// calls is the queue of unanswered calls, indexed by their consecutive numbers.
type calls struct {
	// list[i] has the number first+i. It is nil once that call is answered or withdrawn.
	list  []*call
	first uint64
	// open counts the elements of list that are not nil.
	open uint64
	// unsent is the first number that has not gone out on this connection.
	unsent uint64
	// answered have their replies, and wait for the connection's reader to wake them.
	answered []*call
}

func (q *calls) empty() bool { return len(q.list) == 0 }

func (q *calls) add(c *call) {
	c.number = q.first + uint64(len(q.list))
	ref := func() op.Ref { return op.Ref(fmt.Sprint(c.number)) }
	switch request := c.request.(type) {
	case *op.SetCallback:
		request.AppInterface = ref()
	case *op.CreateNotification:
		if c.handler != nil {
			request.AppAccountManager = ref()
		}
	case *op.EnableNotifications:
		if c.handler != nil {
			request.AppAccountManager = ref()
		}
	}
	q.list = append(q.list, c)
	q.open++
}

// take removes a call and returns it, or nil if there is none with that number.
func (q *calls) take(number uint64) *call {
	if number < q.first || number-q.first >= uint64(len(q.list)) {
		return nil
	}
	c := q.list[number-q.first]
	if c != nil {
		q.open--
	}
	q.list[number-q.first] = nil
	for len(q.list) > 0 && q.list[0] == nil {
		q.list = q.list[1:]
		q.first++
	}
	return c
}

// appendUnsent appends the calls that this connection has not sent, and marks them as sent.
func (q *calls) appendUnsent(out []*call) []*call {
	for _, c := range q.list[max(q.unsent, q.first)-q.first:] {
		if c != nil {
			c.mayBeApplied = true
			out = append(out, c)
		}
	}
	q.unsent = q.first + uint64(len(q.list))
	return out
}

// resume has all calls sent again on a new connection. The server has applied none after
// lastCall, so abandoned calls with a higher number are dropped instead.
func (q *calls) resume(lastCall uint64) {
	q.unsent = 0
	for _, c := range q.list {
		if c == nil {
			continue
		}
		c.mayBeApplied = c.mayBeApplied && c.number <= lastCall && c.request.Method().Writes()
		if c.abandoned && !c.mayBeApplied {
			q.take(c.number)
		}
	}
}

// do makes a call and waits for its answer. An exception is returned as the error.
func (c *Client) do(ctx context.Context, pending *call) (*op.Message, error) {
	if err := c.enqueue(ctx, pending); err != nil {
		return nil, err
	}
	return c.wait(ctx, pending)
}

func (c *Client) wait(ctx context.Context, pending *call) (*op.Message, error) {
	select {
	case <-pending.done: // tried first, because a select on ctx takes a lock that all callers share
	default:
		select {
		case <-pending.done:
		case <-ctx.Done():
			c.abandon(pending, contextError(ctx))
			<-pending.done
		}
	}
	if pending.err != nil {
		return nil, pending.err
	}
	if e := pending.reply.Exception; e != nil {
		if e.Reason == types.ErrAlreadyAnswered {
			return nil, fmt.Errorf("%w: %w", ErrOutcomeUnknown, e)
		}
		return nil, e
	}
	return &pending.reply, nil
}

// paymentInterface has all the methods that are not the standard's.
const paymentInterface = "IpPaymentManager"

func (c *Client) enqueue(ctx context.Context, pending *call) error {
	if ctx.Err() != nil {
		return contextError(ctx)
	}
	pending.done = make(chan struct{})
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.life.Err() != nil:
		return c.Err()
	case c.closing != 0:
		return ErrClosed
	case !pending.request.Method().Standard() && !slices.Contains(c.opened.Interfaces, paymentInterface):
		return &types.Exception{
			Name: types.TpCommonExceptions, Type: types.P_METHOD_NOT_SUPPORTED, Reason: types.ErrNotSupported,
			ExtraInformation: fmt.Sprintf("the server is too old for %s: it has no references, receipts, refunds, transfers or holds; upgrade it", pending.request.Method()),
		}
	case pending.needsDefaultHandler() && c.defaultHandlers() == nil:
		return &types.Exception{
			Name: types.TpCommonExceptions, Type: types.P_NO_CALLBACK_ADDRESS_SET, Reason: types.ErrNoCallback,
			ExtraInformation: "call SetCallback first, or set Config.Handler",
		}
	}
	c.calls.add(pending)
	wake.Up(c.toSend)
	return nil
}

// contextError returns the error of a caller's context. It quotes the cause and does not
// wrap it: in an errgroup the cause is another call's refusal, which errors.Is must not match.
func contextError(ctx context.Context) error {
	if cause := context.Cause(ctx); !errors.Is(ctx.Err(), cause) {
		return fmt.Errorf("%w: %s", ctx.Err(), cause.Error())
	}
	return ctx.Err()
}

// abandon stops waiting for a call, unless it has just been answered.
func (c *Client) abandon(pending *call, cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if pending.answered || pending.abandoned {
		return
	}
	pending.giveUp(cause)
	if !pending.mayBeApplied {
		c.calls.take(pending.number)
		c.progressed()
	}
}

// giveUp fails a call that has no answer. It needs Client.mu.
func (c *call) giveUp(cause error) {
	if c.answered || c.abandoned {
		return
	}
	c.abandoned, c.err = true, cause
	if c.mayBeApplied && c.request.Method().Writes() {
		c.err = fmt.Errorf("%w: %w", ErrOutcomeUnknown, cause)
	}
	close(c.done)
}
