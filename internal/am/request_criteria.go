package am

import (
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

func (tx *Tx) roomToWatch(app *catalog.Application, more int) error {
	if limit := tx.config.Limits.Watched; more > 0 && app.Watched+more > limit {
		return types.ErrTooMany.Errorf("an application's notifications can name %d users and ranges in all; use ranges", limit)
	}
	return nil
}

// readCriteria checks what an application has asked to be told.
func (tx *Tx) readCriteria(given types.TpChargingEventCriteria) (catalog.Criteria, error) {
	if limit := tx.config.Limits.Addresses; max(len(given.Users), len(given.ChargingEvents)) > limit {
		return catalog.Criteria{}, types.ErrTooMany.Errorf("criteria can have %d users and events; use ranges", limit)
	}
	criteria := catalog.Criteria{Events: given.ChargingEvents}
	for i := range given.Users {
		w, err := tx.readWatch(&given.Users[i])
		if err != nil {
			return catalog.Criteria{}, err
		}
		criteria.Users = append(criteria.Users, w)
	}
	if err := criteria.Normalize(); err != nil {
		return catalog.Criteria{}, err
	}
	for _, event := range criteria.Events {
		if !agreement.Allows(tx.Agreement.Events, event) {
			return catalog.Criteria{}, types.ErrInvalidEvent.Errorf("%s is outside the agreement", event)
		}
	}
	if m := tx.manager; m != nil && tx.service.catalog.ProvisionOverlaps(m, &criteria) {
		return catalog.Criteria{}, types.ErrInvalidCriteria.Errorf("they overlap a notification from the network; narrow them or call disableNotifications")
	}
	return criteria, nil
}

func (tx *Tx) readWatch(user *types.TpAddress) (catalog.Watch, error) {
	if err := tx.config.Limits.CheckText(user.AddrString, user.Name, user.SubAddressString); err != nil {
		return catalog.Watch{}, err
	}
	r, err := tx.config.Numbering.Range(*user)
	switch {
	case err != nil:
		return catalog.Watch{}, err
	// The range of all addresses has no plan; events are matched against the plans anyway.
	case user.Plan != types.P_ADDRESS_PLAN_ANY && (!agreement.Allows(tx.Agreement.Plans, user.Plan) || !agreement.AllowsPlanOf(tx.Agreement, r.TpAddress())):
		return catalog.Watch{}, types.ErrUnauthorized.Errorf("the address plan of %s is outside the agreement", r)
	case !agreement.Covers(tx.Agreement.Ranges, r) || !agreement.Covers(tx.Agreement.NotificationRanges, r):
		return catalog.Watch{}, types.ErrUnauthorized.Errorf("%s is outside the agreement", r)
	}
	var a ledger.Account
	if address, single := r.Single(); single {
		a, err = tx.Account(address)
		if err == nil {
			err = agreement.PermitCurrency(tx.Agreement, a.Currency)
		}
		if err != nil {
			return catalog.Watch{}, err
		}
	}
	balanceType, err := catalog.WatchedType(&tx.config.Policy, &a, user.SubAddressString)
	return catalog.Watch{Range: r, Type: balanceType}, err
}
