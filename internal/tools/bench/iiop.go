package bench

import (
	"context"
	"fmt"
	"sync"

	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A rendezvous brings each callback to the caller that waits for it, whichever of the
// two comes first.
type rendezvous struct {
	mu      sync.Mutex // guards waiting
	waiting map[int32]chan op.Callback
}

// meet returns the channel of a request. Each of the two parties calls it once.
func (r *rendezvous) meet(id int32) chan op.Callback {
	r.mu.Lock()
	defer r.mu.Unlock()
	c, second := r.waiting[id]
	if second {
		delete(r.waiting, id)
		return c
	}
	r.waiting[id] = make(chan op.Callback, 1)
	return r.waiting[id]
}

func (r *rendezvous) deliver(_ context.Context, callback op.Callback) error {
	switch c := callback.(type) {
	case *op.UpdateBalanceRes:
		r.meet(c.RequestID) <- c
	case *op.UpdateBalanceErr:
		r.meet(c.RequestID) <- c
	}
	return nil
}

// overIIOP returns a top-up by a CORBA application, which listens on loopback.
func (r *run) overIIOP(ctx context.Context) (operation, error) {
	a, err := iioptest.Start(iioptest.Options{Server: r.IIOP, ID: r.Session.Application, Secret: r.Session.Secret})
	if err != nil {
		return nil, err
	}
	r.closers = append(r.closers, func() error { a.Close(); return nil })
	if err := a.Connect(ctx); err != nil {
		return nil, fmt.Errorf("connecting to %q over IIOP: %w", r.IIOP, err)
	}
	callbacks := &rendezvous{waiting: make(map[int32]chan op.Callback)}
	return func(ctx context.Context, _, account int) error {
		id, err := a.Manager.UpdateBalanceReq(ctx, types.NewTpAddress(address(account)), false, step.Info(currency), 0)
		if err != nil {
			return err
		}
		select {
		case callback := <-callbacks.meet(id):
			if callback.Method() != op.MethodUpdateBalanceRes {
				return fmt.Errorf("the callback is %+v", callback)
			}
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}, a.Manager.SetCallback(ctx, a.Listen("callbacks", callbacks.deliver))
}
