package am_test

import (
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// These are the five sequences of clause 5.

func TestSequenceVoucherHandling(t *testing.T) {
	f := start(t)
	id := f.ok(&op.CreateVoucherReq{User: user(poor), Amount: eur(1000)}).Result.(*op.CreateVoucherRes).VoucherID

	m := f.ok(&op.QueryVoucherReq{VoucherID: id})
	voucher := types.TpVoucher{VoucherID: id, UserID: user(poor), BalanceInfo: eur(1000)}
	equal[op.Callback](f, m.Result, &op.QueryVoucherRes{QueryID: m.ID, Voucher: voucher})

	m = f.ok(&op.UpdateBalanceReq{User: voucher.UserID, Amount: voucher.BalanceInfo})
	equal[op.Callback](f, m.Result, &op.UpdateBalanceRes{RequestID: m.ID, Balance: types.TpBalance{UserID: user(poor), BalanceInfo: eur(1250)}})

	m = f.ok(&op.DestroyVoucherReq{VoucherID: id})
	equal[op.Callback](f, m.Result, &op.DestroyVoucherRes{RequestID: m.ID, VoucherID: id})
	f.raises(&op.QueryVoucherReq{VoucherID: id}, types.P_INVALID_ASSIGNMENT_ID)
}

func TestSequenceHistoryRetrieval(t *testing.T) {
	f := start(t)
	call := debit(rich, 10)
	call.Amount.AdditionalInfo = "one SMS & more"
	f.ok(call)
	m, now := f.ok(wholeHistory(rich)), types.FormatTime(f.server.Now())
	equal[op.Callback](f, m.Result, &op.RetrieveTransactionHistoryRes{RetrievalID: m.ID, TransactionHistory: []types.TpTransactionHistory{
		{TransactionID: 1, TimeStamp: now, AdditionalInfo: "user=tel:%2B447700900001&type=main&amount=100.00&transaction=1" +
			"&kind=opening&currency=EUR&balance=100.00&application=operator&reference=&text="},
		{TransactionID: 2, TimeStamp: now, AdditionalInfo: "user=tel:%2B447700900001&type=main&amount=-0.10&transaction=2" +
			"&kind=debit&currency=EUR&balance=99.90&application=demo&reference=&text=one%20SMS%20%26%20more"},
	}})
}

func TestSequenceQueryHandling(t *testing.T) {
	var broken atomic.Bool
	f := start(t, func(s *gatewaytest.Server) {
		s.Options.Inject = func(op.Call) error {
			if broken.Load() {
				return types.ErrUnavailable
			}
			return nil
		}
	})
	m := f.ok(query(rich, poor))
	equal[op.Callback](f, m.Result, &op.QueryBalanceRes{QueryID: m.ID, Balances: []types.TpBalance{
		{UserID: user(rich), BalanceInfo: eur(10000)}, {UserID: user(poor), BalanceInfo: eur(250)},
	}})

	f.raises(query(nobody), types.P_UNKNOWN_SUBSCRIBER)

	broken.Store(true)
	f.fails(query(rich), types.ErrUnavailable, func(id int32) op.Callback {
		return &op.QueryBalanceErr{QueryID: id, Cause: types.P_BALANCE_QUERY_SYSTEM_FAILURE}
	})
}

func TestSequenceNotificationHandling(t *testing.T) {
	f := start(t)
	first, second := criteria([]string{rich}, charging), criteria([]string{rich, poor}, recharging)
	id := f.ok(&op.CreateNotification{AppAccountManager: "2", ChargingEventCriteria: first}).ID

	f.ok(debit(rich, 10))
	after := eur(9990)
	after.AdditionalInfo = "user=tel:%2B447700900001&type=main&amount=-0.10&transaction=2"
	equal(f, f.Notifications(), []op.Message{{Sequence: 4, Refs: []op.Ref{"2", "1"}, Result: &op.ReportNotification{
		AssignmentID:      id,
		ChargingEventInfo: types.TpChargingEventInfo{ChargingEventName: charging, CurrentBalanceInfo: after, ChargingEventTime: types.FormatTime(f.server.Now())},
	}}})

	equal(f, f.ok(new(op.GetNotification)).Criteria, []types.TpChargingEventCriteriaResult{{ChargingEventCriteria: first, AssignmentID: id}})
	f.ok(&op.ChangeNotification{AssignmentID: id, EventCriteria: second})
	equal(f, f.ok(new(op.GetNotification)).Criteria, []types.TpChargingEventCriteriaResult{{ChargingEventCriteria: second, AssignmentID: id}})
	f.ok(debit(rich, 10))
	f.ok(credit(poor, 50, 0))
	f.expect("RECHARGING 3.00")

	f.ok(&op.DestroyNotification{AssignmentID: id})
	f.ok(credit(poor, 50, 0))
	f.expect()
	equal(f, f.ok(new(op.GetNotification)).Criteria, []types.TpChargingEventCriteriaResult{})
}

func TestSequenceNetworkNotifications(t *testing.T) {
	f := start(t)
	f.provide("demo", rich, charging)
	own := f.ok(create(poor, charging)).ID
	f.ok(debit(rich, 1))
	f.expect()

	network := f.ok(&op.EnableNotifications{AppAccountManager: "2"}).ID
	f.ok(debit(rich, 1))
	f.ok(debit(rich, 1))
	equal(f, f.assignments(), []int32{network, network})

	f.ok(new(op.DisableNotifications))
	f.ok(debit(rich, 1))
	f.ok(debit(poor, 1))
	equal(f, f.assignments(), []int32{own})
}
