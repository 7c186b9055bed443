package am_test

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func TestAnEqualProvisionIsNotAddedAgain(t *testing.T) {
	f := start(t)
	f.provide("demo", poor, charging, low)
	f.provide("demo", poor, low, charging)
	f.ok(new(op.EnableNotifications))
	f.ok(debit(poor, 1))
	f.expect("CHARGING 2.49")
	provisions, err := f.server.Operator.Provisions(t.Context())
	f.must(err)
	equal(f, len(provisions), 1)
}

func TestImportingVouchersThatWereSpentElsewhere(t *testing.T) {
	f := start(t)
	const active, unknown = 1000001, 7
	spent := []ledger.Voucher{{ID: active, State: ledger.VoucherSpent}, {ID: unknown, State: ledger.VoucherSpent}}
	results, err := f.server.Operator.ImportVouchers(t.Context(), spent, false)
	f.must(err)
	equal(f, results, []operator.Imported{{Refusal: "the voucher 1000001 is marked as used, but can still be spent here; destroy it first"}, {}})

	_, err = f.server.Operator.DestroyVouchers(t.Context(), operator.VoucherChange{Serials: []string{fmt.Sprint(active)}})
	f.must(err)
	results, err = f.server.Operator.ImportVouchers(t.Context(), spent, false)
	f.must(err)
	equal(f, results, []operator.Imported{{Exists: true}, {}})
}

// JSON cannot write the year 10000, which is what this date is in UTC.
func TestNoExpiryDateCanStopTheWriter(t *testing.T) {
	f := start(t)
	far := time.Date(9999, 12, 31, 23, 59, 59, 0, time.FixedZone("", -5*60*60))
	card := ledger.Voucher{ID: 7, PIN: "123456", Currency: "EUR", Amount: types.Unit, Expires: far}

	issued, err := f.server.Operator.IssueVouchers(t.Context(), operator.Issue{Like: card, Count: 1})
	f.must(err)
	equal(f, issued.Vouchers[0].Expires, time.Time{})
	for _, want := range []operator.Imported{{}, {Exists: true}} {
		results, err := f.server.Operator.ImportVouchers(t.Context(), []ledger.Voucher{card}, false)
		f.must(err)
		equal(f, results, []operator.Imported{want})
	}
	f.amend(rich, operator.Amendment{Expires: &far})
	equal(f, f.expiry(rich), "")

	account := operator.NewAccount{Address: "tel:" + nobody, Currency: "EUR", Balances: []ledger.Balance{{Amount: 1, Expires: time.Unix(-1, 0)}}}
	if _, err := f.server.Operator.OpenAccount(t.Context(), account); !errors.Is(err, types.ErrInvalidTime) {
		t.Errorf("a date in 1969 gives %v", err)
	}
}
