package am

import (
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

func (c *caller) roomToWatch(more int) error {
	if limit := c.config.Limits.Watched; more > 0 && c.manager.application.watched+more > limit {
		return types.ErrTooMany.Errorf("an application's notifications can name %d users and ranges in all; use ranges", limit)
	}
	return nil
}

// criteria checks what an application has asked to be told.
func (c *caller) criteria(given types.TpChargingEventCriteria) (Criteria, error) {
	if limit := c.config.Limits.Addresses; max(len(given.Users), len(given.ChargingEvents)) > limit {
		return Criteria{}, types.ErrTooMany.Errorf("criteria can have %d users and events; use ranges", limit)
	}
	criteria := Criteria{Events: given.ChargingEvents}
	for i := range given.Users {
		w, err := c.watch(&given.Users[i])
		if err != nil {
			return Criteria{}, err
		}
		criteria.Users = append(criteria.Users, w)
	}
	if err := criteria.normalize(); err != nil {
		return Criteria{}, err
	}
	for _, event := range criteria.Events {
		if !agreement.Allows(c.agreement.Events, event) {
			return Criteria{}, types.ErrInvalidEvent.Errorf("%s is outside the agreement", event)
		}
	}
	if c.manager.Listening {
		for n := range c.manager.application.provisions {
			if n.overlaps(&criteria) {
				return Criteria{}, types.ErrInvalidCriteria.Errorf("they overlap a notification from the network; narrow them or call disableNotifications")
			}
		}
	}
	return criteria, nil
}

func (c *caller) watch(user *types.TpAddress) (Watch, error) {
	if err := c.checkText(user.AddrString, user.Name, user.SubAddressString); err != nil {
		return Watch{}, err
	}
	r, err := user.Range(c.config.CountryCode)
	switch {
	case err != nil:
		return Watch{}, err
	// The range of all addresses has no plan; events are matched against the plans anyway.
	case user.Plan != types.P_ADDRESS_PLAN_ANY && (!agreement.Allows(c.agreement.Plans, user.Plan) || !agreement.AllowsPlanOf(c.agreement, r.TpAddress())):
		return Watch{}, types.ErrUnauthorized.Errorf("the address plan of %s is outside the agreement", r)
	case !agreement.Covers(c.agreement.Ranges, r) || !agreement.Covers(c.agreement.NotificationRanges, r):
		return Watch{}, types.ErrUnauthorized.Errorf("%s is outside the agreement", r)
	}
	var a ledger.Account
	if address, single := r.Single(); single {
		a, err = c.account(c.tx, address, c.now)
		if err == nil {
			err = agreement.PermitCurrency(c.agreement, a.Currency)
		}
		if err != nil {
			return Watch{}, err
		}
	}
	balanceType, err := c.watchedType(&a, user.SubAddressString)
	return Watch{r, balanceType}, err
}
