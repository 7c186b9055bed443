package iiop

import (
	"context"
	"errors"
	"fmt"
	"net"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// deliver is the [delivery.Sender] of IIOP managers.
func (s *Server) deliver(ctx context.Context, manager *catalog.ManagerSpec, to op.Ref, callback op.Callback) error {
	if err := s.delivering.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.delivering.Release(1)
	caller, ior := unbind(to)
	route := orb.Route{Name: manager.Application + " " + caller.String(), Dial: func(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
		rule, err := s.rule(ctx, manager.Application, caller)
		if err != nil {
			return nil, err
		}
		return s.guard.Connect(ctx, rule, to.Host, to.Port)
	}}
	err := csapi.IpAppAccountManagerStub{Object: s.client.Object(ior, route)}.Deliver(ctx, s.fitting(manager, callback))
	if thrownByHandler(err) {
		return fmt.Errorf("%w: %w", op.ErrThrown, err)
	}
	return err
}

// thrownByHandler reports whether the callback reached the application's own code.
// An application that wants it again raises TRANSIENT.
func thrownByHandler(err error) bool {
	_, raised := errors.AsType[*types.Exception](err)
	return raised || errors.Is(err, orb.Unknown) || errors.Is(err, orb.NoImplement)
}

// fitting replaces a list that the application's ORB would refuse as too large,
// time after time, with the Err of its request.
func (s *Server) fitting(manager *catalog.ManagerSpec, callback op.Callback) op.Callback {
	var instead op.Callback
	switch res := callback.(type) {
	case *op.RetrieveTransactionHistoryRes:
		instead = &op.RetrieveTransactionHistoryErr{RetrievalID: res.RetrievalID, TransactionHistoryError: types.P_AM_TRANSACTION_PROCESSING_ERROR}
	case *op.QueryUserVouchersRes:
		instead = &op.QueryUserVouchersErr{QueryID: res.QueryID, Cause: types.P_VOUCHER_UNDEFINED}
	default:
		return callback
	}
	e := cdr.Encoder{Charset: cdr.UTF8}
	csapi.WriteCallback(&e, callback)
	if len(e.Buf) <= s.settings.CallbackBytes {
		return callback
	}
	s.log.Warn("a result is too large for IIOP, and its request gets an Err",
		"application", manager.Application, "method", callback.Method(), "bytes", len(e.Buf), "limit", s.settings.CallbackBytes)
	return instead
}
