package am_test

import (
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
)

func TestAnEqualProvisionIsNotAddedAgain(t *testing.T) {
	f := start(t)
	f.provide("demo", poor, charging, low)
	f.provide("demo", poor, low, charging)
	f.ok(new(op.EnableNotifications))
	f.ok(debit(poor, 1))
	f.expect("CHARGING 2.49")
	provisions, err := f.server.Service.Operator().Provisions(t.Context())
	f.must(err)
	equal(f, len(provisions), 1)
}

func TestImportingVouchersThatWereSpentElsewhere(t *testing.T) {
	f := start(t)
	const active, unknown = 1000001, 7
	operator := f.server.Service.Operator()
	spent := []ledger.Voucher{{ID: active, State: ledger.VoucherSpent}, {ID: unknown, State: ledger.VoucherSpent}}
	results, err := operator.ImportVouchers(t.Context(), spent, false)
	f.must(err)
	equal(f, results, []am.Imported{{Refusal: "the voucher 1000001 is marked as used, but can still be spent here; destroy it first"}, {}})

	_, err = operator.DestroyVouchers(t.Context(), []int32{active}, true)
	f.must(err)
	results, err = operator.ImportVouchers(t.Context(), spent, false)
	f.must(err)
	equal(f, results, []am.Imported{{Exists: true}, {}})
}
