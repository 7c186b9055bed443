package am_test

import (
	"errors"
	"strconv"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (f *fixture) knowsPIN(number, pin string) bool {
	f.Helper()
	spec := frontend.Spec{Application: "demo", Policy: frontend.Policy{PINAttempts: 9, Lockout: time.Hour}}
	_, err := frontend.New(f.server.Service, spec).Account(f.Context(), op.MethodQueryBalanceReq, frontend.EndUser{Address: at(number).Address, PIN: pin})
	if !errors.Is(err, frontend.ErrWrongPIN) {
		f.must(err)
	}
	return err == nil
}

// issueOwn returns the serial of a voucher that belongs to an account.
func (f *fixture) issueOwn(number string) string {
	f.Helper()
	issued, err := f.server.Operator.IssueVouchers(f.Context(), operator.Issue{Count: 1, Like: ledger.Voucher{Currency: "EUR", Amount: types.Unit, Owner: at(number).Address}})
	f.must(err)
	return strconv.Itoa(int(issued.Vouchers[0].ID))
}

// voucherState describes one as "state owner spender".
func (f *fixture) voucherState(serial string) string {
	f.Helper()
	v, err := f.server.Operator.Voucher(f.Context(), serial)
	f.must(err)
	return string(v.State) + " " + v.Owner.Short() + " " + v.SpentBy.Short()
}

func (f *fixture) reissue(number string) {
	f.Helper()
	_, err := f.server.Operator.OpenAccount(f.Context(), operator.NewAccount{
		Address: at(number).Address, Currency: "EUR", PIN: "2222", Balances: []ledger.Balance{{Amount: 50 * types.Unit}},
	})
	f.must(err)
}

func TestAllOfAnAccountFollowsItToANewNumber(t *testing.T) {
	f := rerunning(t)
	f.does("order", charge(rich, 10), "#2 debit -10.00 = 90.00")
	f.does("", &am.Refund{User: at(rich), Transaction: 2, Money: euros(6)}, "#3 refund 6.00 = 96.00")
	f.does("call", &am.PlaceHold{User: at(rich), Money: *euros(5)}, "#4 hold -5.00 = 91.00; open 5.00")
	f.does("short", &am.PlaceHold{User: at(rich), Money: *euros(1), For: time.Minute}, "#5 hold -1.00 = 90.00; open 1.00")
	f.amend(rich, operator.Amendment{PIN: new("1111")})
	spent, unspent := f.issueOwn(rich), f.issueOwn(rich)
	_, err := f.server.Operator.RedeemVoucher(t.Context(), am.Redeem{Address: at(rich).Address, Serial: spent})
	f.must(err)
	f.does("gift", &am.Transfer{From: at(poor), To: at(rich), Money: *euros(1)}, "#2 transfer-out -1.00 = 1.50; #8 transfer-in 1.00 = 92.00")

	_, err = f.server.Operator.Renumber(t.Context(), at(rich).Address, at(nobody).Address, "")
	f.must(err)
	f.reissue(rich)
	f.restart()

	equal(f, []bool{f.knowsPIN(nobody, "1111"), f.knowsPIN(nobody, "2222"), f.knowsPIN(rich, "1111"), f.knowsPIN(rich, "2222")}, []bool{true, false, false, true})
	equal(f, []string{f.voucherState(spent), f.voucherState(unspent)}, []string{"spent " + nobody + " " + nobody, "active " + nobody + " "})
	f.does("order", charge(rich, 10), "repeat; #2 debit -10.00 = 90.00")
	f.does("", &am.LookUp{Named: named("gift")}, "#2 transfer-out -1.00 = 1.50; #8 transfer-in 1.00 = 92.00")
	f.does("", &am.Refund{User: at(nobody), Transaction: 2}, "#10 refund 4.00 = 96.00")
	f.does("", &am.CaptureHold{Named: named("call")}, "#11 release 5.00 = 101.00; #12 capture -5.00 = 96.00; captured 0.00")
	f.server.Advance(time.Minute)
	equal(f, f.balance(nobody), "97.00")

	// The new owner's second entry has none of the refunds of the old owner's.
	f.does("", charge(rich, 10), "#2 debit -10.00 = 40.00")
	f.does("", &am.Refund{User: at(rich), Transaction: 2}, "#3 refund 10.00 = 50.00")
	equal(f, f.entries(wholeHistory(rich)), []string{"opening 50.00", "debit -10.00", "refund 10.00"})
	owned, err := f.server.Operator.OwnedVouchers(t.Context(), at(rich).Address)
	f.must(err)
	equal(f, len(owned), 0)
}

func TestNothingOfAClosedAccountReachesTheNextOwner(t *testing.T) {
	f := rerunning(t)
	f.does("order", charge(rich, 10), "#2 debit -10.00 = 90.00")
	f.does("call", &am.PlaceHold{User: at(rich), Money: *euros(5)}, "#3 hold -5.00 = 85.00; open 5.00")
	serial := f.issueOwn(rich)
	closure := operator.Closure{Settlement: types.KindForfeit, Reason: "gone"}
	_, err := f.server.Operator.CloseAccount(t.Context(), at(rich).Address, closure)
	equal(f, errors.Is(err, ledger.ErrOpenHolds), true)
	f.server.Advance(ledger.DefaultHoldTime)
	f.ok(everyEvent(rich))
	_, err = f.server.Operator.CloseAccount(t.Context(), at(rich).Address, closure)
	f.must(err)
	f.expect("ACCOUNT_ZERO 0.00", "ACCOUNT_DISABLED 0.00")
	f.reissue(rich)

	f.does("order", charge(rich, 10), "repeat; already-answered")
	f.does("", &am.LookUp{Named: named("order")}, "already-answered")
	f.does("", &am.CaptureHold{Named: named("call")}, "hold-ended")
	f.does("", &am.Refund{User: at(rich), Transaction: 2}, "unknown-transaction")
	equal(f, f.entries(wholeHistory(rich)), []string{"opening 50.00"})
	const closed = "~tel:" + rich + " closed 1"
	equal(f, f.voucherState(serial), "destroyed "+closed+" ")
	found, err := f.server.Operator.FindReference(t.Context(), "order")
	f.must(err)
	equal(f, found[0].Changes[0].Account.Address, closed)
}
