package frontend

import (
	"context"
	"errors"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Subscription asks for the events of one account. No events, or no types, means all.
type Subscription struct {
	// Correlator is unique among the application's subscriptions.
	Correlator   string
	Endpoint     op.Ref
	Events       []types.TpChargingEventName
	BalanceTypes []string
	// Data is handed to the sender.
	Data string
}

// subscriptionName names the manager behind a subscription.
func subscriptionName(correlator string) string { return "correlator " + correlator }

// Subscribe checks a PIN only if it is given one. The standard's request has no part for
// it, and the agreement that allows this also allows createNotification, which needs none.
func (f *FrontEnd) Subscribe(ctx context.Context, u EndUser, sub Subscription) error {
	spec := f.spec
	spec.VerifiesUsers = spec.VerifiesUsers || u.PIN == ""
	caller := New(f.service, spec).caller(u)
	manager := catalog.ManagerSpec{Application: spec.Application, Transport: catalog.SOAP, Name: subscriptionName(sub.Correlator), Data: sub.Data}
	_, err := am.Run(ctx, f.service, caller, op.MethodCreateNotification, nil, func(tx *am.Tx) (*catalog.Manager, error) {
		m, err := tx.Subscribe(manager, sub.Endpoint, subscriptionCriteria(tx.Agreement, u.Address, &sub))
		if errors.Is(err, types.ErrInvalidCriteria) {
			return nil, types.ErrUnauthorized.Errorf("the agreement allows none of the events")
		}
		return m, err
	})
	return err
}

// subscriptionCriteria spells a subscription as createNotification takes it.
func subscriptionCriteria(agreed *types.Agreement, address types.Address, sub *Subscription) types.TpChargingEventCriteria {
	given := types.TpChargingEventCriteria{ChargingEvents: sub.Events}
	if len(sub.Events) == 0 {
		given.ChargingEvents = agreement.Common([]types.TpChargingEventName{types.P_AM_CHARGING, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_LOW}, agreed.Events)
	}
	balanceTypes := sub.BalanceTypes
	if len(balanceTypes) == 0 {
		balanceTypes = []string{types.AllBalances}
	}
	for _, balanceType := range balanceTypes {
		watched := address.TpAddress()
		watched.SubAddressString = balanceType
		given.Users = append(given.Users, watched)
	}
	return given
}

// Unsubscribe ends a subscription, and drops what it has not delivered.
func (f *FrontEnd) Unsubscribe(ctx context.Context, correlator string) error {
	caller := am.Caller{Application: f.spec.Application}
	_, err := am.Run(ctx, f.service, caller, op.MethodDestroyNotification, nil, func(tx *am.Tx) (struct{}, error) {
		m := f.service.Catalog().Named(f.spec.Application, subscriptionName(correlator))
		if m == nil || m.Transport != catalog.SOAP {
			return struct{}{}, types.ErrNotFound.Errorf("the application has no subscription with this correlator")
		}
		m.Remove(tx.Store)
		return struct{}{}, nil
	})
	return err
}
