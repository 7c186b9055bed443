package console_test

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/internal/transport/console"
	"github.com/osa-am/parlay/types"
)

// A new route fails this test until somebody has decided who may use it.
func TestWhatEachRoleIsAdmittedTo(t *testing.T) {
	viewer := []string{
		"GET /{$}", "GET /traffic", "GET /report.csv", "GET /accounts", "POST /accounts", "GET /account", "GET /account/history.csv",
		"GET /voucher", "POST /voucher", "GET /you", "POST /you", "POST /sign-out",
	}
	agent := append([]string{"POST /account", "POST /voucher/block"}, viewer...)
	for _, action := range []string{"open", "refund", "transfer", "redeem", "pin", "disable", "enable", "renumber", "close"} {
		agent = append(agent, "GET /account/"+action, "POST /account/"+action)
	}
	boss := newAgent(t)
	for role, want := range map[staff.Role][]string{staff.Viewer: viewer, staff.Agent: agent, staff.Admin: console.Patterns()} {
		a := boss.hire(string(role), fw.StaffChange{Role: role})
		form := a.get("/").form()
		admitted := []string{"POST /sign-out"}
		for _, pattern := range slices.DeleteFunc(console.Patterns(), func(p string) bool { return p == admitted[0] }) {
			method, path, _ := strings.Cut(strings.TrimSuffix(pattern, "{$}"), " ")
			if r := a.do(method, path, form); r.status != http.StatusForbidden || !strings.Contains(r.text(), "That needs the role") {
				admitted = append(admitted, pattern)
			}
		}
		a.post("/sign-out", form).shows("Sign in")
		if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(admitted))); diff != "" {
			t.Errorf("%s: -meant +admitted:\n%s", role, diff)
		}
	}
}

func TestAnAgentsLimitCoversEveryWayToMoveMoney(t *testing.T) {
	boss := signedIn(t)
	boss.act("", "kind", "debit", "amount", "60").shows("EUR 40.00")
	boss.act("", "kind", "credit", "amount", "30", "type", "Voice")
	maria := boss.hire("maria", fw.StaffChange{Role: staff.Agent, Limit: new(35 * types.Unit)})
	for action, fields := range map[string][]string{
		"":         {"kind", "credit", "amount", "35.01"},
		"refund":   {"transaction", "2", "amount", "35.01"},
		"transfer": {"to", bob, "amount", "35.01"},
		"open":     {"address", "+447700900010", "amount", "35.01", "currency", "EUR"},
		"close":    {"settlement", "payout", "confirmed", "yes"}, // EUR 40 and EUR 30
	} {
		maria.act(action, fields...).shows("Nothing was changed.", "is above your limit of 35.00")
	}
	boss.holds("40.00")
	maria.act("", "kind", "debit", "amount", "35").shows("Debit by maria")
	maria.act("close", "settlement", "payout", "confirmed", "yes").shows("Paid out EUR 5.00 of the main balance. Paid out EUR 30.00 of the Voice balance.")
	for _, want := range []string{"by=maria action=debit account=tel:+447700900001 amount=35.00 from=127.0.0.1 outcome=ok", "outcome=forbidden"} {
		if !strings.Contains(boss.log.String(), want) {
			t.Errorf("the log lacks %q:\n%s", want, boss.log)
		}
	}
}

func TestAChangeOfALoginAppliesAtOnce(t *testing.T) {
	boss := newAgent(t)
	change := func(c fw.StaffChange) func(string) error {
		return func(name string) error {
			_, err := boss.Framework.ChangeStaff(t.Context(), name, c)
			return err
		}
	}
	for name, c := range map[string]struct {
		change func(name string) error
		shows  string
	}{
		"demoted":  {change(fw.StaffChange{Role: staff.Viewer}), "That needs the role agent"},
		"limited":  {change(fw.StaffChange{Limit: new(types.Unit)}), "above your limit"},
		"reset":    {change(fw.StaffChange{NewPassword: true}), "You were signed out"},
		"departed": {func(name string) error { return boss.Framework.RemoveStaff(t.Context(), name) }, "You were signed out"},
		"namesake": {func(name string) error {
			_ = boss.Framework.RemoveStaff(t.Context(), name)
			_, err := boss.Framework.AddStaff(t.Context(), name, fw.StaffChange{Role: staff.Agent, Password: password})
			return err
		}, "You were signed out"},
	} {
		a := boss.hire(name, fw.StaffChange{Role: staff.Agent})
		form := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "late")
		if err := c.change(name); err != nil {
			t.Fatal(err)
		}
		a.post(annPage, form).shows(c.shows)
	}
	boss.holds("100.00")
}

func TestPeopleReplaceTheirOwnSecrets(t *testing.T) {
	const better = "a much better password"
	a := newAgent(t).hire("vik", fw.StaffChange{Role: staff.Viewer})
	elsewhere := a.another()
	elsewhere.post("/sign-in", url.Values{"name": {password}, "password": {"vik"}}).shows("The name or the password is wrong.")
	elsewhere.post("/sign-in", url.Values{"name": {" Vik "}, "password": {password}}).shows("Overview")

	a.post("/you", a.get("/you").form("password", "a guess")).shows("Nothing was changed. That is not your present password.")
	token := regexp.MustCompile(`staff\.\S+`).FindString(a.post("/you", a.get("/you").form("password", password)).text())
	if _, err := admin.Get[admin.AccountPage](t.Context(), admin.NewClient(a.Local.AdminURL, token, nil), "/accounts"); err != nil {
		t.Errorf("with the token %q: %v", token, err)
	}
	a.another().post("/sign-in", url.Values{"token": {token}}).shows("That is not the admin token.")

	a.post("/you", a.get("/you").form("password", password, "new", better, "again", "a slip")).shows("Type the same new password twice")
	change := a.get("/you").form("password", password, "new", better, "again", better)
	a.post("/you", change).shows("Your password is changed")
	// After a double click, the second request has the cookie that the first one ended.
	elsewhere.post("/you", change).shows("sign in with the new one")
	elsewhere.get("/").shows("Sign in to parlay")
	elsewhere.post("/sign-in", url.Values{"name": {"vik"}, "password": {better}}).shows("Overview")
	for _, secret := range []string{password, better, token} {
		if strings.Contains(a.log.String(), secret) {
			t.Errorf("the log has %q", secret)
		}
	}
}
