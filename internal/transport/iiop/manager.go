package iiop

import (
	"context"
	"errors"
	"net/netip"
	"strings"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// managerPrefix and a manager's token are its object key.
const managerPrefix = "manager/"

func (s *Server) locateManager(ctx context.Context, token string) (orb.Servant, error) {
	// A service call checks its own token, which saves a second turn in the store's writer.
	if method, _ := op.Lookup(orb.RequestOf(ctx).Operation); !method.IsCall() || !method.Standard() {
		if _, err := s.ownerOf(ctx, token); err != nil {
			return orb.Servant{}, err
		}
	}
	return csapi.ServeIpAccountManager(func(ctx context.Context, call op.Call) (csapi.Result, error) {
		result, err := s.invoke(ctx, token, call)
		if errors.Is(err, orb.Transient) {
			err = &types.Exception{Name: types.TpCommonExceptions, Type: types.P_RESOURCES_UNAVAILABLE, ExtraInformation: "the server cannot reach its store; nothing was done"}
		}
		return result, err
	}), nil
}

// ownerOf returns the application that a manager belongs to.
func (s *Server) ownerOf(ctx context.Context, token string) (string, error) {
	spec, err := s.service.Describe(ctx, token)
	if err == nil && spec.Transport != Transport {
		err = types.ErrUnknownSession
	}
	if err != nil {
		return "", systemException(err)
	}
	orb.RequestOf(ctx).MarkAuthenticated()
	return spec.Application, nil
}

func (s *Server) invoke(ctx context.Context, token string, call op.Call) (none csapi.Result, _ error) {
	if ref := callbackOf(call); ref != nil && *ref != "" {
		if err := s.bind(ctx, token, ref); err != nil {
			return none, err
		}
	}
	// The service delays the Res or Err until this context ends.
	request := orb.RequestOf(ctx)
	unanswered, answered := context.WithCancel(ctx)
	request.AfterReply(answered)
	reply, err := s.service.Invoke(unanswered, token, call)
	if err != nil {
		return none, systemException(err)
	}
	request.MarkAuthenticated()
	if reply.Exception != nil {
		return none, reply.Exception
	}
	return csapi.Result{ID: reply.ID, Notifications: reply.Criteria}, nil
}

// callbackOf returns the parameter that names a callback object, if call has one.
func callbackOf(call op.Call) *op.Ref {
	switch call := call.(type) {
	case *op.SetCallback:
		return &call.AppInterface
	case *op.CreateNotification:
		return &call.AppAccountManager
	case *op.EnableNotifications:
		return &call.AppAccountManager
	}
	return nil
}

// bind checks that a callback object may be called, and puts the caller's address
// in front of its IOR. The guard needs that at every later dial, and a manager's
// reference may have been passed to another host.
func (s *Server) bind(ctx context.Context, token string, ref *op.Ref) error {
	application, err := s.ownerOf(ctx, token)
	if err != nil {
		return err
	}
	rule, err := s.rule(ctx, application, s.Source(ctx))
	if err != nil {
		return systemException(err)
	}
	if err := s.Check(ctx, rule, *ref); err != nil {
		return &types.Exception{Name: types.P_INVALID_INTERFACE_TYPE, ExtraInformation: "the callback object: " + err.Error()}
	}
	*ref = op.Ref(rule.Caller.String()) + " " + *ref
	return nil
}

// unbind splits what bind stored into the caller's address and the IOR.
func unbind(bound op.Ref) (caller netip.Addr, ior op.Ref) {
	address, rest, _ := strings.Cut(string(bound), " ")
	caller, _ = netip.ParseAddr(address) // an invalid address allows nothing
	return caller, op.Ref(rest)
}

func (s *Server) rule(ctx context.Context, application string, caller netip.Addr) (netguard.Rule, error) {
	app, err := s.framework.Application(ctx, application)
	if err != nil {
		return netguard.Rule{}, err
	}
	return netguard.Rule{Caller: caller, Hosts: app.CallbackHosts}, nil
}
