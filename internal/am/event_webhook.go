package am

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A WebhookEvent is what a webhook is told.
type WebhookEvent struct {
	// ID is random, and is stored with the message. One made from the entry's number would be
	// used again after a restore.
	ID string
	// Name is a charging event or [catalog.HoldLapsed].
	Name types.TpChargingEventName
	Time time.Time
	types.Details
}

// eventIDKey follows the [types.Details] of a webhook's event, whose reader skips it.
const eventIDKey = "event_id"

// forWebhook returns a copy of a report that has an ID, and all the details of its entry.
func forWebhook(report *op.ReportNotification, change *Change, to *catalog.Manager) *op.ReportNotification {
	entry := ShownTo(to.Application, to.Agreement(), change.Entry)
	details := Details(change.Account.Address, change.Account.Currency, &entry)
	full := *report
	full.ChargingEventInfo.CurrentBalanceInfo.AdditionalInfo = details.String() + "&" + eventIDKey + "=" + rand.Text()
	return &full
}

// ParseWebhookEvent reads a callback of a webhook's manager.
func ParseWebhookEvent(callback op.Callback) (WebhookEvent, error) {
	report, ok := callback.(*op.ReportNotification)
	if !ok {
		return WebhookEvent{}, fmt.Errorf("a webhook cannot take %s", callback.Method())
	}
	info := &report.ChargingEventInfo
	details, err := types.ParseDetails(info.CurrentBalanceInfo.AdditionalInfo)
	if err != nil {
		return WebhookEvent{}, err
	}
	values, _ := url.ParseQuery(info.CurrentBalanceInfo.AdditionalInfo) // ParseDetails has checked it
	event := WebhookEvent{ID: values.Get(eventIDKey), Name: info.ChargingEventName, Details: details}
	if details.Kind == types.KindLapse {
		event.Name = catalog.HoldLapsed
	}
	event.Time, err = types.ParseTime(info.ChargingEventTime, time.UTC)
	return event, err
}
