package am_test

import (
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const day = 24 * time.Hour

func TestAmountsOnTheWire(t *testing.T) {
	f := start(t)
	for _, c := range []struct {
		a, b, exponent int32
		want           string
	}{
		{0, 10000, 2, "100.00"}, {0, 5, 4, "5.00"}, {0, 12345, 0, "1.2345"}, {1, 0, 2, "42949672.96"}, {1, -1, 2, "42949672.95"},
	} {
		call := &op.UpdateBalanceReq{User: user(rich + "/SMS"), Amount: types.TpBalanceInfo{Currency: "EUR", ValuePartA: c.a, ValuePartB: c.b, Exponent: c.exponent}}
		f.ok(call)
		equal(f, f.balance(rich+"/SMS"), c.want)
		call.Debit = true
		f.ok(call)
	}
}

func TestAmountsThatAreRefused(t *testing.T) {
	f := start(t)
	for reason, amounts := range map[types.Reason][]types.TpBalanceInfo{
		types.ErrInvalidAmount: {
			eur(0), eur(-500), {Currency: "EUR", ValuePartB: 1, Exponent: -1}, {Currency: "EUR", ValuePartB: 1, Exponent: 18},
		},
		types.ErrWrongCurrency:   {{Currency: "GBP", ValuePartB: 1, Exponent: 2}},
		types.ErrInvalidCurrency: {{Currency: "EURO", ValuePartB: 1, Exponent: 2}},
		types.ErrTooLong:         {{Currency: "EUR", ValuePartB: 1, AdditionalInfo: strings.Repeat("x", 1025)}},
	} {
		for _, amount := range amounts {
			f.refuses(&op.UpdateBalanceReq{User: user(rich), Amount: amount}, "amount", reason)
			f.refuses(&op.UpdateBalanceReq{User: user(rich), Amount: amount, Debit: true}, "amount", reason)
			f.refuses(&op.CreateVoucherReq{User: user(rich), Amount: amount}, "amount", reason)
		}
	}
	f.refuses(credit(rich, 1, -1), "period", types.ErrInvalidArgument)
	equal(f, f.entries(wholeHistory(rich)), []string{"opening 100.00"})
	f.ok(&op.UpdateBalanceReq{User: user(rich), Amount: types.TpBalanceInfo{Currency: "eur", ValuePartB: 1, AdditionalInfo: strings.Repeat("x", 1024)}})
}

func TestUpdatesThatFail(t *testing.T) {
	f := start(t)
	undefined := func(id int32) op.Callback {
		return &op.UpdateBalanceErr{RequestID: id, Cause: types.P_BALANCE_QUERY_ERROR_UNDEFINED}
	}
	f.fails(debit(poor, 251), types.ErrInsufficientFunds, undefined)
	f.fails(credit(disabled, 1, 0), types.ErrAccountDisabled, undefined)
	f.fails(&op.UpdateBalanceReq{User: user(poor), Amount: types.MaxAmount.Info("EUR")}, types.ErrBalanceLimit, undefined)
	equal(f, f.balance(poor), "2.50")
	equal(f, f.balance(disabled), "0.00")
}

func TestSpellingsReachOneAccountAndAreEchoed(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.CountryCode = "44" })
	spellings := append(users(rich, "447700900001", "tel:+44-7700-900001", "00447700900001"), types.TpAddress{
		Plan: types.P_ADDRESS_PLAN_NATIONAL, AddrString: "07700900001", Name: "Zoë", Screening: types.P_ADDRESS_SCREENING_NETWORK,
	})
	for _, spelling := range spellings {
		equal(f, f.ok(&op.UpdateBalanceReq{User: spelling, Debit: true, Amount: eur(100)}).Result.(*op.UpdateBalanceRes).Balance.UserID, spelling)
	}
	equal(f, f.balance(rich), "95.00")
	for _, address := range []types.Address{"sip:ann@example.com", "mailto:ann@example.com", "https://example.com", "ip:192.0.2.1"} {
		f.addAccount(address, "EUR")
		f.ok(&op.UpdateBalanceReq{User: address.TpAddress(), Amount: eur(1)})
	}
	f.raises(query("ann"), types.P_UNKNOWN_SUBSCRIBER, types.ErrInvalidAddress)
	f.raises(debit("+44770090*", 1), types.P_UNKNOWN_SUBSCRIBER, types.ErrInvalidAddress)
}

func TestBalanceTypes(t *testing.T) {
	f := start(t)
	equal(f, f.balance(rich+"/Voice"), "0.00")
	f.ok(credit(rich+"/voice", 300, 0))
	equal(f, []string{f.balance(rich + "/Voice"), f.balance(rich + "/main"), f.balance(rich)}, []string{"3.00", "100.00", "100.00"})
	equal(f, f.Call(debit(rich+"/Voice", 301)).Reason, types.ErrInsufficientFunds)
	f.raises(credit(rich+"/Data", 1, 0), types.P_UNKNOWN_SUBSCRIBER, types.ErrUnknownBalanceType)
	equal(f, f.entries(wholeHistory(rich)), []string{"opening 100.00", "credit 3.00"})
	equal(f, f.entries(wholeHistory(rich+"/Voice")), []string{"credit 3.00"})
}

func TestQueryForSeveralUsers(t *testing.T) {
	f := start(t)
	const cause = types.P_BALANCE_QUERY_UNKNOWN_SUBSCRIBER
	some := users(poor, nobody, rich, "nonsense")
	m := f.fails(&op.QueryBalanceReq{Users: some}, types.ErrUnknownSubscriber, func(id int32) op.Callback {
		return &op.QueryBalanceErr{QueryID: id, Cause: cause}
	})
	equal[op.Callback](f, m.Result, &op.QueryBalanceRes{QueryID: m.ID, Balances: []types.TpBalance{
		{UserID: user(poor), BalanceInfo: eur(250)}, {UserID: user(rich), BalanceInfo: eur(10000)},
	}})
	m = f.fails(&op.QueryBalanceExpiryDateReq{Users: some}, types.ErrUnknownSubscriber, func(id int32) op.Callback {
		return &op.QueryBalanceExpiryDateErr{QueryID: id, Cause: cause}
	})
	equal[op.Callback](f, m.Result, &op.QueryBalanceExpiryDateRes{QueryID: m.ID, Dates: []types.TpBalanceExpiryDate{{UserID: user(poor)}, {UserID: user(rich)}}})

	f.raises(query(nobody, "nonsense"), types.P_UNKNOWN_SUBSCRIBER)
	f.refuses(query(), "users", types.ErrInvalidArgument)
	most := strings.Fields(strings.Repeat(rich+" ", 1000))
	equal(f, len(f.ok(query(most...)).Result.(*op.QueryBalanceRes).Balances), 1000)
	f.refuses(query(append(most, rich)...), "users", types.ErrTooMany)
}

func TestRequestsNeedACallback(t *testing.T) {
	f := start(t)
	f.Conn = wstest.Open(t, f.config)
	for _, call := range requests() {
		f.raises(call, types.P_NO_CALLBACK_ADDRESS_SET)
	}
	f.raises(&op.SetCallback{}, types.P_INVALID_INTERFACE_TYPE)
	f.raises(&op.SetCallbackWithSessionID{AppInterface: "1", SessionID: 1}, types.P_METHOD_NOT_SUPPORTED)
	f.raises(query(rich), types.P_NO_CALLBACK_ADDRESS_SET)
}

// requests returns one call of each Req.
func requests() []op.Call {
	return []op.Call{
		query(rich), &op.QueryBalanceExpiryDateReq{Users: users(rich)}, debit(rich, 1), wholeHistory(rich),
		&op.CreateVoucherReq{User: user(rich), Amount: eur(1)}, &op.DestroyVoucherReq{VoucherID: 1},
		&op.QueryVoucherReq{VoucherID: 1}, &op.QueryUserVouchersReq{User: user(rich)},
	}
}

func TestEveryRequestHasItsErr(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Options.Inject = func(op.Call) error { return types.ErrUnavailable } })
	const balance, voucher = types.P_BALANCE_QUERY_SYSTEM_FAILURE, types.P_VOUCHER_SYSTEM_FAILURE
	var got []op.Callback
	for _, call := range requests() {
		got = append(got, f.Call(call).Failure)
	}
	equal(f, got, []op.Callback{
		&op.QueryBalanceErr{QueryID: 2, Cause: balance}, &op.QueryBalanceExpiryDateErr{QueryID: 3, Cause: balance},
		&op.UpdateBalanceErr{RequestID: 4, Cause: balance},
		&op.RetrieveTransactionHistoryErr{RetrievalID: 5, TransactionHistoryError: types.P_AM_TRANSACTION_SYSTEM_FAILURE},
		&op.CreateVoucherErr{RequestID: 6, Cause: voucher}, &op.DestroyVoucherErr{RequestID: 7, VoucherID: 1, Cause: voucher},
		&op.QueryVoucherErr{QueryID: 8, VoucherID: 1, Cause: voucher}, &op.QueryUserVouchersErr{QueryID: 9, Cause: voucher},
	})
}

func TestPeriodAndPolicy(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.MaxValidityDays = 100 })
	in := func(days int) string { return types.FormatTime(f.server.Now().AddDate(0, 0, days)) }
	after := func(call op.Call) string {
		f.ok(call)
		return f.expiry(poor)
	}
	equal(f, after(credit(poor, 1, 0)), "")
	equal(f, after(credit(poor, 1, 30)), in(30))
	equal(f, after(credit(poor, 1, 0)), in(30))
	equal(f, after(credit(poor, 1, 500)), in(100))
	equal(f, after(credit(poor, 1, 10)), in(10))

	f.server.Settings.Accounts.ExpiryPolicy, f.server.Settings.Accounts.DefaultValidityDays = "extend", 20
	f.restart()
	equal(f, after(debit(poor, 1)), in(10))
	equal(f, after(credit(poor, 1, 0)), in(20))
	equal(f, after(credit(poor, 1, 5)), in(20))
	f.ok(credit(rich, 1, 5))
	equal(f, f.expiry(rich), "")
}

func TestExpiryComesWithNoTraffic(t *testing.T) {
	f := start(t)
	f.ok(credit(poor, 50, 2))
	f.ok(everyEvent(poor))
	f.restart()
	f.server.Advance(2*day - time.Millisecond)
	f.expect()
	f.server.Skip(time.Millisecond)
	equal(f, f.Next().Result.(*op.ReportNotification).ChargingEventInfo.ChargingEventName, zero)
	equal(f, f.entries(wholeHistory(poor)), []string{"opening 2.50", "credit 0.50", "expiry -3.00"})
	equal(f, f.expiry(poor), "")
	f.expect()
}

func TestExpiredMoneyIsNeverSpendable(t *testing.T) {
	f := start(t)
	f.ok(credit(poor, 50, 1))
	f.ok(credit(poor+"/SMS", 70, 2))
	f.server.Skip(day)
	equal(f, f.Call(debit(poor, 1)).Reason, types.ErrInsufficientFunds)
	f.server.Skip(-day)
	equal(f, []string{f.balance(poor), f.balance(poor + "/SMS")}, []string{"0.00", "0.70"})
}

func TestOperatorChangesAreInTheHistory(t *testing.T) {
	f := start(t)
	f.amend(poor, operator.Amendment{Expires: new(f.server.Now().Add(day)), Disabled: new(true)})
	f.amend(poor, operator.Amendment{Disabled: new(true)})
	f.amend(poor, operator.Amendment{Disabled: new(false)})
	f.server.Advance(day)
	equal(f, f.entries(wholeHistory(poor)), []string{"opening 2.50", "change 0.00", "disable 0.00", "enable 0.00", "expiry -2.50"})
}
