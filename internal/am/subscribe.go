package am

import (
	"cmp"
	"context"
	"errors"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// SubscriptionCarrier is that of the managers behind subscriptions.
const SubscriptionCarrier Carrier = "soap"

// A SubscriptionSpec asks for the events of one account. No events, or no types, means all.
type SubscriptionSpec struct {
	// Correlator is unique among the application's subscriptions.
	Correlator   string
	Endpoint     op.Ref
	Events       []types.TpChargingEventName
	BalanceTypes []string
	// Data is handed to the courier.
	Data string
}

// A front-end's subscription is a manager with one notification. So each has a mailbox
// of its own, and a dead endpoint delays no other.
func subscriptionName(correlator string) string { return "correlator " + correlator }

// Subscribe checks a PIN only if it is given one. The standard's request has no part for
// it, and the agreement that allows this also allows createNotification, which needs none.
func (f *FrontEnd) Subscribe(ctx context.Context, u EndUser, sub SubscriptionSpec) error {
	opener := *f
	opener.VerifiesUsers = f.VerifiesUsers || u.PIN == ""
	return f.do(ctx, op.MethodCreateNotification, nil, func(c *caller) error {
		if _, err := opener.open(c, u); err != nil {
			return err
		}
		// Nothing may be written before all is checked, so the checks see a stand-in.
		c.manager = &manager{application: c.catalog.application(f.Application)}
		given := subscriptionCriteria(c.agreement, u.Address, &sub)
		criteria, err := c.criteria(given)
		if errors.Is(err, types.ErrInvalidCriteria) {
			return types.ErrUnauthorized.Errorf("the agreement allows none of the events")
		}
		if err = cmp.Or(err, c.roomToWatch(len(criteria.Users))); err != nil {
			return err
		}
		spec := ManagerSpec{Application: f.Application, Carrier: SubscriptionCarrier, Name: subscriptionName(sub.Correlator), Data: sub.Data}
		m, _, err := c.createManager(c.tx, spec)
		if err == nil {
			notificationTable.Put(c.tx, m.notificationKey(firstAssignment), notificationRow{criteria, given, []op.Ref{sub.Endpoint}})
		}
		return err
	})
}

// subscriptionCriteria spells a subscription as createNotification takes it.
func subscriptionCriteria(agreed *types.Agreement, address types.Address, sub *SubscriptionSpec) types.TpChargingEventCriteria {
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
	return f.do(ctx, op.MethodDestroyNotification, nil, func(c *caller) error {
		m := c.catalog.application(f.Application).named[subscriptionName(correlator)]
		if m == nil || m.Carrier != SubscriptionCarrier {
			return types.ErrNotFound.Errorf("the application has no subscription with this correlator")
		}
		c.removeManager(c.tx, m)
		return nil
	})
}
