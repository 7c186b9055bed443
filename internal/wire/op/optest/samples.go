// Package optest has sample operations for the tests of codecs.
package optest

import (
	"math"
	"strings"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func user() types.TpAddress {
	return types.TpAddress{
		Plan: types.P_ADDRESS_PLAN_E164, AddrString: "+447700900001", Name: "Zoë",
		Presentation: types.P_ADDRESS_PRESENTATION_ALLOWED, Screening: types.P_ADDRESS_SCREENING_NETWORK, SubAddressString: "SMS",
	}
}

func amount() types.TpBalanceInfo {
	return types.TpBalanceInfo{Currency: "EUR", ValuePartA: 1, ValuePartB: math.MinInt32, Exponent: 2, AdditionalInfo: strings.Repeat("é", 150)}
}

// Calls returns one of each call of the standard. Those that take a reference get ref.
func Calls(ref op.Ref) []op.Call {
	users := []types.TpAddress{user(), {Plan: types.P_ADDRESS_PLAN_SIP, AddrString: "sip:a@example.org"}}
	criteria := types.TpChargingEventCriteria{ChargingEvents: []types.TpChargingEventName{types.P_AM_ACCOUNT_LOW, types.P_AM_CHARGING}, Users: users}
	return []op.Call{
		&op.SetCallback{AppInterface: ref},
		&op.SetCallbackWithSessionID{SessionID: -1},
		&op.CreateNotification{AppAccountManager: ref, ChargingEventCriteria: criteria},
		&op.DestroyNotification{AssignmentID: math.MaxInt32},
		&op.QueryBalanceReq{Users: users},
		&op.ChangeNotification{AssignmentID: 300, EventCriteria: criteria},
		&op.GetNotification{},
		&op.RetrieveTransactionHistoryReq{User: user(), TransactionInterval: types.TpTimeInterval{StartTime: "2026-01-01 00:00", StopTime: "2027-01-01 00:00"}},
		&op.EnableNotifications{AppAccountManager: ref},
		&op.DisableNotifications{},
		&op.QueryBalanceExpiryDateReq{},
		&op.UpdateBalanceReq{User: user(), Debit: true, Amount: amount(), Period: 30},
		&op.CreateVoucherReq{User: user(), Amount: amount()},
		&op.DestroyVoucherReq{VoucherID: 70000},
		&op.QueryVoucherReq{VoucherID: 7},
		&op.QueryUserVouchersReq{User: user()},
	}
}

// Callbacks returns one of each callback of the standard.
func Callbacks() []op.Callback {
	const when = "2026-12-20 10:00:00.000Z"
	balance := types.TpBalance{UserID: user(), StatusCode: 1, BalanceInfo: amount()}
	voucher := types.TpVoucher{VoucherID: 9, UserID: user(), BalanceInfo: amount()}
	event := types.TpChargingEventInfo{ChargingEventName: types.P_AM_ACCOUNT_ZERO, CurrentBalanceInfo: amount(), ChargingEventTime: when}
	history := make([]types.TpTransactionHistory, 20)
	for i := range history {
		history[i] = types.TpTransactionHistory{TransactionID: int32(i), TimeStamp: when, AdditionalInfo: strings.Repeat("x", i)}
	}
	return []op.Callback{
		&op.ReportNotification{ChargingEventInfo: event, AssignmentID: 1},
		&op.QueryBalanceRes{QueryID: 2, Balances: []types.TpBalance{balance, {}}},
		&op.QueryBalanceErr{QueryID: 3, Cause: 2},
		&op.RetrieveTransactionHistoryRes{RetrievalID: 4, TransactionHistory: history},
		&op.RetrieveTransactionHistoryErr{RetrievalID: 5, TransactionHistoryError: 4},
		&op.QueryBalanceExpiryDateRes{QueryID: 6, Dates: []types.TpBalanceExpiryDate{{UserID: user(), StatusCode: 3, ExpiryDate: when}}},
		&op.QueryBalanceExpiryDateErr{QueryID: 7, Cause: 3},
		&op.UpdateBalanceRes{RequestID: 8, Balance: balance},
		&op.UpdateBalanceErr{RequestID: 9, Cause: 1},
		&op.CreateVoucherRes{RequestID: 10, VoucherID: 11},
		&op.CreateVoucherErr{RequestID: 12, Cause: 1},
		&op.DestroyVoucherRes{RequestID: 13, VoucherID: 14},
		&op.DestroyVoucherErr{RequestID: 15, VoucherID: 16, Cause: 2},
		&op.QueryVoucherRes{QueryID: 17, Voucher: voucher},
		&op.QueryVoucherErr{QueryID: 18, VoucherID: 19, Cause: 3},
		&op.QueryUserVouchersRes{QueryID: 20, Vouchers: []types.TpVoucher{voucher}},
		&op.QueryUserVouchersErr{QueryID: 21, Cause: 4},
	}
}
