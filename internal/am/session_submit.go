package am

import (
	"context"
	"log/slog"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Submit queues calls, and passes on that the application has handled the messages
// up to the sequence number acknowledged. It waits while the session has too many
// calls in flight. Calls that break the protocol are refused as a whole.
func (a *Attachment) Submit(ctx context.Context, acknowledged uint64, requests []op.Request) error {
	if err := a.checkNumbers(acknowledged, requests); err != nil {
		return err
	}
	jobs := make([]store.Job, 0, len(requests)+1)
	if acknowledged > a.acknowledged.Load() {
		a.acknowledged.Store(acknowledged)
		if !a.acknowledging.Swap(true) {
			jobs = append(jobs, &sessionSync{Attachment: a})
		}
	}
	arrived := time.Now()
	for i := range requests {
		request := &requests[i]
		weight := a.weight(request)
		if !a.window.TryAcquire(weight) {
			a.submit(jobs...)
			if err := a.window.Acquire(ctx, weight); err != nil {
				return err
			}
			jobs = jobs[:0]
		}
		c := a.service.sessions.calls.Get().(*sessionCall)
		c.attachment, c.number, c.weight = a, request.Number, weight
		c.prepare(a.service, a.id, request.Call, arrived)
		c.reply.Call, c.reply.Exception = request.Number, request.Invalid
		jobs = append(jobs, c)
	}
	if len(jobs) > 0 {
		a.submit(jobs...)
	}
	return nil
}

func (a *Attachment) checkNumbers(acknowledged uint64, requests []op.Request) error {
	// The application may still be working through what an earlier connection brought.
	if sent := max(a.sent.Load(), a.LastSequence); acknowledged > sent {
		return types.ErrProtocol.Errorf("ack %d is ahead of the latest message, %d", acknowledged, sent)
	}
	last := a.lastNumber
	for i := range requests {
		if requests[i].Number <= last {
			return types.ErrProtocol.Errorf("call %d came after call %d; numbers start at 1 and rise", requests[i].Number, last)
		}
		last = requests[i].Number
	}
	a.lastNumber = last
	return nil
}

// weight is how many calls in flight a request counts as. Large calls, and calls
// with large results, count for more, so that the limit bounds memory and time.
func (a *Attachment) weight(request *op.Request) int64 {
	weight := 1 + request.Size/256
	switch request.Call.(type) {
	case *op.GetNotification:
		weight = a.service.config.Limits.InFlight
	case *op.QueryUserVouchersReq, *op.CreateVoucherReq, *op.QueryHoldsReq:
		weight += 64
	}
	return int64(min(weight, a.service.config.Limits.InFlight))
}

// A sessionCall is the job of a request that came through an attachment.
type sessionCall struct {
	request
	attachment *Attachment
	number     uint64
	weight     int64

	stale error
	// repeated says that the call has been applied before.
	repeated bool
	// after is the latest kept message that comes before an outcome that is not kept.
	after uint64
}

// Weight implements [store.Heavy].
func (c *sessionCall) Weight() int { return max(int(c.weight), len(c.users)) }

func (c *sessionCall) Locks(locks *store.LockSet) { c.locks(locks) }

func (c *sessionCall) Run(tx store.Tx) {
	var m *catalog.Manager
	m, c.stale = c.attachment.manager()
	if c.stale == nil && c.attachment.broken.Load() {
		c.stale = store.ErrUnavailable
	}
	if c.stale != nil {
		return
	}
	writes := c.call != nil && c.call.Method().Writes()
	c.repeated = writes && c.number <= c.attachment.LastCall
	if c.call != nil && !c.repeated {
		c.answer(tx, m, c.number)
	}
	if c.reply.Sequence == 0 {
		c.after = tx.Mailbox(m.ID).Posted
	}
}

func (c *sessionCall) Done(err error) {
	a := c.attachment
	if err == nil {
		err = c.stale
	}
	switch {
	case err != nil:
		a.broken.Store(true)
		a.stop(err)
		return
	case !c.repeated:
		c.report()
		if c.action != nil {
			a.service.config.Log.LogAttrs(context.Background(), slog.LevelInfo, "operator action", c.action...)
		}
	}
	if c.reply.Sequence != 0 {
		c.release()
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.replies = append(a.replies, c)
	wake.Up(a.wake)
}

// release makes room for another call. c must not be used afterwards.
func (c *sessionCall) release() {
	a := c.attachment
	a.window.Release(c.weight)
	*c = sessionCall{}
	a.service.sessions.calls.Put(c)
}
