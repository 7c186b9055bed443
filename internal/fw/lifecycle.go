package fw

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Lifecycle is the standard's IpServiceInstanceLifecycleManager, for a test
// harness or another Framework that does its own authentication and agreements.
// Its methods fail with a [*types.Exception] if they have changed nothing.
type Lifecycle struct {
	framework *Framework
	caller    string
	transport catalog.Transport
}

// Lifecycle returns the lifecycle manager for a caller who has been authenticated.
// Its methods refuse a caller without the framework role. The managers that it
// creates belong to the caller, and have the given transport.
func (f *Framework) Lifecycle(caller string, transport catalog.Transport) Lifecycle {
	return Lifecycle{f, caller, transport}
}

func (l Lifecycle) run(ctx context.Context, instance string, run func(tx store.Tx, rowKey string) error) error {
	rowKey := l.caller + "/" + fingerprint(instance)
	return l.framework.atomically(ctx, instanceTable.Row(rowKey), withManagers, func(tx store.Tx) error {
		if app, err := l.framework.load(tx, l.caller); err != nil || !app.FrameworkRole {
			return types.ErrUnauthorized.Errorf("the lifecycle manager needs the framework role")
		}
		return run(tx, rowKey)
	})
}

// CreateServiceManager returns the token of a manager that acts for application,
// within both the properties and the caller's own agreement. Repeating the call
// returns the same manager.
func (l Lifecycle) CreateServiceManager(ctx context.Context, application string, properties []types.TpServiceProperty, instance string) (string, error) {
	tokens, err := l.framework.tokenCipher(ctx)
	if err != nil {
		return "", asException(err)
	}
	var token string
	err = l.run(ctx, instance, func(tx store.Tx, rowKey string) error {
		terms, err := l.framework.parseProperties(properties)
		if err != nil {
			return err
		}
		spec := catalog.ManagerSpec{Application: l.caller, Transport: l.transport, Name: instanceName(instance), Terms: terms, OnBehalfOf: application}
		encoded, err := json.Marshal(spec)
		if err != nil || application == ledger.Operator {
			return types.ErrInvalidArgument.Errorf("no manager can act for %.64q on these terms", application)
		}
		row, _ := instanceTable.Get(tx, rowKey)
		if _, live := l.framework.service.Catalog().Delivered(tx, l.caller, spec.Name); live {
			if row.Spec != fingerprint(string(encoded)) {
				return types.ErrExists.Errorf("the instance %.64q exists with other settings; destroy it first", instance)
			}
			token, err = row.token(tokens)
			return err
		}
		row = instanceRow{Spec: fingerprint(string(encoded)), Manager: spec.Name, Created: l.framework.service.Config().Now()}
		_, token, err = l.framework.service.Catalog().AddManager(tx, spec)
		if err == nil {
			row.EncryptedToken = tokens.encrypt(token)
			l.prune(tx, rowKey)
			instanceTable.Put(tx, rowKey, row)
		}
		return err
	})
	if err != nil {
		return "", err
	}
	return token, nil
}

// DestroyServiceManager removes a manager with its notifications and undelivered
// callbacks.
func (l Lifecycle) DestroyServiceManager(ctx context.Context, instance string) error {
	var undelivered uint64
	service := l.framework.service
	err := l.run(ctx, instance, func(tx store.Tx, rowKey string) error {
		if _, found := instanceTable.Get(tx, rowKey); !found {
			return types.ErrNotFound.Errorf("there is no instance %.64q", instance)
		}
		instanceTable.Delete(tx, rowKey)
		undelivered = service.Catalog().RemoveManager(tx, l.caller, instanceName(instance))
		return nil
	})
	if err == nil {
		service.Config().Log.Info("service instance destroyed", "application", l.caller, "instance", instance, "undelivered", undelivered)
	}
	return err
}

// remoteLifecycle is a Lifecycle that returns object references instead of tokens.
type remoteLifecycle struct {
	Lifecycle
	transport Transport
}

func (srv *AccessServer) lifecycleObject(caller string) Object {
	impl := remoteLifecycle{srv.Lifecycle(caller, srv.settings.Transport), srv.transport}
	return Object{Type: IpServiceInstanceLifecycleManagerType, Impl: impl, Private: true}
}

func (l remoteLifecycle) CreateServiceManager(ctx context.Context, application string, properties []types.TpServiceProperty, instance string) (op.Ref, error) {
	token, err := l.Lifecycle.CreateServiceManager(ctx, application, properties, instance)
	if err != nil {
		return "", err
	}
	return l.transport.ReferToManager(ctx, token), nil
}

// findLifecycle serves a Framework that can only be given a fixed reference, and
// has no way to authenticate. The operator must trust its address instead.
func (srv *AccessServer) findLifecycle(ctx context.Context, id string) (Object, error) {
	app, err := srv.Application(ctx, id)
	if err != nil {
		return Object{}, err
	}
	source := srv.transport.Source(ctx)
	if !app.FrameworkRole || !mayUse(app, byAddress, source) {
		fix := fmt.Sprintf("parlay app set %s --framework-role --trusted-from %s, with any addresses that it has already", id, source)
		srv.logRefusedLogin(id, source, "it may not use the lifecycle manager's fixed reference", fix)
		return Object{}, errNoObject
	}
	return srv.lifecycleObject(id), nil
}
