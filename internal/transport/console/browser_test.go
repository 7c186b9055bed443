//go:build interop

package console_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this folder")

type browser struct {
	*gatewaytest.Server
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) *browser {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	b := &browser{Server: gatewaytest.Start(t), t: t}
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath("chromium"), chromedp.NoSandbox, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b.do(chromedp.Navigate(b.Local.AdminURL))
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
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
		b.do(chromedp.SendKeys(form+chromedp.CSS(" [name="+pairs[i]+"]"), pairs[i+1]))
	}
	if _, err := chromedp.RunResponse(b.ctx, chromedp.Click(form+" button")); err != nil {
		b.t.Fatal(err)
	}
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
	b.do(chromedp.Reload())
	b.sees(".tile", "EUR 102.50")
	b.submit("#switch", "reason", "phone stolen")
	b.sees(".heading", "Disabled")

	b.do(chromedp.Navigate(b.Local.AdminURL))
	b.Dial(b.Config())
	b.do(chromedp.WaitVisible(chromedp.CSS("#sessions table"))) // with no reload
	b.submit(".out")
	b.sees("h1", "Sign in")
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
	for i := range 90 {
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
}

func TestEveryPageFitsADesktopAndAPhone(t *testing.T) {
	b := newBrowser(t)
	b.month()
	look := func(name string) {
		for device, width := range map[string]int64{"desktop": 1280, "phone": 360} {
			b.do(chromedp.EmulateViewport(width, 900))
			if result(b, chromedp.Evaluate[bool](`[document.documentElement, ...document.querySelectorAll(".card")].some(e => e.scrollWidth > e.clientWidth)`)) {
				t.Errorf("%s is too wide for a %s", name, device)
			}
			if *screenshots == "" {
				continue
			}
			if err := os.WriteFile(filepath.Join(*screenshots, name+"-"+device+".png"), result(b, chromedp.FullScreenshot(100)), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	look("sign-in")
	b.submit("form", "token", b.Local.Token)
	for name, path := range map[string]string{
		"overview": "/", "accounts": "/accounts", "no-match": "/accounts?q=" + strings.Repeat("x", 200), "missing": "/missing",
		"disabled": "/account?address=447700900003",
	} {
		b.do(chromedp.Navigate(b.Local.AdminURL + path))
		look(name)
	}
	b.do(chromedp.Navigate(b.Local.AdminURL + annPage))
	b.submit("#adjust", "amount", "2.50", "reason", "Refund for a dropped call")
	b.do(chromedp.Navigate(b.Local.AdminURL + annPage))
	look("account")
	b.submit("#adjust", "amount", "99999999999", "reason", strings.Repeat("W", 200))
	b.submit("#adjust", "amount", "1,234", "reason", "typo")
	look("extremes")
}
