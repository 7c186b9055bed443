package am

import (
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// Invoke makes a call on a manager whose callbacks a [Courier] carries, and returns
// what it returned or raised. The Res or Err waits until ctx ends, so the caller
// writes its reply and then cancels ctx.
//
// The error is [types.ErrUnknownSession] or [types.ErrSessionEnded] if there is no
// such manager, and otherwise the store's.
func (s *Service) Invoke(ctx context.Context, token string, call op.Call) (*op.Message, error) {
	v := &invocation{ctx: ctx, handle: handleOf(token), done: make(chan error, 1)}
	v.prepare(s, v.handle.id, call, time.Now())
	s.writer.Submit(v)
	select {
	case err := <-v.done:
		if err != nil {
			return nil, err
		}
		return &v.reply.Message, nil
	case <-ctx.Done():
		return nil, fmt.Errorf("%w: %w", store.ErrOutcomeUnknown, context.Cause(ctx))
	}
}

type invocation struct {
	request
	ctx     context.Context
	handle  handle
	missing error
	done    chan error
}

func (v *invocation) Run(tx store.Tx) {
	m, err := v.service.catalog.find(v.handle)
	v.missing = err
	if err == nil && m.Carrier == Session {
		v.missing = (*manager)(nil).check()
	}
	if v.missing == nil {
		// Nobody would ask again after a crash, so even a query's callback is kept.
		v.answer(tx, m, tx.Mailbox(m.id).LastCall+1, func(m *message) bool {
			return m.Result != nil || m.Failure != nil || m.history != nil
		})
	}
}

func (v *invocation) Done(err error) {
	if err == nil {
		err = v.missing
	}
	if err == nil {
		v.report()
		if v.reply.Sequence != 0 {
			v.service.post.hold(v.ctx, v.mailbox, v.reply.Sequence)
		}
	}
	v.done <- err
}

// hold keeps a message from being pushed until ctx ends.
func (p *postOffice) hold(ctx context.Context, id store.MailboxID, seq uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	pusher := p.pushed[id]
	if pusher == nil || ctx.Done() == nil {
		return
	}
	pusher.held[seq] = ctx.Done()
	context.AfterFunc(ctx, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(pusher.held, seq)
	})
}
