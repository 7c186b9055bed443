package console_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/console"
)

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

	disable := a.get(a.get(annPage).link("Disable the account"))
	a.post(disable.path, disable.form("reason", "lost")).shows("+447700900001 Disabled")
	a.act("enable")
	a.post(disable.path, disable.form("reason", "lost")).shows("+447700900001 Active")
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
		"The reason is too long":  {"reason", strings.Repeat("x", 2000)},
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

func TestAFormThatWasEditedAfterItAppliedIsRefused(t *testing.T) {
	a := signedIn(t)
	credit := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "goodwill")
	a.post(annPage, credit)
	credit.Set("amount", "7")
	refused := a.post(annPage, credit).shows("Nothing was changed. This form has been applied already, with other values.")
	a.holds("105.00")
	a.post(annPage, refused.form("kind", "credit", "amount", "7", "reason", "goodwill")).shows("Credited EUR 7.00.")

	for action, c := range map[string]struct{ field, first, second string }{
		"pin":      {"pin", "1234", "5678"},
		"renumber": {"to", "+447700900098", "+447700900099"},
	} {
		a := signedIn(t)
		page := a.get("/account/" + action + "?address=" + url.QueryEscape(ann))
		a.post(page.path, page.form(c.field, c.first, "reason", "asked", "confirmed", "yes")).shows("by operator asked")
		a.post(page.path, page.form(c.field, c.second, "reason", "asked", "confirmed", "yes")).shows("Nothing was changed. This form has been applied already")
	}
}

func TestAResultDoesNotCallAnOldBalanceThePresentOne(t *testing.T) {
	a := signedIn(t)
	result := a.act("", "kind", "credit", "amount", "5").shows("The main balance is now EUR 105.00.")
	a.charge("order-17", &am.Update{User: am.User{Address: ann}, Money: euros(10), Debit: true})
	a.get(result.path).shows("Credited EUR 5.00. The main balance was then EUR 105.00.")
}

func TestTheLogSaysWhatEachFormDid(t *testing.T) {
	a := signedIn(t)
	credit := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "goodwill")
	a.post(annPage, credit)
	a.post(annPage, credit)
	a.act("transfer", "to", bob, "amount", "4")
	a.act("pin", "pin", "1234")
	a.act("close", "settlement", "payout", "confirmed", "yes", "kind", "credit")
	for _, want := range []string{
		"action=credit account=" + ann + " amount=5.00 from=",
		"action=credit account=" + ann + " amount=5.00 repeat=true from=",
		"action=transfer account=" + ann + " to=" + bob + " amount=4.00 from=",
		"action=pin account=" + ann + " from=",
		"action=close account=" + ann + " amount=101.00 from=",
	} {
		if strings.Count(a.log.String(), want) != 1 {
			t.Errorf("the log does not have %q once:\n%s", want, a.log)
		}
	}
}

func TestAnOversizeFormIsToldSo(t *testing.T) {
	a := signedIn(t)
	a.act("", "kind", "credit", "amount", "5", "reason", strings.Repeat("x", 70_000)).shows("The form is too long")
	a.holds("100.00")
}

func TestABrowserThatHasGoneIsNoErrorInTheLog(t *testing.T) {
	a := newAgent(t)
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	w := httptest.NewRecorder()
	console.New(a.Framework, console.Config{}).ServeHTTP(w, httptest.NewRequestWithContext(gone, http.MethodGet, "/", nil))
	if w.Code != http.StatusServiceUnavailable || strings.Contains(a.log.String(), "ERROR") {
		t.Errorf("the status is %d, and the log:\n%s", w.Code, a.log)
	}
}
