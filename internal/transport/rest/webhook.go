package rest

import (
	"encoding/base64"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// eventTypes has the names of the events in this API.
var eventTypes = map[types.TpChargingEventName]string{
	types.P_AM_CHARGING:         "account.charged",
	types.P_AM_RECHARGING:       "account.recharged",
	types.P_AM_ACCOUNT_LOW:      "account.low",
	types.P_AM_ACCOUNT_ZERO:     "account.zero",
	types.P_AM_ACCOUNT_DISABLED: "account.disabled",
	catalog.HoldLapsed:          "hold.lapsed",
}

func parseEventType(text string) (types.TpChargingEventName, error) {
	for event, name := range eventTypes {
		if name == text {
			return event, nil
		}
	}
	return 0, types.ErrInvalidEvent.Errorf("%.64q is not an event; they are %s", text, strings.Join(slices.Sorted(maps.Values(eventTypes)), ", "))
}

type newWebhook struct {
	URL       string   `json:"url"`
	Addresses []string `json:"addresses"`
	Events    []string `json:"events"`
}

type webhookSecret struct {
	ID     string `json:"id"`
	Secret string `json:"secret"`
}

func (c *call) addWebhook() error {
	var in newWebhook
	if err := decode(c, &in); err != nil {
		return err
	}
	w, err := c.readWebhook(&in)
	if err != nil {
		return err
	}
	err = c.clients.Guard.CheckURL(c.ctx, netguard.Rule{Caller: c.from, Hosts: c.application.CallbackHosts}, w.URL)
	if reason, refused := errors.AsType[types.Reason](err); refused {
		return reason.Errorf("url: %v", err)
	}
	id, key, err := c.service.AddWebhook(c.ctx, c.caller(), w)
	if err != nil {
		return err
	}
	return reply(c, http.StatusCreated, &webhookSecret{id, "whsec_" + base64.StdEncoding.EncodeToString(key)})
}

func (c *call) readWebhook(in *newWebhook) (am.Webhook, error) {
	w := am.Webhook{URL: in.URL, From: c.from}
	if in.Addresses != nil && len(in.Addresses) == 0 || in.Events != nil && len(in.Events) == 0 {
		return w, types.ErrInvalidCriteria.Errorf(`"addresses" and "events" cannot be empty; leave one out to ask for all`)
	}
	for _, text := range in.Addresses {
		r, err := c.numbering.Range(types.NewTpAddress(text))
		if err != nil {
			return w, err
		}
		w.Addresses = append(w.Addresses, r)
	}
	for _, text := range in.Events {
		event, err := parseEventType(text)
		if err != nil {
			return w, err
		}
		w.Events = append(w.Events, event)
	}
	return w, nil
}

type webhook struct {
	ID           string        `json:"id"`
	URL          string        `json:"url"`
	Addresses    []types.Range `json:"addresses"`
	Events       []string      `json:"events"`
	Created      time.Time     `json:"created"`
	Backlog      uint64        `json:"backlog"`
	Dropped      uint64        `json:"dropped,omitzero"`
	FailingSince time.Time     `json:"failing_since,omitzero"`
	LastError    string        `json:"last_error,omitzero"`
	Ended        string        `json:"ended,omitzero"`
}

func (c *call) listWebhooks() error {
	states, err := c.service.Webhooks(c.ctx, c.caller())
	if err != nil {
		return err
	}
	var out struct {
		Webhooks []webhook `json:"webhooks"`
	}
	for _, s := range states {
		w := webhook{
			ID: s.ID, URL: s.URL, Addresses: s.Addresses, Created: s.Created.UTC(), Backlog: s.Backlog, Dropped: s.Dropped,
			FailingSince: s.FailingSince.Truncate(time.Millisecond), LastError: s.LastError, Ended: s.Ended,
		}
		for _, event := range s.Events {
			w.Events = append(w.Events, eventTypes[event])
		}
		out.Webhooks = append(out.Webhooks, w)
	}
	return reply(c, http.StatusOK, &out)
}

func (c *call) removeWebhook() error {
	if err := c.service.RemoveWebhook(c.ctx, c.caller(), c.r.PathValue("id")); err != nil {
		return err
	}
	c.w.WriteHeader(http.StatusNoContent)
	return nil
}
