package csapi

import (
	"context"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Result is what a call of IpAccountManager returns.
type Result struct {
	ID            int32                                 // of the methods that return one
	Notifications []types.TpChargingEventCriteriaResult // of getNotification
}

// ServeIpAccountManager returns a servant that gives each call to run.
func ServeIpAccountManager(run func(context.Context, op.Call) (Result, error)) orb.Servant {
	return orb.Servant{Types: ipAccountManagerTypes, Invoke: func(ctx context.Context, r *orb.Request) error {
		method, _ := op.Lookup(r.Operation)
		call := readCall(&r.In, method)
		if call == nil {
			return r.NoSuchOperation()
		}
		if err := orb.Unreadable(&r.In); err != nil {
			return err
		}
		result, err := run(ctx, call)
		writeResult(&r.Out, method, result)
		return raiseIf(err, method.Raises)
	}}
}

// ServeIpAppAccountManager returns a servant that gives each callback to run.
func ServeIpAppAccountManager(run func(context.Context, op.Callback) error) orb.Servant {
	return orb.Servant{Types: ipAppAccountManagerTypes, Invoke: func(ctx context.Context, r *orb.Request) error {
		method, _ := op.Lookup(r.Operation)
		callback := readCallback(&r.In, method)
		if callback == nil {
			return r.NoSuchOperation()
		}
		if err := orb.Unreadable(&r.In); err != nil {
			return err
		}
		return raise(run(ctx, callback))
	}}
}

// Deliver makes a callback that is given as a value.
func (s IpAppAccountManagerStub) Deliver(ctx context.Context, c op.Callback) error {
	return caught(s.Call(ctx, c.Method().String(), func(e *cdr.Encoder) { WriteCallback(e, c) }, nil))
}
