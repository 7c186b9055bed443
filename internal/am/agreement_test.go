package am_test

import (
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func TestMethodsOutsideTheAgreement(t *testing.T) {
	f := start(t).under("nothing", types.Agreement{Methods: []string{}})
	for _, call := range requests() {
		f.raises(call, types.P_UNAUTHORIZED_APPLICATION)
	}
	for _, call := range []op.Call{
		everyEvent(rich), new(op.ChangeNotification), new(op.DestroyNotification), new(op.GetNotification),
		new(op.EnableNotifications), new(op.DisableNotifications),
	} {
		f.raises(call, types.P_TASK_REFUSED, types.ErrUnauthorized)
	}
	reader := f.under("reader", types.Agreement{Methods: []string{"queryBalanceReq"}})
	reader.raises(debit(rich, 1), types.P_UNAUTHORIZED_APPLICATION)
	equal(f, reader.balance(rich), "100.00")
}

func TestAddressesOutsideTheAgreementRevealNothing(t *testing.T) {
	f := start(t).under("narrow", types.Agreement{Ranges: ranges(poor)})
	for _, address := range []string{rich, nobody} {
		for _, call := range []op.Call{
			query(address), &op.QueryBalanceExpiryDateReq{Users: users(address)}, debit(address, 1), wholeHistory(address),
			&op.CreateVoucherReq{User: user(address), Amount: eur(1)}, &op.QueryUserVouchersReq{User: user(address)},
		} {
			f.raises(call, types.P_UNAUTHORIZED_APPLICATION)
		}
		f.refuses(everyEvent(address), "chargingEventCriteria", types.ErrUnauthorized)
	}
	f.refuses(everyEvent("+44770090*"), "chargingEventCriteria", types.ErrUnauthorized)
	f.fails(query(poor, rich), types.ErrUnauthorized, func(id int32) op.Callback {
		return &op.QueryBalanceErr{QueryID: id, Cause: types.P_BALANCE_QUERY_UNAUTHORIZED_APPLICATION}
	})
}

func TestRequestRate(t *testing.T) {
	f := start(t).under("slow", types.Agreement{Rate: 1})
	f.ok(debit(rich, 1))
	second := open(t, f.server, f.config)
	second.raises(debit(rich, 1), types.P_RESOURCES_UNAVAILABLE, types.ErrRateLimited)
	f.server.Skip(time.Second)
	equal(f, second.balance(rich), "99.99")
}

func TestPropertyEventTypes(t *testing.T) {
	f := start(t).under("events", types.Agreement{Events: []types.TpChargingEventName{low}})
	f.raises(create(poor, low, zero), types.P_INVALID_EVENT_TYPE)
	f.provide("events", poor, charging, low)
	f.ok(new(op.EnableNotifications))
	f.ok(debit(poor, 200))
	f.expect("ACCOUNT_LOW 0.50")
}

func TestPropertyAddressPlan(t *testing.T) {
	all := start(t)
	f := all.under("plans", types.Agreement{Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_SIP, types.P_ADDRESS_PLAN_URL}})
	f.addAccount("sip:ann@example.com", "EUR")
	equal(f, f.balance("sip:ann@example.com"), "0.00")
	f.raises(query(rich), types.P_UNAUTHORIZED_APPLICATION)
	disguised := types.TpAddress{Plan: types.P_ADDRESS_PLAN_URL, AddrString: "tel:" + rich}
	f.raises(&op.UpdateBalanceReq{User: disguised, Amount: eur(1)}, types.P_UNAUTHORIZED_APPLICATION)
	f.raises(&op.QueryVoucherReq{VoucherID: all.voucher(rich, 1)}, types.P_INVALID_ASSIGNMENT_ID)
	f.refuses(everyEvent("+44*"), "chargingEventCriteria", types.ErrUnauthorized)
	f.ok(everyEvent("*"))
	all.ok(credit(rich, 1, 0))
	all.ok(credit("sip:ann@example.com", 1, 0))
	f.expect("RECHARGING 0.01")
}

func TestPropertyNotificationAddressRanges(t *testing.T) {
	f := start(t).under("ranges", types.Agreement{NotificationRanges: ranges("+4477009000??")})
	f.ok(everyEvent("+44770090000?"))
	f.refuses(everyEvent("+4477009000*"), "chargingEventCriteria", types.ErrUnauthorized)
	f.raises(query(nobody), types.P_UNKNOWN_SUBSCRIBER)
}

func TestPropertyCurrencyAllowed(t *testing.T) {
	all := start(t)
	f := all.under("pounds", types.Agreement{Currencies: []string{"GBP"}})
	f.addAccount("tel:+447700900010", "GBP")
	equal(f, f.balance("+447700900010"), "0.00")
	for _, call := range []op.Call{query(rich), wholeHistory(rich), debit(rich, 1), debit(nobody, 1)} {
		f.raises(call, types.P_UNAUTHORIZED_APPLICATION)
	}
	f.ok(everyEvent("+44*"))
	all.ok(debit(rich, 1))
	f.expect()
}

func TestPropertyHistoryAllowed(t *testing.T) {
	f := start(t, atNewYear)
	f = f.under("recent", types.Agreement{HistoryFrom: f.server.Now(), HistoryTo: f.server.Now().Add(day)})
	equal(f, f.entries(history(rich, "2040-01-01 00:00", "2040-01-02 00:00")), []string{"opening 100.00"})
	invalid := historyErr(types.P_AM_TRANSACTION_INVALID_INTERVAL)
	f.fails(history(rich, "2039-12-31 23:59", "2040-01-02 00:00"), types.ErrInvalidInterval, invalid)
	f.fails(history(rich, "2040-01-01 00:00", "2040-01-02 00:01"), types.ErrInvalidInterval, invalid)
}

func TestTheHistoryThatIsToldIsAllowed(t *testing.T) {
	f := start(t, atNewYear)
	f = f.under("fine", types.Agreement{HistoryFrom: f.server.Now().Add(time.Microsecond), HistoryTo: f.server.Now().Add(day + time.Microsecond)})
	told, err := agreement.ParseProperties(f.Opened.Properties, types.Numbering{}, nil)
	f.must(err)
	equal(f, f.entries(history(rich, types.FormatTime(told.HistoryFrom), types.FormatTime(told.HistoryTo))), []string{"opening 100.00"})
}

func TestPropertyMaxAddressesPerQuery(t *testing.T) {
	f := start(t).under("two", types.Agreement{MaxAddresses: 2})
	f.ok(query(rich, poor))
	f.refuses(query(rich, poor, disabled), "users", types.ErrTooMany)
	f.refuses(&op.QueryBalanceExpiryDateReq{Users: users(rich, poor, disabled)}, "users", types.ErrTooMany)
}

func TestPropertiesAreToldAtOpen(t *testing.T) {
	f := start(t, atNewYear)
	f = f.under("told", types.Agreement{
		Ranges: ranges("+44*"), NotificationRanges: ranges("+4477??", "+33*"), Events: []types.TpChargingEventName{zero, low},
		Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_E164}, Currencies: []string{"EUR", "NLG"}, HistoryFrom: f.server.Now(), MaxAddresses: 5,
	})
	got := map[string][]string{}
	for _, p := range f.Opened.Properties {
		got[p.ServicePropertyName] = p.ServicePropertyValueList
	}
	equal(f, got, map[string][]string{
		"P_EVENT_TYPES": {"2", "3"}, "P_ADDRESSPLAN": {"5"}, "P_CURRENCY_ALLOWED": {"EUR", "NLG"}, "P_MAX_ADDRESSES_PER_QUERY": {"5"},
		"P_HISTORY_ALLOWED": {"2040-01-01 00:00:00.000Z", "9999-12-31 23:59:59.999Z"},
		"P_NOTIFICATION_ADDRESS_RANGES": {
			"<AddressRangeSet><AddressRange><Plan>P_ADDRESS_PLAN_E164</Plan><AddrString>+4477??</AddrString></AddressRange></AddressRangeSet>",
		},
	})
}

func TestANewAgreementHoldsAtOnce(t *testing.T) {
	all := start(t)
	f := all.under("changing", types.Agreement{})
	f.ok(everyEvent("*"))
	_, err := f.server.Framework.Update(t.Context(), "changing", func(a *framework.Application) error {
		a.Agreement.Ranges = ranges(poor)
		return nil
	})
	f.must(err)
	f.raises(debit(rich, 1), types.P_UNAUTHORIZED_APPLICATION)
	all.ok(debit(rich, 1))
	all.ok(debit(poor, 1))
	f.expect("CHARGING 2.49")
}

func TestAManagersTermsOnlyNarrow(t *testing.T) {
	f := start(t).under("harness", types.Agreement{Ranges: ranges(poor, disabled)})
	token := f.server.AddManager(catalog.ManagerSpec{
		Application: "harness", Transport: catalog.Session, Terms: &types.Agreement{Ranges: ranges(rich, poor)},
	})
	f.config.Token = token
	f = open(t, f.server, f.config)
	equal(f, f.balance(poor), "2.50")
	f.raises(query(rich, disabled), types.P_UNAUTHORIZED_APPLICATION)
}
