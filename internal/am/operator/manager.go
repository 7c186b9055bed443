package operator

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/store"
)

// A ManagerState is what an operator sees of a session or an agreement.
type ManagerState struct {
	ID          uint64            `json:"id"`
	Application string            `json:"application"`
	Transport   catalog.Transport `json:"carrier"`
	Name        string            `json:"name,omitempty"`
	// Connected says that a session is attached to this node.
	Connected     bool      `json:"connected"`
	Created       time.Time `json:"created"`
	Notifications int       `json:"notifications"`
	Undelivered   uint64    `json:"undelivered"`
	// Dropped counts the messages that were dropped for their age.
	Dropped uint64 `json:"dropped,omitempty"`
	delivery.Status
}

// Webhooks lists the webhooks of all applications, oldest first.
func (o Operator) Webhooks(ctx context.Context) ([]am.WebhookState, error) {
	return o.service.Webhooks(ctx, am.Caller{})
}

// Managers lists the live managers, in no order.
func (o Operator) Managers(ctx context.Context) ([]ManagerState, error) {
	return run(ctx, o, am.LockNothing, func(tx *am.Tx) ([]ManagerState, error) {
		waiting := make(map[store.MailboxID]uint64)
		for _, box := range tx.Store.Backlog() {
			waiting[box.ID] = box.Waiting()
		}
		var states []ManagerState
		for m := range o.service.Catalog().Managers() {
			if m.Live() {
				states = append(states, ManagerState{
					ID: uint64(m.ID), Application: m.Application, Transport: m.Transport, Name: m.Name, Created: m.Created,
					Connected: o.service.Connected(m.ID), Notifications: len(m.Notifications()), Undelivered: waiting[m.ID],
					Dropped: m.Dropped, Status: o.service.Dispatcher().Status(m.ID),
				})
			}
		}
		return states, nil
	})
}
