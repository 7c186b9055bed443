package console_test

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

func TestFindingASubscriber(t *testing.T) {
	a := signedIn(t, func(s *gatewaytest.Server) { s.Settings.Accounts.CountryCode = "44" })
	for _, q := range []string{"+447700900001", " +44 (0)7700 900001", "0044-7700-900001", "447700900001", "07700 900001", "7700900001", "tel:+447700900001", "０７７００９００００１"} {
		if r := a.get("/accounts?q=" + url.QueryEscape(q)); r.path != annPage {
			t.Errorf("%q led to %s", q, r.path)
		}
	}
	a.get("/accounts?q=0770090").shows("+447700900001", "+447700900002 Active No expiry EUR 2.50", "+447700900003 Disabled")
	a.get("/accounts?q=%2B33").shows("No account matches")
	a.get("/accounts?q=%3Cb%3E%00").shows("No account matches “<b>")
	a.get("/account?address=%2B33639980000").shows("There is no account +33639980000.")
	signedIn(t).get("/accounts?q=07700+900002").shows("+447700900002 Active")
}

// link returns where a link of the page leads.
func (r reply) link(text string) string {
	r.t.Helper()
	m := regexp.MustCompile(`href="([^"]*)">` + text).FindStringSubmatch(r.html)
	if m == nil {
		r.t.Fatalf("%s has no link %q", r.path, text)
	}
	return strings.ReplaceAll(m[1], "&amp;", "&")
}

func TestPaging(t *testing.T) {
	a := signedIn(t)
	openings := make([]operator.NewAccount, 51)
	for i := range openings {
		openings[i] = operator.NewAccount{Address: types.Address(fmt.Sprintf("sip:a+b&c%02d@example.com", i)), Currency: "EUR"}
	}
	if _, err := a.Operator.ImportAccounts(t.Context(), openings, false); err != nil {
		t.Fatal(err)
	}
	last := a.get(a.get("/accounts?q=sip:a").shows("c00@", "c49@").link("Next page"))
	a.get(last.link("sip:")).shows("sip:a+b&c50@example.com Active")

	client := a.Dial(a.Config())
	for range 20 {
		if _, err := client.Debit(t.Context(), ann, decimal.New(1, 0), "EUR"); err != nil {
			t.Fatal(err)
		}
	}
	older := a.get(a.get(annPage).shows("−1.00 80.00", "−1.00 99.00 Older").link("Older")).shows("opening by operator +100.00 100.00 Newer")
	a.get(older.link("Newer")).shows("−1.00 80.00")
}

func TestChangesAreRecordedAnnouncedAndLogged(t *testing.T) {
	a, events := signedIn(t), make(chan app.Event, 8)
	if _, err := a.Dial(a.Config()).Watch(t.Context(), func(_ context.Context, e app.Event) error { events <- e; return nil }, ann); err != nil {
		t.Fatal(err)
	}
	page := a.get(annPage)
	for _, step := range []struct {
		form  []string
		shows string
		event types.TpChargingEventName
	}{
		{[]string{"kind", "credit", "amount", "2,5", "type", "Voice", "days", "30"}, "Voice EUR 2.50 Expires", types.P_AM_RECHARGING},
		{[]string{"kind", "debit", "amount", "0.10"}, "debit by operator <i>why</i> −0.10 99.90", types.P_AM_CHARGING},
		{[]string{"kind", "disable"}, "Enable the account first", types.P_AM_ACCOUNT_DISABLED},
	} {
		page = a.post(annPage, page.form(append(step.form, "reason", "<i>why</i>")...)).shows(step.shows)
		select {
		case e := <-events:
			if e.Name != step.event {
				t.Errorf("%v raised %v", step.form, e.Name)
			}
		case <-time.After(time.Minute):
			t.Fatalf("%v raised nothing", step.form)
		}
	}
	a.post(annPage, page.form("kind", "enable", "reason", "found")).shows("+447700900001 Active", "enable by operator found")
	if want := "action=debit account=tel:+447700900001 amount=0.10 from=127.0.0.1 outcome=ok"; !strings.Contains(a.log.String(), want) {
		t.Errorf("the log lacks %q:\n%s", want, &a.log)
	}
}

func TestAFormSentTwiceAppliesOnce(t *testing.T) {
	a := signedIn(t)
	form := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "goodwill")
	var clicks sync.WaitGroup
	for range 4 {
		clicks.Go(func() { a.post(annPage, form).shows("EUR 105.00") })
	}
	clicks.Wait()
	a.Restart()
	a.post(annPage, form).shows("applied the first time only")
	a.holds("105.00")

	disable := a.get(annPage).form("kind", "disable", "reason", "lost")
	a.post(annPage, a.post(annPage, disable).form("kind", "enable", "reason", "found"))
	a.post(annPage, disable).shows("+447700900001 Active")
}

// A fickle store is unavailable while away is set.
type fickle struct {
	store.Store
	away atomic.Bool
}

func (f *fickle) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	if f.away.Load() {
		return nil, store.ErrUnavailable
	}
	return f.Store.Apply(ctx, batch)
}

func TestAFormSentAgainIsNeverSaidToHaveChangedNothing(t *testing.T) {
	f := new(fickle)
	a := signedIn(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(inner store.Store) store.Store { f.Store = inner; return f }
	})
	form := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "goodwill")
	a.post(annPage, form)
	f.away.Store(true)
	a.post(annPage, form).shows("It is not known whether the change was made")
	f.away.Store(false)
	a.post(annPage, form).shows("applied the first time only")
	a.holds("105.00")
}

func TestARefusedFormComesBackAsTyped(t *testing.T) {
	a := signedIn(t)
	for problem, change := range map[string][]string{
		"Insufficient funds":      {"amount", "1000"},
		"is not an amount":        {"amount", "1,234"},
		`"5e4" is not an amount`:  {"amount", "5e4"},
		"never rounded":           {"amount", "0.00001"},
		"choose Debit":            {"amount", "-5"},
		"Give a reason":           {"reason", " "},
		"Reason":                  {"reason", strings.Repeat("x", 2000)},
		"no balance type":         {"type", "Data"},
		"not a number of days":    {"days", "-1"},
		"a credit or a debit":     {"kind", "voucher"},
		"The form is incomplete;": {"key", ""},
	} {
		form := a.get(annPage).form(append([]string{"kind", "debit", "amount", "1", "reason", "typo"}, change...)...)
		r := a.post(annPage, form).shows("Nothing was changed.", problem)
		if r.status != http.StatusUnprocessableEntity || !strings.Contains(r.html, `value="`+form.Get("amount")+`"`) {
			t.Errorf("%v: status %d, or the amount is lost", change, r.status)
		}
	}
	a.holds("100.00")
}
