package am

import (
	"maps"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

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
		own, wanted = nil, n != nil
		if wanted {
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
		row.Listening, row.NetworkCallbacks = listening, stacked(row.NetworkCallbacks, ref)
		if !listening {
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
