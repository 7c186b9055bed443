package app

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Event is a charging event, read into its parts.
type Event struct {
	Name        types.TpChargingEventName
	Time        time.Time
	User        types.Address
	BalanceType string
	// Balance is the balance of this type after the event.
	Balance Money
	// Change is negative for a debit.
	Change Money
	// TransactionID is that of the history's [Entry]. The events of one change share it.
	TransactionID int32
}

// ParseEvent reads what reportNotification was given.
func ParseEvent(info types.TpChargingEventInfo) (Event, error) {
	at, timeErr := types.ParseTime(info.ChargingEventTime, nil)
	details, detailsErr := types.ParseDetails(info.CurrentBalanceInfo.AdditionalInfo)
	balance, balanceErr := moneyOf(info.CurrentBalanceInfo)
	return Event{
		Name: info.ChargingEventName, Time: at, User: details.User, BalanceType: details.BalanceType, Balance: balance,
		Change: Money{details.Amount.Decimal(), balance.Currency}, TransactionID: details.TransactionID,
	}, errors.Join(timeErr, detailsErr, balanceErr)
}

// Watch has report called for every event that the agreement allows, on every balance, of
// some addresses or ranges such as "+44770090*". It returns once that is set up, with the ID
// for [Client.DestroyNotification]. report is a handler as [Client.SetCallback] describes.
// After a [Dial] with the session's token the events go to [Config.Handler] instead.
//
// Every Watch is called for each of its events. Those of exactly the same addresses share
// one ID, and DestroyNotification ends them together.
func (c *Client) Watch(ctx context.Context, report func(context.Context, Event) error, addresses ...string) (int32, error) {
	var criteria types.TpChargingEventCriteria
	for _, numeral := range c.Property("P_EVENT_TYPES") {
		if n, err := strconv.ParseInt(numeral, 10, 32); err == nil {
			criteria.ChargingEvents = append(criteria.ChargingEvents, types.TpChargingEventName(n))
		}
	}
	everyBalance := options{balanceType: types.AllBalances}
	for _, address := range addresses {
		criteria.Users = append(criteria.Users, everyBalance.user(address))
	}
	reply, err := c.do(ctx, &call{request: &op.CreateNotification{ChargingEventCriteria: criteria}, watcher: watcher{report: report}})
	if err != nil {
		return 0, err
	}
	return reply.ID, nil
}

type watcher struct {
	NopHandler
	report func(context.Context, Event) error
}

func (w watcher) ReportNotification(ctx context.Context, info types.TpChargingEventInfo, _ int32) error {
	event, err := ParseEvent(info)
	if err != nil {
		return err
	}
	return w.report(ctx, event)
}
