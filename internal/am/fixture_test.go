package am_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// The demo's accounts hold 100.00, 2.50 and nothing, and are low below 1.00.
const rich, poor, disabled, nobody = "+447700900001", "+447700900002", "+447700900003", "+447700900999"

const (
	charging, recharging = types.P_AM_CHARGING, types.P_AM_RECHARGING
	low, zero, stopped   = types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO, types.P_AM_ACCOUNT_DISABLED
)

// A fixture is a gateway and a session with it, over a socket, whose callback is 1.
type fixture struct {
	*testing.T
	*wstest.Conn
	server *gatewaytest.Server
	config app.Config
}

func start(t *testing.T, adjust ...func(*gatewaytest.Server)) *fixture {
	t.Parallel()
	server := gatewaytest.Start(t, adjust...)
	return open(t, server, server.Config())
}

func open(t *testing.T, server *gatewaytest.Server, config app.Config) *fixture {
	f := &fixture{t, wstest.Open(t, config), server, config}
	f.ok(&op.SetCallback{AppInterface: "1"})
	return f
}

// under returns a session of another application.
func (f *fixture) under(id string, agreement types.Agreement) *fixture {
	return open(f.T, f.server, f.server.Add(framework.Application{ID: id, Agreement: agreement}))
}

// restart restarts the gateway and resumes the session.
func (f *fixture) restart() {
	f.Ack(f.ok(&op.SetCallback{AppInterface: "1"}).Sequence)
	f.Call(new(op.GetNotification))
	f.Close()
	f.server.Restart()
	f.config.Token = f.Opened.Token
	f.Conn = wstest.Open(f.T, f.config)
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// ok makes a call that must neither raise nor fail.
func (f *fixture) ok(call op.Call) op.Message {
	f.Helper()
	m := f.Call(call)
	if m.Exception != nil || m.Failure != nil {
		f.Fatalf("%s: %v %s", call.Method(), m.Exception, m.Explanation)
	}
	return m
}

// raises makes a call that must raise an exception that matches all of want.
func (f *fixture) raises(call op.Call, want ...error) (extraInformation string) {
	f.Helper()
	m := f.Call(call)
	if m.Exception == nil || m.Result != nil || m.Failure != nil {
		f.Fatalf("%s %+v: got %+v, want %v", call.Method(), call, m, want)
	}
	for _, target := range want {
		if !errors.Is(m.Exception, target) {
			f.Errorf("%s %+v: raised %v (%s), want %v", call.Method(), call, m.Exception, m.Exception.Reason, target)
		}
	}
	if !call.Method().Raises(m.Exception.Name) {
		f.Errorf("%s does not declare %s", call.Method(), m.Exception.Name)
	}
	return m.Exception.ExtraInformation
}

// refuses is raises for P_TASK_REFUSED, which must name the parameter.
func (f *fixture) refuses(call op.Call, parameter string, reason types.Reason) {
	f.Helper()
	if text := f.raises(call, types.P_TASK_REFUSED, reason); !strings.HasPrefix(text, parameter+": ") {
		f.Errorf("%q does not name %s", text, parameter)
	}
}

// fails makes a Req that must be answered with the Err that want makes of its ID.
func (f *fixture) fails(call op.Call, reason types.Reason, want func(id int32) op.Callback) op.Message {
	f.Helper()
	m := f.Call(call)
	equal(f, m.Failure, want(m.ID))
	equal(f, m.Reason, reason)
	return m
}

func equal[T any](f *fixture, got, want T) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Errorf("(-want +got):\n%s", diff)
	}
}

// user reads "address" or "address/type".
func user(text string) types.TpAddress {
	address, balanceType, _ := strings.Cut(text, "/")
	u := types.NewTpAddress(address)
	u.SubAddressString = balanceType
	return u
}

func users(texts ...string) (list []types.TpAddress) {
	for _, text := range texts {
		list = append(list, user(text))
	}
	return list
}

func ranges(texts ...string) (list []types.Range) {
	for _, text := range texts {
		r, _ := types.ParseRange(text, "")
		list = append(list, r)
	}
	return list
}

func eur(hundredths int32) types.TpBalanceInfo {
	return types.TpBalanceInfo{Currency: "EUR", ValuePartB: hundredths, Exponent: 2}
}

func debit(address string, hundredths int32) *op.UpdateBalanceReq {
	return &op.UpdateBalanceReq{User: user(address), Debit: true, Amount: eur(hundredths)}
}

func credit(address string, hundredths, days int32) *op.UpdateBalanceReq {
	return &op.UpdateBalanceReq{User: user(address), Amount: eur(hundredths), Period: days}
}

func query(addresses ...string) *op.QueryBalanceReq {
	return &op.QueryBalanceReq{Users: users(addresses...)}
}

func (f *fixture) balance(address string) string {
	f.Helper()
	amount, err := f.ok(query(address)).Result.(*op.QueryBalanceRes).Balances[0].BalanceInfo.Amount()
	f.must(err)
	return amount.String()
}

func (f *fixture) expiry(address string) string {
	f.Helper()
	return f.ok(&op.QueryBalanceExpiryDateReq{Users: users(address)}).Result.(*op.QueryBalanceExpiryDateRes).Dates[0].ExpiryDate
}

func history(address, from, to string) *op.RetrieveTransactionHistoryReq {
	return &op.RetrieveTransactionHistoryReq{User: user(address), TransactionInterval: types.TpTimeInterval{StartTime: from, StopTime: to}}
}

func wholeHistory(address string) *op.RetrieveTransactionHistoryReq {
	return history(address, "2000-01-01 00:00", "2999-01-01 00:00")
}

// entries returns a history as "kind amount".
func (f *fixture) entries(call *op.RetrieveTransactionHistoryReq) (entries []string) {
	f.Helper()
	for _, h := range f.ok(call).Result.(*op.RetrieveTransactionHistoryRes).TransactionHistory {
		d, err := types.ParseDetails(h.AdditionalInfo)
		f.must(err)
		entries = append(entries, fmt.Sprintf("%s %s", d.Kind, d.Amount))
	}
	return entries
}

func criteria(addresses []string, events ...types.TpChargingEventName) types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: events, Users: users(addresses...)}
}

func create(address string, events ...types.TpChargingEventName) *op.CreateNotification {
	return &op.CreateNotification{ChargingEventCriteria: criteria([]string{address}, events...)}
}

func everyEvent(address string) *op.CreateNotification {
	return create(address, charging, recharging, low, zero, stopped)
}

// expect checks the events that have been raised, as "event balance".
func (f *fixture) expect(want ...string) {
	f.Helper()
	var got []string
	for _, m := range f.Notifications() {
		e, err := app.ParseEvent(m.Result.(*op.ReportNotification).ChargingEventInfo)
		f.must(err)
		got = append(got, strings.TrimPrefix(e.Name.String(), "P_AM_")+" "+e.Balance.Amount.StringFixed(2))
	}
	equal(f, got, want)
}

// assignments returns the IDs that the notifications raised so far were for.
func (f *fixture) assignments() (ids []int32) {
	f.Helper()
	for _, m := range f.Notifications() {
		ids = append(ids, m.Result.(*op.ReportNotification).AssignmentID)
	}
	return ids
}

func (f *fixture) provide(application, users string, events ...types.TpChargingEventName) catalog.Provision {
	f.Helper()
	p, err := f.server.Operator.Provide(f.Context(), catalog.Provision{
		Application: application, Criteria: catalog.Criteria{Events: events, Users: []catalog.Watch{{Range: ranges(users)[0]}}},
	})
	f.must(err)
	return p
}

func (f *fixture) amend(address string, change operator.Amendment) {
	f.Helper()
	_, err := f.server.Operator.Amend(f.Context(), types.Address("tel:"+address), change)
	f.must(err)
}

func (f *fixture) addAccount(address types.Address, currency string) {
	f.Helper()
	_, err := f.server.Operator.OpenAccount(f.Context(), operator.NewAccount{Address: address, Currency: currency})
	f.must(err)
}
