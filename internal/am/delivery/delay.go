package delivery

import (
	"context"

	"github.com/osa-am/parlay/internal/store"
)

// Delay keeps a message from being pushed until ctx ends. It lets the reply to a call
// reach the application before the callback that answers the call.
func (d *Dispatcher) Delay(ctx context.Context, id store.MailboxID, seq uint64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	p := d.pushers[id]
	if p == nil || ctx.Done() == nil {
		return
	}
	p.delayed[seq] = ctx.Done()
	context.AfterFunc(ctx, func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		delete(p.delayed, seq)
		// Usually the message has not been fetched yet, and so nothing waits for this.
		if p.round != nil && seq <= p.round.fetched {
			p.advance()
		}
	})
}

// AwaitDelays returns nil once none of a mailbox's messages up to a sequence number is delayed.
func (d *Dispatcher) AwaitDelays(ctx context.Context, id store.MailboxID, through uint64) error {
	for _, delay := range d.delays(id, through) {
		select {
		case <-delay:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}

func (d *Dispatcher) delays(id store.MailboxID, through uint64) (delays []<-chan struct{}) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if p := d.pushers[id]; p != nil {
		for seq, delay := range p.delayed {
			if seq <= through {
				delays = append(delays, delay)
			}
		}
	}
	return delays
}
