package am

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/types"
)

// A manager's IDs come from three ranges, so that no two live ones are ever equal.
// A request's ID follows from its call number, which spares queries a write and
// gives a repeated call the same ID.
const (
	lastRequestID     = 999_999_999
	networkAssignment = lastRequestID + 1
	firstAssignment   = networkAssignment + 1
)

func requestID(call uint64) int32 { return int32((call-1)%lastRequestID) + 1 }

// nextAssignment returns an ID for a new notification.
func (m *manager) nextAssignment() int32 {
	for id := m.LastNotification; ; {
		if id < firstAssignment || id == math.MaxInt32 {
			id = firstAssignment - 1
		}
		if id++; m.notifications[id] == nil {
			return id
		}
	}
}

type notificationRow struct {
	Criteria
	// Given is the criteria as the application spelt them.
	Given     types.TpChargingEventCriteria `json:"given"`
	Callbacks []op.Ref                      `json:"callbacks,omitempty"`
}

func (m *manager) notificationKey(id int32) string { return m.key() + "/" + strconv.Itoa(int(id)) }

// callbacksFor returns the references to try for a notification, and whether the
// application still wants it. Those of setCallback come last.
func (m *manager) callbacksFor(assignment int32) ([]op.Ref, bool) {
	own, wanted := m.NetworkCallbacks, m.Listening
	if assignment != networkAssignment {
		n := m.notifications[assignment]
		if own, wanted = nil, n != nil; wanted {
			own = n.Callbacks
		}
	}
	refs := slices.Clip(own)
	for _, ref := range m.Callbacks {
		if !slices.Contains(own, ref) {
			refs = append(refs, ref)
		}
	}
	return refs, wanted
}

func (c *caller) createNotification(ref op.Ref, given types.TpChargingEventCriteria) (int32, error) {
	m := c.manager
	criteria, err := c.criteria(given)
	if err != nil {
		return 0, about("chargingEventCriteria", err)
	}
	if same := m.byCriteria[criteria.key()]; same != nil {
		row := same.notificationRow
		row.Callbacks = stacked(row.Callbacks, ref)
		notificationTable.Put(c.tx, m.notificationKey(same.id), row)
		return same.id, nil
	}
	if err := c.roomToWatch(len(criteria.Users)); err != nil {
		return 0, about("chargingEventCriteria", err)
	}
	id := m.nextAssignment()
	m.update(c.tx, func(row *managerRow) { row.LastNotification = id })
	notificationTable.Put(c.tx, m.notificationKey(id), notificationRow{criteria, given, stacked(nil, ref)})
	return id, nil
}

func (c *caller) changeNotification(id int32, given types.TpChargingEventCriteria) error {
	n, err := c.notification(id)
	if err != nil {
		return about("assignmentID", err)
	}
	criteria, err := c.criteria(given)
	if err == nil {
		err = c.roomToWatch(len(criteria.Users) - len(n.Users))
	}
	if same := c.manager.byCriteria[criteria.key()]; err == nil && same != nil && same != n {
		err = types.ErrInvalidCriteria.Errorf("notification %d has these criteria already", same.id)
	}
	if err == nil {
		notificationTable.Put(c.tx, c.manager.notificationKey(id), notificationRow{criteria, given, n.Callbacks})
	}
	return about("eventCriteria", err)
}

func (c *caller) destroyNotification(id int32) error {
	_, err := c.notification(id)
	if err == nil {
		notificationTable.Delete(c.tx, c.manager.notificationKey(id))
	}
	return about("assignmentId", err)
}

func (c *caller) notification(id int32) (*subscription, error) {
	if n := c.manager.notifications[id]; n != nil {
		return n, nil
	}
	return nil, types.ErrNotFound.Errorf("createNotification has made no notification %d", id)
}

func (c *caller) getNotification() []types.TpChargingEventCriteriaResult {
	results := make([]types.TpChargingEventCriteriaResult, 0, len(c.manager.notifications))
	for _, id := range slices.Sorted(maps.Keys(c.manager.notifications)) {
		results = append(results, types.TpChargingEventCriteriaResult{ChargingEventCriteria: c.manager.notifications[id].Given, AssignmentID: id})
	}
	return results
}

func (c *caller) setListening(listening bool, ref op.Ref) {
	c.manager.update(c.tx, func(row *managerRow) {
		if row.Listening, row.NetworkCallbacks = listening, stacked(row.NetworkCallbacks, ref); !listening {
			row.NetworkCallbacks = nil
		}
	})
}

func (c *caller) setCallback(ref op.Ref) error {
	if ref == "" {
		return types.ErrInvalidArgument.Errorf("appInterface: the reference is null")
	}
	c.manager.update(c.tx, func(row *managerRow) { row.Callbacks = stacked(row.Callbacks, ref) })
	return nil
}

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
		if !allows(c.agreement.Events, event) {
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
	case user.Plan != types.P_ADDRESS_PLAN_ANY && (!allows(c.agreement.Plans, user.Plan) || !allowsPlanOf(c.agreement, r.TpAddress())):
		return Watch{}, types.ErrUnauthorized.Errorf("the address plan of %s is outside the agreement", r)
	case !covers(c.agreement.Ranges, r) || !covers(c.agreement.NotificationRanges, r):
		return Watch{}, types.ErrUnauthorized.Errorf("%s is outside the agreement", r)
	}
	var a ledger.Account
	if address, single := r.Single(); single {
		if a, err = c.account(c.tx, address, c.now); err == nil {
			err = permitCurrency(c.agreement, a.Currency)
		}
		if err != nil {
			return Watch{}, err
		}
	}
	balanceType, err := c.watchedType(&a, user.SubAddressString)
	return Watch{r, balanceType}, err
}
