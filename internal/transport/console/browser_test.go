//go:build interop

package console_test

import (
	"context"
	crand "crypto/rand"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this folder")

type browser struct {
	*agent
	ctx context.Context
}

func newBrowser(t *testing.T) *browser {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	b := &browser{agent: newAgent(t)}
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath("chromium"), chromedp.NoSandbox, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b.run(chromedp.Navigate(b.Local.AdminURL))
	return b
}

func (b *browser) run(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func result[T any](b *browser, action chromedp.Action[T]) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// submit types into fields of a form, given as pairs of name and text, and presses its button.
func (b *browser) submit(form chromedp.CSS, pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.run(chromedp.SendKeys(form+chromedp.CSS(" [name="+pairs[i]+"]"), pairs[i+1]))
	}
	b.follow(form + " button")
}

// follow clicks what leads to another page, and waits for that.
func (b *browser) follow(what chromedp.CSS) {
	b.t.Helper()
	if _, err := chromedp.RunResponse(b.ctx, chromedp.Click(what)); err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) visit(path string) { b.run(chromedp.Navigate(b.Local.AdminURL + path)) }

// choose follows the link to one of an account's actions.
func (b *browser) choose(action string) {
	b.t.Helper()
	b.follow(chromedp.CSS(`a[href^="/account/` + action + `"]`))
}

func (b *browser) signInAs(name string, login fw.StaffChange) {
	b.t.Helper()
	b.addLogin(name, login)
	b.visit("/sign-in")
	b.submit("form", "name", name, "password", password)
}

// request posts a form that the page does not offer, with the sign-in's cookie and CSRF token,
// and returns the status.
func (b *browser) request(path string, pairs ...string) int {
	b.t.Helper()
	form := reply{}.form(append(pairs, "key", crand.Text(), "reason", "by direct request")...)
	return result(b, chromedp.Evaluate[int](fmt.Sprintf(`{
		const request = new XMLHttpRequest(), form = new URLSearchParams(%q);
		form.set("proof", document.querySelector("[name=proof]").value);
		request.open("POST", %q, false);
		request.send(form);
		request.status
	}`, form.Encode(), path)))
}

func (b *browser) has(what string) bool {
	return result(b, chromedp.Evaluate[bool](fmt.Sprintf("!!document.querySelector(%q)", what)))
}

func (b *browser) sees(where chromedp.CSS, want string) {
	b.t.Helper()
	if got := strings.Join(strings.Fields(result(b, chromedp.Text(where))), " "); !strings.Contains(got, want) {
		b.t.Fatalf("%s shows %q, not %q", where, got, want)
	}
}

func TestASupportCallInChromium(t *testing.T) {
	const reason = `<script>document.title="run"</script><img src=x>`
	b := newBrowser(t)
	b.submit("form", "token", "wrong")
	b.sees("[role=alert]", "That is not the admin token.")
	b.submit("form", "token", b.Local.Token)
	b.submit("[role=search]", "q", "0044 7700-900001")
	b.sees(".tile", "EUR 100.00")
	b.submit("#adjust", "amount", "2.50", "reason", reason)
	b.sees(".tile", "EUR 102.50")
	b.sees("#history", "Credit by operator "+reason+" +2.50 102.50")
	if result(b, chromedp.Evaluate[bool](`document.title == "run" || !!document.querySelector("main script, main img")`)) {
		t.Error("the reason was taken for HTML")
	}
	b.run(chromedp.Reload())
	b.sees(".tile", "EUR 102.50")
	b.choose("disable")
	b.submit("#action", "reason", "phone stolen")
	b.sees(".heading", "Disabled")

	b.run(chromedp.Navigate(b.Local.AdminURL))
	b.Dial(b.Config())
	b.run(chromedp.WaitVisible(chromedp.CSS("#sessions table"))) // with no reload
	b.submit(".out")
	b.sees("h1", "Sign in")
}

func TestAViewerInChromium(t *testing.T) {
	b := newBrowser(t)
	b.charge("order-17", &am.Update{User: am.User{Address: ann}, Money: euros(10), Debit: true})
	serial, code := b.issue()
	b.signInAs("vik", fw.StaffChange{Role: staff.Viewer})
	b.sees("#money", "Outstanding credit EUR 92.50")
	b.submit("[role=search]", "q", code)
	b.submit("#code")
	b.sees("#voucher", "Active Value EUR 10.00")
	offered := b.has("main form")
	b.submit("[role=search]", "q", "order-17")
	b.follow(".reference a")
	b.run(chromedp.Click(chromedp.CSS("#history summary")), chromedp.SendKeys(chromedp.CSS("#history select"), "Debit"))
	b.submit("#history form")
	b.sees("#history tbody tr:last-child", "#2")
	b.sees("#history tbody", "Debit by demo · order-17")
	if offered || b.has(`main form[method=post], main a[href^="/account/"]:not([href*=csv])`) {
		t.Error("a viewer is offered a change")
	}
	for path, fields := range map[string][]string{
		"/account": {"kind", "credit", "amount", "1"}, "/account/refund": {"transaction", "2", "amount", "1"},
		"/account/transfer": {"to", bob, "amount", "1"}, "/account/redeem": {"secret", code}, "/account/pin": {"pin", "1234"},
		"/account/disable": nil, "/account/renumber": {"to", "+447700900099"}, "/account/close": {"settlement", "payout"},
		"/account/open": {"address", "+447700900099", "currency", "EUR"}, "/voucher/block": {"serial", serial},
	} {
		if status := b.request(path+"?address="+url.QueryEscape(ann), append(fields, "confirmed", "yes")...); status != http.StatusForbidden {
			t.Errorf("%s answered a viewer with %d", path, status)
		}
	}
	b.holds("90.00")
}

func TestAnAgentAndAnAdminInChromium(t *testing.T) {
	b := newBrowser(t)
	b.charge("order-17", &am.Update{User: am.User{Address: ann}, Money: euros(80), Debit: true})
	b.charge("order-18", &am.Update{User: am.User{Address: ann}, Money: euros(10), Debit: true})
	_, code := b.issue()
	stolen, _ := b.issue()
	b.signInAs("maria", fw.StaffChange{Role: staff.Agent, Limit: new(50 * types.Unit)})
	b.visit(annPage)
	b.submit("#adjust", "amount", "447700900100", "reason", "a slip")
	b.sees("[role=alert]", "above your limit of 50.00")
	for _, step := range []struct {
		action string
		fields []string
		says   string
	}{
		{"refund", []string{"reason", "not delivered"}, "Refunded EUR 10.00. The main balance is now EUR 20.00."},
		{"redeem", []string{"secret", code}, "Redeemed a voucher of EUR 10.00."},
		{"transfer", []string{"to", bob, "amount", "5", "reason", "family"}, "Transferred EUR 5.00 to +447700900002."},
		{"pin", []string{"pin", "1234", "reason", "forgotten"}, "PIN changed."},
	} {
		b.choose(step.action)
		b.submit("#action", step.fields...)
		b.sees("[role=status]", step.says)
	}
	b.sees("#history", "Refund of #3 by maria not delivered")
	b.visit("/voucher?serial=" + stolen)
	b.submit("#voucher form", "reason", "stolen")
	b.sees("#voucher", "by maria stolen An admin can unblock it.")
	for path, fields := range map[string][]string{
		"/account": {"kind", "credit", "amount", "50.01"}, "/account/refund": {"transaction", "2", "amount", "80"}, "/voucher/unblock": {"serial", stolen},
	} {
		if status := b.request(path+"?address="+url.QueryEscape(ann), append(fields, "confirmed", "yes")...); status != http.StatusForbidden {
			t.Errorf("%s answered an agent with %d", path, status)
		}
	}
	if status := b.request(annPage, "kind", "credit", "amount", "1"); status != http.StatusOK {
		t.Errorf("a direct request within the limit got %d", status)
	}
	b.holds("26.00")

	b.visit("/accounts")
	b.choose("open")
	b.submit("#action", "address", "+44 7700 900010", "amount", "5")
	b.choose("renumber")
	b.submit("#action", "to", "+447700900011", "reason", "ported")
	b.submit("#confirm")
	b.sees("h1", "+447700900011")
	b.choose("close")
	b.run(chromedp.Click(chromedp.CSS("[value=payout]")))
	b.submit("#action", "reason", "moved abroad")
	b.submit("#confirm")
	b.sees("[role=status]", "Paid out EUR 5.00")

	if err := b.Framework.RemoveStaff(t.Context(), "maria"); err != nil {
		t.Fatal(err)
	}
	b.visit(annPage)
	b.sees("h1", "Sign in")

	b.signInAs("zoe", fw.StaffChange{Role: staff.Admin})
	b.visit("/voucher?serial=" + stolen)
	b.submit("#voucher form", "reason", "found")
	b.sees("#voucher", "Active")
	b.visit(annPage)
	b.submit("#adjust", "amount", "500", "reason", "prize")
	b.sees("h1", "Credit EUR 500.00 to +447700900001?")
	b.holds("26.00")
	b.submit("#confirm")
	b.sees("#history", "Credit by zoe prize +500.00 526.00")
}

// month gives an account a month of use.
func (b *browser) month() {
	ctx, random := b.t.Context(), rand.New(rand.NewPCG(1, 1))
	must := func(_ app.Money, err error) {
		if err != nil {
			b.t.Fatal(err)
		}
	}
	calls, shop := b.Add(framework.Application{ID: "calls"}), b.Add(framework.Application{ID: "top-up-portal"})
	network, portal := b.Dial(calls), b.Dial(shop)
	others := make([]operator.NewAccount, 40)
	for i := range others {
		balance := ledger.Balance{Amount: types.Amount(random.IntN(40)+20) * types.Unit, Expires: b.Now().AddDate(0, 0, 5+random.IntN(70))}
		others[i] = operator.NewAccount{Address: types.Address(fmt.Sprint("tel:+4477009001", 10+i)), Currency: "EUR", Balances: []ledger.Balance{balance}}
	}
	if _, err := b.Operator.ImportAccounts(ctx, others, false); err != nil {
		b.t.Fatal(err)
	}
	for i := range 90 {
		other := string(others[random.IntN(len(others))].Address)
		must(portal.Credit(ctx, other, decimal.New(10*random.Int64N(3)+20, 0), "EUR"))
		must(network.Debit(ctx, other, decimal.New(random.Int64N(1000)+1000, -2), "EUR"))
		b.Skip(time.Duration(random.IntN(16*3600)) * time.Second)
		seconds := random.Int64N(500) + 20
		must(network.Debit(ctx, ann, decimal.New(seconds*2/3, -2), "EUR", app.Text(fmt.Sprintf("Call, %d:%02d min", seconds/60, seconds%60))))
		if i%28 == 27 || i == 87 {
			must(portal.Credit(ctx, ann, decimal.New(30, 0), "EUR", app.ExpireAfter(90), app.Text("Card top-up")))
		}
	}
	must(portal.Credit(ctx, ann, decimal.New(15, 0), "EUR", app.BalanceType("Voice"), app.ExpireAfter(30), app.Text("Monthly bundle")))
	must(portal.Credit(ctx, ann, decimal.New(80, -2), "EUR", app.BalanceType("SMS")))
	if _, err := network.Debit(ctx, ann, decimal.New(1000, 0), "EUR"); err == nil {
		b.t.Fatal("an overdraft")
	}
	err := portal.SetCallback(ctx, app.NopHandler{})
	if err == nil {
		_, err = portal.CreateVoucherReq(ctx, types.NewTpAddress(ann), (10 * types.Unit).Info("EUR"))
	}
	must(app.Money{}, err)
	b.Skip(time.Hour)
	b.charge("order-5012", &am.Update{User: am.User{Address: ann}, Money: euros(4), Debit: true, Text: "Ringtone"})
	b.charge("ride-7", &am.PlaceHold{User: am.User{Address: ann}, Money: euros(12), For: time.Hour, Text: "Scooter ride"})
	b.Skip(10 * time.Minute)
}

func TestEveryPageFitsADesktopAndAPhone(t *testing.T) {
	b := newBrowser(t)
	b.month()
	// No account is disabled here, so nothing is sent to it.
	webhook := am.Webhook{URL: "https://shop.example/hooks/" + strings.Repeat("a", 80), Events: []types.TpChargingEventName{types.P_AM_ACCOUNT_DISABLED}}
	if _, _, err := b.Service.AddWebhook(t.Context(), am.Caller{Application: "calls"}, webhook); err != nil {
		t.Fatal(err)
	}
	look := func(name string) {
		for _, width := range []int64{1280, 360} {
			b.run(chromedp.EmulateViewport(width, 900))
			if result(b, chromedp.Evaluate[bool](`[document.documentElement, ...document.querySelectorAll(".card, .tile")].some(e => e.scrollWidth > e.clientWidth)`)) {
				t.Errorf("%s is wider than %d pixels", name, width)
			}
			if *screenshots == "" {
				continue
			}
			if err := os.WriteFile(filepath.Join(*screenshots, fmt.Sprint(name, "-", width, ".png")), result(b, chromedp.FullScreenshot(100)), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	look("sign-in-token")
	b.addLogin("admin1", fw.StaffChange{Role: staff.Admin})
	b.visit("/")
	look("sign-in")
	b.signInAs("agent1", fw.StaffChange{Role: staff.Agent, Limit: new(500 * types.Unit)})
	serial, _ := b.issue()
	pages := map[string]string{
		"overview": "/", "accounts": "/accounts", "no-match": "/accounts?q=" + strings.Repeat("x", 200), "missing": "/missing",
		"disabled": "/account?address=447700900003", "reference": "/accounts?q=ride-7", "voucher": "/voucher?serial=" + serial,
		"you": "/you", "filter": annPage + "&kind=credit",
	}
	for _, action := range []string{"open", "transfer", "redeem", "pin", "disable", "renumber", "close"} {
		pages[action] = "/account/" + action + "?address=447700900001"
	}
	for name, path := range pages {
		b.visit(path)
		look(name)
	}
	b.visit(annPage)
	b.choose("refund")
	look("refund")
	b.submit("#action", "reason", "It did not download")
	look("refunded")
	b.visit(annPage)
	look("account")
	if !result(b, chromedp.Evaluate[bool](`document.querySelector("#history").offsetTop < document.querySelector("#actions").offsetTop`)) {
		t.Error("on a phone, the actions come before the history")
	}

	b.signInAs(strings.Repeat("W", 64), fw.StaffChange{Role: staff.Admin})
	b.visit(annPage)
	b.submit("#adjust", "amount", "447700900100", "reason", strings.Repeat("W", 200))
	look("confirm")
	b.submit("#confirm")
	b.submit("#adjust", "amount", "1,234", "reason", "typo")
	look("extremes")
	b.visit("/")
	look("overview-extremes")
}
