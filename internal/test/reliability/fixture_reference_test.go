package reliability

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/internal/transport/console"
	"github.com/osa-am/parlay/types"
)

// A reference is stored as hashes of its name and of what was asked. From format 2 on the
// fixtures have one for each way in which an operation spells that, so a release that spelt
// it otherwise would fail to recognise these retries.

func oldHolds() []am.Command {
	return []am.Command{
		byDemo("taxi", &am.PlaceHold{User: am.User{Address: hana}, Money: *dollars(5)}),
		byDemo("trip", &am.PlaceHold{User: voice(hana), Money: *dollars(4), For: 10 * day, Text: "roaming"}),
	}
}

// hanasDebit is the transaction ID of the first of referenced.
const hanasDebit = 8

func referenced() []am.Command {
	main := am.User{Address: hana}
	return []am.Command{
		byDemo("film", &am.Update{User: main, Money: am.Money{Amount: 12_3456, Currency: "USD"}, Debit: true, Text: "café"}),
		byDemo("month", &am.Update{User: voice(hana), Money: *dollars(6), Days: 30}),
		byDemo("extra", &am.Update{User: voice(hana), Money: *dollars(1), KeepExpiry: true}),
		byDemo("part", &am.Refund{User: main, Transaction: hanasDebit, Money: dollars(2), Text: "sorry"}),
		byDemo("rest", &am.Refund{User: main, Transaction: hanasDebit}),
		byDemo("share", &am.Transfer{From: voice(hana), To: am.User{Address: frank}, Money: *dollars(3), Text: "for you"}),
		byDemo("by serial", &am.Redeem{Address: hana, Serial: "77", PIN: "1234 5678 9012"}),
		byDemo("by supplier", &am.Redeem{Address: hana, Serial: "ab-1", PIN: "210987654321"}),
		byDemo("by code", &am.Redeem{Address: hana, Code: "abcd-efgh-jklm"}),
	}
}

func supplied() []ledger.Voucher {
	return []ledger.Voucher{
		{Currency: "USD", Amount: types.Unit, ID: 77, PIN: "123456789012"},
		{Currency: "USD", Amount: types.Unit, SupplierSerial: "AB-1", PIN: "210987654321"},
		{Currency: "USD", Amount: types.Unit, HasCode: true, PIN: "ABCDEFGHJKLM"},
	}
}

func (m *maker) addReferences() {
	_, err := m.Operator.ImportVouchers(m.ctx, supplied(), false)
	must(m.t, err)
	m.do(referenced()...)
	// Once the PIN has changed, only its fingerprint can admit the retry.
	must(m.t, frontEnd(m.Service).Recharge(m.ctx, frontend.EndUser{Address: hana, PIN: "1111"}, portalTopUp()))
	_, err = m.Operator.Amend(m.ctx, hana, operator.Amendment{PIN: new("2222")})
	must(m.t, err)
	m.sendForm(m.t, m.Framework)
}

func portalTopUp() frontend.Recharge { return frontend.Recharge{Reference: "r-3", Amount: types.Unit} }

// sendForm disables Hana's account in the console, and returns where that leads.
func (k *keys) sendForm(t *testing.T, f *fw.Framework) string {
	send := func(method, path string, form url.Values) *httptest.ResponseRecorder {
		request, page := httptest.NewRequest(method, k.ConsoleURL+path, strings.NewReader(form.Encode())), httptest.NewRecorder()
		request.Header.Set("Cookie", k.Cookie)
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		console.New(f, console.Config{Token: k.AdminToken, Metrics: metrics.New(), LargeAdjustment: types.Unit}).ServeHTTP(page, request)
		return page
	}
	proof := regexp.MustCompile(`name="proof" value="(\w+)"`).FindStringSubmatch(send(http.MethodGet, "/", nil).Body.String())
	if proof == nil {
		t.Fatal("the console's page has no form")
	}
	form := url.Values{"proof": {proof[1]}, "key": {strings.Repeat("K", 26)}, "address": {string(hana)}, "reason": {"lost & found"}}
	return send(http.MethodPost, "/account/disable", form).Header().Get("Location")
}

func (f *fixture) checkReferences() {
	if f.Format == 0 {
		return
	}
	var text strings.Builder
	for _, c := range append(oldHolds(), referenced()...) {
		text.WriteString(f.outcome(c))
	}
	f.same("the retries", text.String(), `
true tel:+13035550104 3 hold -5.00 false
true tel:+13035550104 4 hold -4.00 false
true tel:+13035550104 8 debit -12.3456 false
true tel:+13035550104 9 credit 6.00 true
true tel:+13035550104 10 credit 1.00 false
true tel:+13035550104 11 refund 2.00 false
true tel:+13035550104 12 refund 10.3456 false
true tel:+12025550102 3 transfer-in 3.00 false
true tel:+13035550104 14 voucher 1.00 false
true tel:+13035550104 15 voucher 1.00 false
true tel:+13035550104 16 voucher 1.00 false`)
	f.is("a retry with the earlier PIN", frontEnd(f.service).Recharge(f.ctx, frontend.EndUser{Address: hana, PIN: "1111"}, portalTopUp()), nil)
	f.same("a form that is sent again", f.sendForm(f.t, f.framework), "/account?address=tel%3A%2B13035550104&again=yes&done=19&type=main")
	imported, err := operator.New(f.service).ImportVouchers(f.ctx, supplied(), false)
	must(f.t, err)
	f.same("the vouchers are known", fmt.Sprint(imported[0].Exists, imported[1].Exists, imported[2].Exists), "true true true")
}
