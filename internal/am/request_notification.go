package am

import (
	"maps"
	"slices"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (tx *Tx) createNotification(ref op.Ref, given types.TpChargingEventCriteria) (int32, error) {
	m := tx.manager
	criteria, err := tx.readCriteria(given)
	if err != nil {
		return 0, argument("chargingEventCriteria", err)
	}
	if same := m.NotificationFor(&criteria); same != nil {
		row := same.NotificationRow
		row.Callbacks = catalog.Stacked(row.Callbacks, ref)
		m.PutNotification(tx.Store, same.ID, row)
		return same.ID, nil
	}
	if err := tx.roomToWatch(m.Owner, len(criteria.Users)); err != nil {
		return 0, argument("chargingEventCriteria", err)
	}
	return m.AddNotification(tx.Store, catalog.NotificationRow{Criteria: criteria, Given: given, Callbacks: catalog.Stacked(nil, ref)}), nil
}

func (tx *Tx) changeNotification(id int32, given types.TpChargingEventCriteria) error {
	m := tx.manager
	n, err := tx.notification(id)
	if err != nil {
		return argument("assignmentID", err)
	}
	criteria, err := tx.readCriteria(given)
	if err != nil {
		return argument("eventCriteria", err)
	}
	if err := tx.roomToWatch(m.Owner, len(criteria.Users)-len(n.Users)); err != nil {
		return argument("eventCriteria", err)
	}
	if same := m.NotificationFor(&criteria); same != nil && same != n {
		return argument("eventCriteria", types.ErrInvalidCriteria.Errorf("notification %d has these criteria already", same.ID))
	}
	m.PutNotification(tx.Store, id, catalog.NotificationRow{Criteria: criteria, Given: given, Callbacks: n.Callbacks})
	return nil
}

func (tx *Tx) destroyNotification(id int32) error {
	if _, err := tx.notification(id); err != nil {
		return argument("assignmentId", err)
	}
	tx.manager.DeleteNotification(tx.Store, id)
	return nil
}

func (tx *Tx) notification(id int32) (*catalog.Notification, error) {
	if n := tx.manager.Notifications()[id]; n != nil {
		return n, nil
	}
	return nil, types.ErrNotFound.Errorf("createNotification has made no notification %d", id)
}

func (tx *Tx) getNotification() []types.TpChargingEventCriteriaResult {
	notifications := tx.manager.Notifications()
	results := make([]types.TpChargingEventCriteriaResult, 0, len(notifications))
	for _, id := range slices.Sorted(maps.Keys(notifications)) {
		results = append(results, types.TpChargingEventCriteriaResult{ChargingEventCriteria: notifications[id].Given, AssignmentID: id})
	}
	return results
}

func (tx *Tx) setListening(listening bool, ref op.Ref) {
	tx.manager.Update(tx.Store, func(row *catalog.ManagerRow) {
		row.Listening, row.ListensTo = listening, row.OnBehalfOf
		row.NetworkCallbacks = catalog.Stacked(row.NetworkCallbacks, ref)
		if !listening {
			row.NetworkCallbacks = nil
		}
	})
}

func (tx *Tx) setCallback(ref op.Ref) error {
	if ref == "" {
		return argument("appInterface", types.ErrInvalidArgument.Errorf("the reference is null"))
	}
	tx.manager.Update(tx.Store, func(row *catalog.ManagerRow) { row.Callbacks = catalog.Stacked(row.Callbacks, ref) })
	return nil
}

// Subscribe makes a manager with one notification, for a transport that has no managers of
// its own. So each subscription has its own mailbox, and a dead endpoint delays no other.
// The command must lock everything.
func (tx *Tx) Subscribe(spec catalog.ManagerSpec, endpoint op.Ref, given types.TpChargingEventCriteria) (*catalog.Manager, error) {
	criteria, err := tx.readCriteria(given)
	if err != nil {
		return nil, err
	}
	return tx.addSubscriber(spec, catalog.NotificationRow{Criteria: criteria, Given: given, Callbacks: []op.Ref{endpoint}})
}

// addSubscriber is Subscribe for a notification that has been checked.
func (tx *Tx) addSubscriber(spec catalog.ManagerSpec, row catalog.NotificationRow) (*catalog.Manager, error) {
	app, err := tx.service.catalog.Application(spec.Application)
	if err != nil {
		return nil, err
	}
	if err := tx.roomToWatch(app, len(row.Users)); err != nil {
		return nil, err
	}
	m, _, err := tx.service.catalog.AddManager(tx.Store, spec)
	if err != nil {
		return nil, err
	}
	m.PutNotification(tx.Store, catalog.FirstAssignment, row)
	return m, nil
}
