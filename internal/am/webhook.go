package am

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Webhook asks for events to be posted to a URL. It is a manager with one notification, so
// it has a mailbox of its own. The manager's Data is this struct as JSON.
type Webhook struct {
	URL string `json:"url"`
	// From is the address that the application called from, which callbacks may go to.
	From netip.Addr `json:"from"`
	// Addresses are accounts and ranges, and Events are charging events or [catalog.HoldLapsed].
	// An empty list stands for all that the agreement allows at the time of an event.
	Addresses []types.Range               `json:"-"`
	Events    []types.TpChargingEventName `json:"-"`
}

// A WebhookState is a webhook with its progress. Its URL has no password.
type WebhookState struct {
	Webhook
	ID          string
	Application string
	Created     time.Time
	// Backlog counts the events that wait, and Dropped those that were dropped for their age.
	Backlog, Dropped uint64
	delivery.Status
	// Ended says why the server has ended it. It then has no Addresses or Events.
	Ended string
}

// webhookPrefix starts the name of a webhook's manager, and its ID follows.
const webhookPrefix = "webhook/"

// AddWebhook makes a webhook, and returns its ID and the key that signs its events.
func (s *Service) AddWebhook(ctx context.Context, caller Caller, w Webhook) (id string, key []byte, _ error) {
	data, err := json.Marshal(w)
	if err = cmp.Or(err, s.config.Limits.CheckText(w.URL)); err != nil {
		return "", nil, err
	}
	id = "wh_" + rand.Text()
	key = make([]byte, 32)
	rand.Read(key)
	spec := catalog.ManagerSpec{Application: caller.Application, Transport: catalog.Webhook, Name: webhookPrefix + id, Data: string(data)}
	_, err = Run(ctx, s, caller, op.MethodCreateNotification, nil, func(tx *Tx) (*catalog.Manager, error) {
		row, err := tx.webhookNotification(&w)
		if err != nil {
			return nil, err
		}
		m, err := tx.addSubscriber(spec, row)
		if err == nil {
			store.Secrets.Put(tx.Store, spec.Name, base64.StdEncoding.EncodeToString(key))
		}
		return m, err
	})
	return id, key, err
}

// webhookNotification checks what a webhook asks for. What it leaves open needs no check,
// because each event is matched against the agreement.
func (tx *Tx) webhookNotification(w *Webhook) (catalog.NotificationRow, error) {
	row := catalog.NotificationRow{Callbacks: []op.Ref{op.Ref(w.URL)}}
	if limit := tx.config.Limits.Addresses; len(w.Addresses) > limit {
		return row, types.ErrTooMany.Errorf("a webhook can have %d addresses; use ranges", limit)
	}
	everybody, _ := types.ParseRange("*", "")
	if len(w.Addresses) == 0 || slices.Contains(w.Addresses, everybody) {
		row.Users = []catalog.Watch{{Range: everybody, Type: types.AllBalances}}
	} else {
		for _, r := range w.Addresses {
			user := r.TpAddress()
			user.SubAddressString = types.AllBalances
			watch, err := tx.readWatch(&user)
			if err != nil {
				return row, err
			}
			row.Users = append(row.Users, watch)
		}
	}
	for _, event := range w.Events {
		if !agreement.Allows(tx.Agreement.Events, catalog.Standard(event)) {
			return row, types.ErrUnauthorized.Errorf("%s is outside the agreement", catalog.Standard(event))
		}
	}
	wanted := func(event types.TpChargingEventName) bool {
		return len(w.Events) == 0 || slices.Contains(w.Events, event)
	}
	for event := types.P_AM_CHARGING; event.Valid(); event++ {
		if wanted(event) {
			row.Events = append(row.Events, event)
		}
	}
	row.Lapses = wanted(catalog.HoldLapsed)
	return row, nil
}

// Webhooks lists an application's webhooks, or for the operator all, oldest first. One that
// the server has ended stays for a session's lifetime.
func (s *Service) Webhooks(ctx context.Context, caller Caller) ([]WebhookState, error) {
	return Run(ctx, s, caller, op.MethodGetNotification, LockNothing, func(tx *Tx) ([]WebhookState, error) {
		waiting := make(map[store.MailboxID]uint64)
		for _, box := range tx.Store.Backlog() {
			waiting[box.ID] = box.Waiting()
		}
		var states []WebhookState
		for _, m := range tx.webhookManagers() {
			state, err := s.describeWebhook(m)
			if err != nil {
				return nil, err
			}
			state.Backlog = waiting[m.ID]
			states = append(states, state)
		}
		return states, nil
	})
}

// webhookManagers returns those that the caller may see, ended or not, oldest first.
func (tx *Tx) webhookManagers() (managers []*catalog.Manager) {
	for m := range tx.service.catalog.Managers() {
		if m.Transport == catalog.Webhook && (tx.isOperator() || m.Application == tx.Cause.Application) {
			managers = append(managers, m)
		}
	}
	slices.SortFunc(managers, func(a, b *catalog.Manager) int { return cmp.Compare(a.ID, b.ID) })
	return managers
}

func (s *Service) describeWebhook(m *catalog.Manager) (WebhookState, error) {
	w, err := readWebhook(&m.ManagerSpec)
	if err != nil {
		return WebhookState{}, err
	}
	if u, err := url.Parse(w.URL); err == nil {
		w.URL = u.Redacted()
	}
	if n := m.Notifications()[catalog.FirstAssignment]; n != nil {
		for _, watch := range n.Users {
			w.Addresses = append(w.Addresses, watch.Range)
		}
		w.Events = slices.Clone(n.Events)
		if n.Lapses {
			w.Events = append(w.Events, catalog.HoldLapsed)
		}
	}
	return WebhookState{
		Webhook: w, ID: strings.TrimPrefix(m.Name, webhookPrefix), Application: m.Application, Created: m.Created,
		Dropped: m.Dropped, Status: s.dispatcher.Status(m.ID), Ended: m.Ended,
	}, nil
}

func readWebhook(manager *catalog.ManagerSpec) (w Webhook, err error) {
	if err := json.Unmarshal([]byte(manager.Data), &w); err != nil {
		return w, fmt.Errorf("reading %s: %w", manager.Name, err)
	}
	return w, nil
}

// RemoveWebhook removes a webhook, and drops what it has not delivered.
func (s *Service) RemoveWebhook(ctx context.Context, caller Caller, id string) error {
	_, err := Run(ctx, s, caller, op.MethodDestroyNotification, nil, func(tx *Tx) (struct{}, error) {
		for _, m := range tx.webhookManagers() {
			if m.Name == webhookPrefix+id {
				m.Remove(tx.Store)
				return struct{}{}, nil
			}
		}
		return struct{}{}, types.ErrNotFound.Errorf("there is no webhook %.64q", id)
	})
	return err
}

// WebhookTarget tells a sender where a manager's events go, and the key that signs them.
func (s *Service) WebhookTarget(ctx context.Context, manager *catalog.ManagerSpec) (_ Webhook, key []byte, _ error) {
	key, keyErr := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) ([]byte, error) {
		encoded, found := store.Secrets.Get(tx, manager.Name)
		if !found {
			return nil, types.ErrNotFound.Errorf("the webhook has been removed")
		}
		return base64.StdEncoding.DecodeString(encoded)
	})
	w, err := readWebhook(manager)
	return w, key, cmp.Or(keyErr, err)
}

// EndWebhook is for a sender whose endpoint wants no more events.
func (s *Service) EndWebhook(ctx context.Context, manager *catalog.ManagerSpec, because string) error {
	_, err := store.Do(ctx, s.writer, nil, func(tx store.Tx) (struct{}, error) {
		if m := s.catalog.Named(manager.Application, manager.Name); m != nil {
			s.catalog.EndManager(tx, m, because)
		}
		return struct{}{}, nil
	})
	return err
}
