package console_test

import (
	"errors"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func TestALargeAdjustmentAsksFirst(t *testing.T) {
	a := signedIn(t)
	question := a.act("", "kind", "credit", "amount", "447700900100", "reason", `"a" & <b>`).
		shows("Credit EUR 447 700 900 100.00 to +447700900001?", "from EUR 100.00 to EUR 447 700 900 200.00", "Nothing has been changed yet.")
	a.holds("100.00")
	a.act("", "kind", "debit", "amount", "100.01").shows("Insufficient funds")
	a.post(annPage, question.form("confirmed", "yes")).shows("Credited EUR 447 700 900 100.00.", `"a" & <b>`)
	a.post(annPage, question.form()).shows("applied the first time only")
	a.holds("447700900200.00")
}

func TestTheResultNamesAMovedExpiryDate(t *testing.T) {
	a := signedIn(t, func(s *gatewaytest.Server) { s.Settings.Accounts.DefaultValidityDays = 10 })
	until := a.Now().AddDate(0, 0, 10).Format("2 Jan 2006 15:04")
	a.act("", "kind", "credit", "amount", "5").shows("Credited EUR 5.00. The main balance is now EUR 105.00. Its expiry date has moved: valid until " + until + ".")
	a.Advance(time.Hour)
	a.act("", "kind", "credit", "amount", "5", "keep", "yes").shows("is now EUR 110.00. main EUR 110.00 Valid until " + until)
}

func TestAnOpenedAccountReadsBackItsLastDayAndSaysThatItExpired(t *testing.T) {
	a := signedIn(t, func(s *gatewaytest.Server) { s.Settings.Accounts.TimeZone = "America/Santiago" })
	last := a.Now().AddDate(0, 0, 3)
	opened := a.act("open", "address", "+44 7700 900010", "amount", "5", "currency", "gbp", "expires", last.Format(time.DateOnly)).
		shows("+447700900010 Active", "GBP 5.00 Valid through "+last.Format("2 Jan 2006"))
	a.act("open", "address", "+447700900010", "currency", "GBP").shows("The account +447700900010 exists already. If you sent this form twice, the first one has opened it.")
	a.Skip(5 * 24 * time.Hour)
	a.post("/sign-in", url.Values{"token": {a.Local.Token}})
	page := a.get(opened.path).shows("main Expired GBP 0.00 5.00 expired after " + last.Format("2 Jan 2006"))
	a.post(opened.path, page.form("kind", "credit", "amount", "1", "reason", "sorry")).shows("main GBP 1.00 No expiry")
}

func TestRefundsAndTransfers(t *testing.T) {
	a := signedIn(t)
	a.charge("order-17", &am.Update{User: am.User{Address: ann}, Money: euros(10), Debit: true})
	a.get(a.get(annPage).link("Refund")).shows("#2 · Debit by demo", "up to 10.00")
	a.act("refund", "transaction", "2", "amount", "4").shows("Refunded EUR 4.00. The main balance is now EUR 94.00.", "Refund of #2 by operator", "−10.00 4.00 refunded")
	a.act("refund", "transaction", "2", "amount", "6.01").shows("Only EUR 6.00 of transaction 2 is left")
	a.get("/account/refund?address=%2B447700900001&transaction=1").shows("has no such charge")
	a.act("transfer", "to", "+44 7700 900002", "amount", "4").shows("Transferred EUR 4.00 to +447700900002. The main balance is now EUR 90.00.")
	a.act("transfer", "to", bob, "amount", "1", "to-type", "Data").shows("Nothing was changed. There is no balance type")
	a.get("/accounts?q=%2B447700900002").shows("Transfer from +447700900001")
}

func TestHoldsAndReferences(t *testing.T) {
	a := signedIn(t)
	a.charge("ride <7>", &am.PlaceHold{User: am.User{Address: ann}, Money: euros(12), For: time.Hour})
	a.charge("+447700900002", &am.Update{User: am.User{Address: ann}, Money: euros(1), Debit: true})
	a.get(annPage).shows("EUR 87.00 and 12.00 held", "Open holds", "ride <7> by demo")
	a.get("/accounts?q="+url.QueryEscape("ride <7>")).shows("Reference ride <7> of demo Hold open", "EUR −12.00 +447700900001")
	a.get("/accounts?q=%2B447700900002").shows("EUR −1.00 +447700900001", "+447700900002 Active")
	a.get("/").shows("Outstanding credit EUR 101.50 Now, with 12.00 held")
}

func TestVouchers(t *testing.T) {
	a := signedIn(t)
	serial, code := a.issue()
	page := a.get(a.get("/accounts?q=" + serial).shows("Active EUR 10.00").link(serial))
	a.post("/voucher/block?serial="+serial, page.form("reason", "stolen")).shows("Blocked", "by operator stolen")
	a.act("redeem", "secret", code).shows("Nothing was changed.", "blocked")
	a.post("/voucher/unblock?serial="+serial, page.form("reason", "found")).shows("Active")
	a.act("redeem", "secret", code).shows("Redeemed a voucher of EUR 10.00. The main balance is now EUR 110.00.")
	search := a.get("/accounts?q=" + code).shows("Look it up as a voucher code")
	a.post("/voucher", search.form("code", code)).shows("Spent", "Credited to +447700900001")
}

func TestAVoucherCodeInTheSearchReachesNoURL(t *testing.T) {
	a := signedIn(t)
	serial, code := a.issue()
	home := a.get("/")
	if !strings.Contains(home.html, `<form role="search" method="post" action="/accounts">`) {
		t.Fatal("the search box does not post")
	}
	for _, c := range []struct{ query, path, shows string }{
		{code, "/accounts", "Look it up as a voucher code"},
		{serial, "/accounts?q=" + serial, "Active EUR 10.00"},
		{"+4477009", "/accounts?q=%2B4477009", "+447700900002"},
		{ann, annPage, "EUR 100.00"},
	} {
		if got := a.post("/accounts", home.form("q", c.query)).shows(c.shows); got.path != c.path {
			t.Errorf("the search for %s ends at %s, not at %s", c.query, got.path, c.path)
		}
	}
}

func TestALockedPINIsShownAndReset(t *testing.T) {
	a := signedIn(t)
	a.act("pin", "pin", "1234").shows("PIN changed.", "PIN set")
	ivr := frontend.New(a.Service, frontend.Spec{Application: "demo", Policy: frontend.Policy{PINAttempts: 2, Lockout: time.Hour}})
	call := func(pin string) error {
		_, err := ivr.Account(t.Context(), op.MethodQueryBalanceReq, frontend.EndUser{Address: ann, PIN: pin})
		return err
	}
	for range 2 {
		if page := a.get(annPage); strings.Contains(page.text(), "locked") || !errors.Is(call("0000"), frontend.ErrWrongPIN) {
			t.Fatalf("with attempts left: %s", page.text())
		}
	}
	a.get(annPage).shows("PIN locked", "locked until "+a.Now().Add(time.Hour).Format("2 Jan 2006 15:04"))
	if page := a.act("pin", "pin", "1234"); strings.Contains(page.text(), "locked") || call("1234") != nil {
		t.Errorf("after a reset to the same PIN: %s", page.text())
	}
	a.act("pin").shows("Either type a new PIN or choose to remove it")
	a.act("pin", "remove", "yes").shows("No PIN")
}

func TestRenumberingAndClosing(t *testing.T) {
	a := signedIn(t)
	stale := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "meant for the old owner")
	question := a.act("renumber", "to", "+447700900099").shows("Move the account of +447700900001 to +447700900099?")
	for range 2 {
		a.post(question.path, question.form("confirmed", "yes")).shows("+447700900099 Active", "Renumbered from +447700900001")
	}
	a.act("open", "address", ann, "amount", "7", "currency", "EUR")
	a.post(annPage, stale).shows("belongs to another account")

	a.act("close").shows("say whether that is paid out or forfeited")
	question = a.act("close", "settlement", string(types.KindForfeit)).shows("for good?", "The main balance of EUR 7.00 will be forfeited.")
	a.holds("7.00")
	a.post(question.path, question.form("confirmed", "yes")).shows("Closed +447700900001", "Forfeited EUR 7.00")
	a.post(question.path, question.form("confirmed", "yes")).shows("applied the first time only")
	a.act("open", "address", ann, "amount", "1", "currency", "EUR")
	a.post(question.path, question.form("confirmed", "yes")).shows("Nothing was changed.")
	a.holds("1.00")
	if file := a.get(a.get(annPage).link("Download")).html; strings.Count(file, "\n") != 2 || !strings.Contains(file, ",opening,EUR,1.00,") {
		t.Errorf("the new owner's history is\n%s", file)
	}
}
