package am_test

import (
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (f *fixture) voucher(address string, hundredths int32) int32 {
	f.Helper()
	return f.ok(&op.CreateVoucherReq{User: user(address), Amount: eur(hundredths)}).Result.(*op.CreateVoucherRes).VoucherID
}

func (f *fixture) vouchers(address string) []types.TpVoucher {
	f.Helper()
	return f.ok(&op.QueryUserVouchersReq{User: user(address)}).Result.(*op.QueryUserVouchersRes).Vouchers
}

func TestVouchersMoveNoMoney(t *testing.T) {
	f := start(t)
	gone, kept := f.voucher(poor, 100), f.voucher(poor+"/SMS", 200)
	f.voucher(rich, 300)
	f.ok(&op.DestroyVoucherReq{VoucherID: gone})
	f.restart()
	equal(f, f.vouchers("447700900002"), []types.TpVoucher{{VoucherID: kept, UserID: user("447700900002/SMS"), BalanceInfo: eur(200)}})
	equal(f, len(f.vouchers(poor+"/main")), 0)
	equal(f, f.entries(wholeHistory(poor)), []string{"opening 2.50"})
	f.raises(&op.QueryUserVouchersReq{User: user(nobody)}, types.P_UNKNOWN_SUBSCRIBER)
	f.raises(&op.CreateVoucherReq{User: user(nobody), Amount: eur(1)}, types.P_UNKNOWN_SUBSCRIBER)
}

func TestVouchersThatLookUnknown(t *testing.T) {
	f := start(t)
	destroyed, foreign := f.voucher(poor, 100), f.voucher(rich, 100)
	f.ok(&op.DestroyVoucherReq{VoucherID: destroyed})
	narrow := f.under("narrow", types.Agreement{Ranges: ranges(poor)})
	const bearer = 1000001
	for _, id := range []int32{0, -1, 7, destroyed, foreign, bearer} {
		narrow.raises(&op.QueryVoucherReq{VoucherID: id}, types.P_INVALID_ASSIGNMENT_ID)
		narrow.raises(&op.DestroyVoucherReq{VoucherID: id}, types.P_INVALID_ASSIGNMENT_ID)
	}
	f.raises(&op.DestroyVoucherReq{VoucherID: bearer}, types.P_INVALID_ASSIGNMENT_ID)
	equal(f, len(f.vouchers(rich)), 1)
}

func TestVouchersThatCannotBeMade(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.Vouchers = 1 })
	undefined := func(id int32) op.Callback {
		return &op.CreateVoucherErr{RequestID: id, Cause: types.P_VOUCHER_UNDEFINED}
	}
	f.fails(&op.CreateVoucherReq{User: user(disabled), Amount: eur(1)}, types.ErrAccountDisabled, undefined)
	first := f.voucher(rich, 1)
	f.fails(&op.CreateVoucherReq{User: user(rich), Amount: eur(1)}, types.ErrTooMany, undefined)
	f.ok(&op.DestroyVoucherReq{VoucherID: first})
	if second := f.voucher(rich, 1); second == first || second <= 0 {
		t.Errorf("the IDs are %d and %d", first, second)
	}
}

func TestOnlyUsableVouchersFillTheQuota(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.Vouchers = 2 })
	like := ledger.Voucher{Currency: "EUR", Amount: types.Unit, Owner: "tel:" + rich, Expires: f.server.Now().Add(time.Hour)}
	if _, err := f.server.Operator.IssueVouchers(f.Context(), operator.Issue{Like: like, Count: 3}); err != nil {
		t.Fatal(err)
	}
	undefined := func(id int32) op.Callback {
		return &op.CreateVoucherErr{RequestID: id, Cause: types.P_VOUCHER_UNDEFINED}
	}
	f.fails(&op.CreateVoucherReq{User: user(rich), Amount: eur(1)}, types.ErrTooMany, undefined)
	f.server.Skip(time.Hour)
	f.voucher(rich, 1)
	f.voucher(rich, 1)
	equal(f, len(f.vouchers(rich)), 2)
	f.fails(&op.CreateVoucherReq{User: user(rich), Amount: eur(1)}, types.ErrTooMany, undefined)
}
