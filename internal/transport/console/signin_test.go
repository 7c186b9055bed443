package console_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"
)

func TestEveryPageNeedsTheToken(t *testing.T) {
	a := newAgent(t)
	for _, path := range []string{"/", "/accounts", annPage} {
		if r := a.get(path); r.path != "/sign-in?next="+url.QueryEscape(path) {
			t.Errorf("%s led to %s", path, r.path)
		}
	}
	a.post("/sign-in", url.Values{"token": {"a wrong guess"}}).shows("That is not the admin token.")
	a.get("/").shows("Sign in")
	for next, want := range map[string]string{annPage: annPage, "/?currency=GBP": "/?currency=GBP", "/{$}": "/", "//127.0.0.1:0/": "/", `/\127.0.0.1:0`: "/", "": "/"} {
		if r := a.post("/sign-in", url.Values{"token": {a.Local.Token}, "next": {next}}); r.path != want {
			t.Errorf("signing in for %q led to %s", next, r.path)
		}
	}
	if log := a.log.String(); !strings.Contains(log, "login refused") || strings.Contains(log, "guess") || strings.Contains(log, a.Local.Token) {
		t.Errorf("the log is:\n%s", log)
	}
}

func TestGuessingIsThrottled(t *testing.T) {
	a := newAgent(t)
	for range 10 {
		a.post("/sign-in", url.Values{"token": {"wrong"}})
	}
	a.post("/sign-in", url.Values{"token": {a.Local.Token}}).shows("Too many failed logins")
}

func TestWhatEndsASession(t *testing.T) {
	for name, end := range map[string]func(*agent){
		"time":        func(a *agent) { a.Advance(12 * time.Hour) },
		"a new token": func(a *agent) { a.Settings.AdminToken = "another token, long enough"; a.Restart() },
		"signing out, for a copy of the cookie too": func(a *agent) {
			site, _ := url.Parse(a.Local.AdminURL)
			copied := a.client.Jar.Cookies(site)
			a.post("/sign-out", a.get("/").form())
			a.client.Jar.SetCookies(site, copied)
		},
	} {
		t.Run(name, func(t *testing.T) {
			a := signedIn(t)
			form := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "late")
			end(a)
			a.post(annPage, form).shows("You were signed out")
			a.holds("100.00")
		})
	}
}

func TestFormsFromElsewhereAreRefused(t *testing.T) {
	a := signedIn(t)
	form := a.get(annPage).form("kind", "credit", "amount", "5", "reason", "forged")
	replies := []reply{a.post(annPage, form, "Sec-Fetch-Site", "same-site"), a.post(annPage, form, "Origin", "http://127.0.0.1:1")}
	a.get(annPage + "&" + form.Encode())
	a.post("/sign-in", url.Values{"token": {a.Local.Token}})
	replies = append(replies, a.post(annPage, form)) // the proof of another session
	form.Del("proof")
	for i, r := range append(replies, a.post(annPage, form)) {
		if r.status != http.StatusForbidden {
			t.Errorf("form %d got %d", i, r.status)
		}
	}
	a.holds("100.00")
}
