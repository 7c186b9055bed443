package am

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Receive waits for messages and passes on those that there are, in the order in
// which the service made them. A message is valid only while deliver has it. An
// error is final for the attachment, and comes after all that was due before it.
func (a *Attachment) Receive(ctx context.Context, deliver func(*op.Message) error) error {
	for {
		a.mu.Lock()
		replies, through, stopped := a.replies, a.through, a.err
		a.replies = nil
		a.mu.Unlock()
		if len(replies) > 0 || through > a.sent.Load() || stopped != nil {
			return a.deliverAll(ctx, replies, through, stopped, deliver)
		}
		select {
		case <-a.wake:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (a *Attachment) deliverAll(ctx context.Context, replies []*sessionCall, through uint64, stopped error, deliver func(*op.Message) error) error {
	for _, c := range replies {
		if err := a.deliverKept(ctx, c.after, deliver); err != nil {
			return err
		}
		if err := a.deliverReply(ctx, c, deliver); err != nil {
			return err
		}
		c.release()
	}
	if err := a.deliverKept(ctx, through, deliver); err != nil {
		return err
	}
	return stopped
}

func (a *Attachment) deliverReply(ctx context.Context, c *sessionCall, deliver func(*op.Message) error) error {
	if c.repeated {
		if _, replayed := slices.BinarySearch(a.replayed, c.number); replayed {
			return nil
		}
		c.reply.Exception = raise(c.call.Method(), types.ErrAlreadyAnswered.Errorf(
			"the number %d is used up, and any outcome that it had has been acknowledged; number new calls from %d", c.number, a.LastCall+1))
	}
	if err := a.service.completeHistory(ctx, &c.reply); err != nil {
		return err
	}
	return deliver(&c.reply.Message)
}

// deliverKept delivers from the mailbox, up to a sequence number.
func (a *Attachment) deliverKept(ctx context.Context, through uint64, deliver func(*op.Message) error) error {
	if through <= a.sent.Load() {
		return nil
	}
	f := a.service.sessions.fetches.Get().(*delivery.Fetch)
	defer a.service.sessions.fetches.Put(f)
	f.Packed = a.Packed
	for sent := a.skipAcknowledged(); sent < through; sent = a.skipAcknowledged() {
		if err := f.Read(ctx, a.service.store, a.id, sent, through, delivery.FetchMessages); err != nil {
			return err
		}
		if len(f.Messages) == 0 || f.Messages[0].Sequence != sent+1 {
			if a.skipAcknowledged() > sent {
				continue
			}
			// Another connection has acknowledged them, or the session is gone.
			return a.whyStopped(ctx)
		}
		for i := range f.Messages {
			m := &f.Messages[i].Message
			if m.Call != 0 && m.Sequence <= a.LastSequence {
				a.replayed = append(a.replayed, m.Call)
			}
			a.sent.Store(m.Sequence)
			if err := deliver(m); err != nil {
				return err
			}
		}
	}
	return nil
}

// skipAcknowledged returns the latest sequence number that needs no delivery, having skipped what
// the application has acknowledged from an earlier connection.
func (a *Attachment) skipAcknowledged() uint64 {
	a.sent.Store(max(a.sent.Load(), a.acknowledged.Load()))
	return a.sent.Load()
}

// whyStopped waits for the reason, which is known once it is durable.
func (a *Attachment) whyStopped(ctx context.Context) error {
	a.Drain(types.ErrUnavailable.Errorf("the session's messages cannot be read"))
	for {
		a.mu.Lock()
		err := a.err
		a.mu.Unlock()
		if err != nil {
			return err
		}
		select {
		case <-a.wake:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
