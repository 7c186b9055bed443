package catalog

import (
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A NotificationRow is what is stored of a manager's notification.
type NotificationRow struct {
	Criteria
	// Given is the criteria as the application spelt them.
	Given     types.TpChargingEventCriteria `json:"given"`
	Callbacks []op.Ref                      `json:"callbacks,omitempty"`
	// Lapses asks for [HoldLapsed] too. Only a webhook's notification has it.
	Lapses bool `json:"lapses,omitempty"`
}

// HoldLapsed is the one event that the standard lacks. It is never stored or sent as a number.
const HoldLapsed types.TpChargingEventName = -1

// Standard returns the standard's event that stands for an event in agreements and in messages.
func Standard(event types.TpChargingEventName) types.TpChargingEventName {
	if event == HoldLapsed {
		return types.P_AM_CHARGING
	}
	return event
}

func (n *NotificationRow) wantsEvent(event types.TpChargingEventName) bool {
	return slices.Contains(n.Events, event) || event == HoldLapsed && n.Lapses
}

// A Notification is the catalog's entry for one: either a manager has created it, or the
// operator has provisioned it for an application.
type Notification struct {
	NotificationRow
	ID          int32
	manager     *Manager
	provisioned *Application
	watchers    []watcher
}

// Notifications returns the manager's notifications by ID. The caller must not change the map.
func (m *Manager) Notifications() map[int32]*Notification { return m.notifications }

// NotificationFor returns the manager's notification with these normalized criteria, or nil.
func (m *Manager) NotificationFor(criteria *Criteria) *Notification {
	return m.byCriteria[criteria.key()]
}

// AddNotification saves a new notification, and returns its ID.
func (m *Manager) AddNotification(tx store.Tx, row NotificationRow) int32 {
	id := m.nextAssignment()
	m.Update(tx, func(row *ManagerRow) { row.LastNotification = id })
	m.PutNotification(tx, id, row)
	return id
}

// PutNotification saves the notification with an ID.
func (m *Manager) PutNotification(tx store.Tx, id int32, row NotificationRow) {
	notificationTable.Put(tx, m.notificationKey(id), row)
}

// DeleteNotification removes the notification with an ID.
func (m *Manager) DeleteNotification(tx store.Tx, id int32) {
	notificationTable.Delete(tx, m.notificationKey(id))
}

func (m *Manager) notificationKey(id int32) string { return m.key() + "/" + strconv.Itoa(int(id)) }

// CallbacksFor returns the references to try for a notification, and whether the
// application still wants it. Those of setCallback come last.
func (m *Manager) CallbacksFor(assignment int32) (refs []op.Ref, wanted bool) {
	var own []op.Ref
	if assignment == NetworkAssignment {
		own, wanted = m.NetworkCallbacks, m.Listening
	} else if n := m.notifications[assignment]; n != nil {
		own, wanted = n.Callbacks, true
	}
	refs = slices.Clip(own)
	for _, ref := range m.Callbacks {
		if !slices.Contains(own, ref) {
			refs = append(refs, ref)
		}
	}
	return refs, wanted
}

// maxStack is how many callback references are remembered. The standard has no way
// to withdraw one, so the oldest makes room.
const maxStack = 16

// Stacked returns a copy of a stack of callback references with ref on top.
func Stacked(stack []op.Ref, ref op.Ref) []op.Ref {
	if ref == "" {
		return stack
	}
	others := slices.DeleteFunc(slices.Clone(stack), func(r op.Ref) bool { return r == ref })
	stack = append([]op.Ref{ref}, others...)
	return stack[:min(len(stack), maxStack)]
}
