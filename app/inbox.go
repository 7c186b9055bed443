package app

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Delivery says more about the callback that a handler is being given.
type Delivery struct {
	// Sequence numbers the callbacks that the server keeps until they are handled:
	// notifications and the outcomes of changes. It is 0 for the answer to a query.
	Sequence uint64
	// Err is set in an Err callback. It matches a [types.Reason], which says more
	// than the standard's cause.
	Err error
}

type deliveryKey struct{}

// DeliveryOf returns the delivery that a handler's context belongs to.
func DeliveryOf(ctx context.Context) Delivery {
	d, _ := ctx.Value(deliveryKey{}).(Delivery)
	return d
}

// An inbox queues the callbacks that are still to be handled. The reader never waits for
// room in it, because a handler may itself be waiting for an answer. Its bounds are the
// server's limit on undelivered messages, and the number of queries that the application makes.
type inbox struct {
	// received is the latest sequence number that has come, and all up to handled
	// may be acknowledged.
	received, handled uint64
	// ackDue says that a timer is going to wake the sender.
	ackDue bool
	// queue starts with the callback that is being handled.
	queue []queued
	// bound has the objects that are registered, newest first: for a notification
	// under its ID, and by SetCallback under 0.
	bound map[int32][]binding
	// watchers has the objects of Watch by their notification's ID, oldest first.
	watchers map[int32][]types.IpAppAccountManager
	// network is the ID that EnableNotifications returned.
	network int32
}

type binding struct {
	ref     op.Ref
	handler types.IpAppAccountManager
}

// maxBound is as many objects as the server remembers for one ID.
const maxBound = 16

type queued struct {
	Delivery
	callback op.Callback
	// handlers are those of the callback's notification.
	handlers []types.IpAppAccountManager
	// completes is the sequence number to acknowledge once this callback is handled.
	completes uint64
}

// accept takes in a message. It needs c.mu.
func (c *Client) accept(m *op.Message) {
	in := &c.inbox
	if m.Sequence != 0 {
		if m.Sequence <= in.received {
			return // it came on an earlier connection, and is in the queue
		}
		in.received = m.Sequence
	}
	if !c.answer(m) {
		c.queueCallbacks(m)
	}
	if len(in.queue) == 0 {
		c.markHandled(in.received)
	} else {
		in.queue[len(in.queue)-1].completes = in.received
	}
}

// answer gives m to the call that it answers. It returns false if m's callbacks are
// for a handler.
func (c *Client) answer(m *op.Message) bool {
	pending := c.calls.take(m.Call)
	if pending == nil {
		return false
	}
	if m.Exception == nil {
		c.inbox.bind(pending, m.ID)
	}
	if pending.abandoned {
		if m.Exception != nil && m.Sequence != 0 {
			c.config.Log.Warn("parlay: a call was refused after its caller had given up", "method", pending.request.Method(), "error", m.Exception)
		}
		// Nobody is left to hear the answer to a helper's query.
		return pending.blocking && m.Sequence == 0
	}
	pending.reply, pending.answered = *m, true
	c.calls.answered = append(c.calls.answered, pending)
	return pending.blocking
}

// bind updates the registered objects after a call has succeeded.
func (in *inbox) bind(done *call, id int32) {
	switch request := done.request.(type) {
	case *op.DestroyNotification:
		delete(in.bound, request.AssignmentID)
		delete(in.watchers, request.AssignmentID)
	case *op.DisableNotifications:
		if in.network != 0 {
			delete(in.bound, in.network)
		}
	case *op.EnableNotifications:
		in.network = id
	}
	if done.watcher != nil {
		in.watchers[id] = append(in.watchers[id], done.watcher)
	}
	if done.handler != nil {
		stack := slices.Insert(in.bound[id], 0, binding{op.Ref(strconv.FormatUint(done.number, 10)), done.handler})
		in.bound[id] = stack[:min(len(stack), maxBound)]
	}
}

func (c *Client) queueCallbacks(m *op.Message) {
	in := &c.inbox
	if report, ok := m.Result.(*op.ReportNotification); ok {
		in.queueReport(m, report)
	} else if m.Result != nil {
		in.queue = append(in.queue, queued{Delivery: Delivery{Sequence: m.Sequence}, callback: m.Result})
	}
	if m.Failure != nil {
		in.queue = append(in.queue, queued{Delivery: Delivery{m.Sequence, failure(m)}, callback: m.Failure})
	}
	wake.Up(c.toDispatch)
}

// queueReport queues a report once for each watcher. The other objects of its
// notification stand in for one another, so they share one turn.
func (in *inbox) queueReport(m *op.Message, report *op.ReportNotification) {
	add := func(handlers ...types.IpAppAccountManager) {
		in.queue = append(in.queue, queued{Delivery: Delivery{Sequence: m.Sequence}, callback: report, handlers: handlers})
	}
	watchers := in.watchers[report.AssignmentID]
	for _, watcher := range watchers {
		add(watcher)
	}
	var stack []types.IpAppAccountManager
	for _, b := range in.bound[report.AssignmentID] {
		if slices.Contains(m.Refs, b.ref) {
			stack = append(stack, b.handler)
		}
	}
	if len(stack) > 0 || len(watchers) == 0 {
		add(stack...)
	}
}

func failure(m *op.Message) error { return m.Reason.Errorf("%s", m.Explanation) }

// defaultHandlers returns the objects that every callback can fall back on. It needs c.mu.
func (c *Client) defaultHandlers() (handlers []types.IpAppAccountManager) {
	for _, b := range c.inbox.bound[0] {
		handlers = append(handlers, b.handler)
	}
	if c.config.Handler != nil {
		handlers = append(handlers, c.config.Handler)
	}
	return handlers
}

// ackWithin is how long an acknowledgement waits to share a write with a call.
const ackWithin = 20 * time.Millisecond

// markHandled schedules the acknowledgement of all messages up to seq. It needs c.mu.
func (c *Client) markHandled(seq uint64) {
	in := &c.inbox
	if seq <= in.handled {
		return
	}
	in.handled = seq
	if !in.ackDue {
		in.ackDue = true
		time.AfterFunc(ackWithin, func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			in.ackDue = false
			wake.Up(c.toSend)
		})
	}
}
