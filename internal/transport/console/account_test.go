package console_test

import (
	"context"
	"fmt"
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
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
	a.get("/accounts?q=%2B33").shows("No account, reference or voucher serial matches")
	a.get("/accounts?q=%3Cb%3E%00").shows("matches “<b>")
	a.get("/account?address=%2B33639980000").shows("There is no account +33639980000.")
	signedIn(t).get("/accounts?q=07700+900002").shows("+447700900002 Active")
}

func TestDigitsWithTwoReadingsFindBothAccounts(t *testing.T) {
	a := signedIn(t, func(s *gatewaytest.Server) { s.Settings.Accounts.CountryCode = "1" })
	for _, address := range []string{"+14795550101", "+4795550101"} {
		a.act("open", "address", address, "currency", "EUR")
	}
	a.get("/accounts?q=4795550101").shows("+14795550101 Active", "+4795550101 Active")
}

// link returns where a link of the page leads.
func (r reply) link(text string) string {
	r.t.Helper()
	m := regexp.MustCompile(`href="([^"]*)"[^>]*>` + text).FindStringSubmatch(r.html)
	if m == nil {
		r.t.Fatalf("%s has no link %q", r.path, text)
	}
	return html.UnescapeString(m[1])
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
	older := a.get(a.get(annPage).shows("#21", "−1.00 Refund 80.00", "99.00 Older").link("Older")).shows("Opening balance by operator +100.00 100.00 Newest")
	a.get(older.link("Newest")).shows("Refund 80.00")
}

func TestFilteringAndDownloadingAHistory(t *testing.T) {
	a := signedIn(t)
	a.Skip(24 * time.Hour)
	day := a.Now().Format(time.DateOnly)
	a.charge("=cmd", &am.Update{User: am.User{Address: ann}, Money: euros(7)})
	debits := make([]am.Command, 2100) // more than one read of the history
	for i := range debits {
		debits[i].Operation = &am.Update{User: am.User{Address: ann}, Money: am.Money{Amount: 100}, Debit: true}
	}
	if _, err := a.Service.DoAll(t.Context(), debits...); err != nil {
		t.Fatal(err)
	}
	a.Skip(24 * time.Hour)
	a.post("/sign-in", url.Values{"token": {a.Local.Token}})
	a.act("", "kind", "credit", "amount", "1")

	a.get(annPage+"&kind=credit").shows("Balance #2103", "87.00 #2 ")
	filtered := a.get(annPage + "&kind=credit&from=" + day + "&to=" + day).shows("Change Balance #2 ")
	if file := a.get(filtered.link("Download")).html; strings.Count(file, "\n") != 2 || !strings.Contains(file, ",credit,EUR,7.00,") || strings.Contains(file, ",=cmd") {
		t.Errorf("the download is\n%s", file)
	}
	a.get(a.get(annPage + "&kind=debit").link("Older")).shows("Change Balance #2082 ")
	a.get(annPage + "&kind=refund").shows("Nothing matches the filter.")
	for kind, want := range map[string]string{"credit": "attachment; filename=history-447700900001.csv", "gift": ""} {
		if r := a.get("/account/history.csv?address=%2B447700900001&kind=" + kind).shows("kind"); r.attachment != want {
			t.Errorf("the kind %s comes as %q", kind, r.attachment)
		}
	}
	a.get(annPage+"&from=yesterday").shows("EUR 87.00", "is not a day")
}

func TestChangesAreRecordedAnnouncedAndLogged(t *testing.T) {
	a, events := signedIn(t), make(chan app.Event, 8)
	if _, err := a.Dial(a.Config()).Watch(t.Context(), func(_ context.Context, e app.Event) error { events <- e; return nil }, ann); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		action string
		form   []string
		shows  string
		event  types.TpChargingEventName
	}{
		{"", []string{"kind", "credit", "amount", "2,5", "type", "Voice", "days", "30"}, "Voice EUR 2.50 Valid until", types.P_AM_RECHARGING},
		{"", []string{"kind", "debit", "amount", "0.10"}, "Debit by operator <i>why</i> −0.10 Refund 99.90", types.P_AM_CHARGING},
		{"disable", nil, "Enable the account first", types.P_AM_ACCOUNT_DISABLED},
	} {
		a.act(step.action, append(step.form, "reason", "<i>why</i>")...).shows(step.shows)
		select {
		case e := <-events:
			if e.Name != step.event {
				t.Errorf("%v raised %v", step.form, e.Name)
			}
		case <-time.After(time.Minute):
			t.Fatalf("%v raised nothing", step.form)
		}
	}
	a.act("enable", "reason", "found").shows("+447700900001 Active", "Enabled by operator found")
	if want := "by=operator action=debit account=tel:+447700900001 amount=0.10 from=127.0.0.1 outcome=ok"; !strings.Contains(a.log.String(), want) {
		t.Errorf("the log lacks %q:\n%s", want, a.log)
	}
}
