package am

import (
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// Invoke makes a call on a manager whose callbacks are pushed, and returns
// what it returned or raised. The Res or Err waits until ctx ends, so the caller
// writes its reply and then cancels ctx.
//
// The error is [types.ErrUnknownSession] or [types.ErrSessionEnded] if there is no
// such manager, and otherwise the store's.
func (s *Service) Invoke(ctx context.Context, token string, call op.Call) (*op.Message, error) {
	v := &invocation{ctx: ctx, token: catalog.ParseToken(token), done: make(chan error, 1)}
	v.request.prepare(s, v.token.ID, call, time.Now())
	s.writer.SubmitFor(s.dispatcher.Application(v.token.ID), v)
	select {
	case err := <-v.done:
		if err != nil {
			return nil, err
		}
		return &v.request.reply.Message, nil
	case <-ctx.Done():
		return nil, fmt.Errorf("%w: %w", store.ErrOutcomeUnknown, context.Cause(ctx))
	}
}

// Describe returns the spec of the live manager that a token stands for.
func (s *Service) Describe(ctx context.Context, token string) (catalog.ManagerSpec, error) {
	return store.Do(ctx, s.writer, LockNothing, func(store.Tx) (catalog.ManagerSpec, error) {
		m, err := s.catalog.Find(catalog.ParseToken(token))
		if err != nil {
			return catalog.ManagerSpec{}, err
		}
		return m.ManagerSpec, nil
	})
}

// An invocation is the job of a request that came through Invoke.
type invocation struct {
	request request
	ctx     context.Context
	token   catalog.Token
	missing error
	done    chan error
}

func (v *invocation) Locks(locks *store.LockSet) { v.request.locks(locks) }

func (v *invocation) Run(batch store.Tx) {
	m, err := v.request.service.catalog.Find(v.token)
	if err == nil && m.Transport == catalog.Session {
		err = catalog.UnknownSession()
	}
	v.missing = err
	if err == nil {
		v.request.answer(batch, m, batch.Mailbox(m.ID).LastCall+1)
	}
}

func (v *invocation) Done(err error) {
	if err == nil {
		err = v.missing
	}
	if r := &v.request; err == nil {
		r.report()
		if r.reply.Sequence != 0 {
			r.service.dispatcher.Delay(v.ctx, r.mailbox, r.reply.Sequence)
		}
	}
	v.done <- err
}
