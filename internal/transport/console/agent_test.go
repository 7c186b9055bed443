package console_test

import (
	"fmt"
	"html"
	"io"
	"log/slog"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

const (
	ann      = "tel:+447700900001"
	bob      = "tel:+447700900002"
	password = "a password for tests"
	annPage  = "/account?address=tel%3A%2B447700900001"
)

// An agent uses the console over plain HTTP, with a cookie jar.
type agent struct {
	*gatewaytest.Server
	t      *testing.T
	client *http.Client
	log    *logtest.Buffer
}

func newAgent(t *testing.T, adjust ...func(*gatewaytest.Server)) *agent {
	a := &agent{t: t, log: new(logtest.Buffer)}
	a.Server = gatewaytest.Start(t, append(adjust, func(s *gatewaytest.Server) {
		s.Options.Log = slog.New(slog.NewTextHandler(a.log, nil))
	})...)
	return a.another()
}

// another returns a new browser for the same server.
func (a *agent) another() *agent {
	jar, _ := cookiejar.New(nil)
	other := *a
	other.client = &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}
	return &other
}

func (a *agent) addLogin(name string, login fw.StaffChange) {
	login.Password = password
	if _, err := a.Framework.AddStaff(a.t.Context(), name, login); err != nil {
		a.t.Fatal(err)
	}
}

// hire returns a new member of staff, who is signed in.
func (a *agent) hire(name string, login fw.StaffChange) *agent {
	a.addLogin(name, login)
	other := a.another()
	other.post("/sign-in", url.Values{"name": {name}, "password": {password}}).shows("Overview", name)
	return other
}

func signedIn(t *testing.T, adjust ...func(*gatewaytest.Server)) *agent {
	a := newAgent(t, adjust...)
	a.post("/sign-in", url.Values{"token": {a.Local.Token}}).shows("Overview")
	return a
}

// A reply is the page at the end of all redirects.
type reply struct {
	t          *testing.T
	status     int
	path, html string
	// attachment is the Content-Disposition of a download.
	attachment string
}

func (a *agent) get(path string) reply { return a.do(http.MethodGet, path, nil) }

func (a *agent) post(path string, form url.Values, header ...string) reply {
	return a.do(http.MethodPost, path, form, header...)
}

func (a *agent) do(method, path string, form url.Values, header ...string) reply {
	request, _ := http.NewRequest(method, a.Local.AdminURL+path, strings.NewReader(form.Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	if len(header) == 2 {
		request.Header.Set(header[0], header[1])
	}
	response, err := a.client.Do(request)
	if err != nil {
		a.t.Error(err)
		return reply{t: a.t}
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return reply{a.t, response.StatusCode, response.Request.URL.RequestURI(), string(body), response.Header.Get("Content-Disposition")}
}

var (
	tag    = regexp.MustCompile(`<[^>]*>`)
	hidden = regexp.MustCompile(`type="hidden" name="([a-z-]+)" value="([^"]*)"`)
)

func (r reply) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(r.html, " "))), " ")
}

func (r reply) shows(texts ...string) reply {
	r.t.Helper()
	for _, text := range texts {
		if !strings.Contains(r.text(), text) {
			r.t.Errorf("%s (%d) does not show %q:\n%s", r.path, r.status, text, r.text())
		}
	}
	return r
}

// form fills in a form of the page, from pairs of name and value.
func (r reply) form(pairs ...string) url.Values {
	form := url.Values{}
	for _, m := range hidden.FindAllStringSubmatch(r.html, -1) {
		if !form.Has(m[1]) {
			form.Set(m[1], html.UnescapeString(m[2]))
		}
	}
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return form
}

// act sends one of the forms about ann's account, with a reason. The action "" is an adjustment.
func (a *agent) act(action string, pairs ...string) reply {
	path := strings.TrimSuffix("/account/"+action, "/") + "?address=" + url.QueryEscape(ann)
	page := annPage
	if action == "open" {
		path, page = "/account/open", "/account/open"
	}
	return a.post(path, a.get(page).form(append([]string{"reason", "a reason"}, pairs...)...))
}

func euros(n types.Amount) am.Money { return am.Money{Amount: n * types.Unit, Currency: "EUR"} }

// charge runs an operation as the demo's application.
func (a *agent) charge(reference string, operation am.Operation) {
	a.t.Helper()
	command := am.Command{Caller: am.Caller{Application: "demo"}, Reference: am.Reference{Code: reference}, Operation: operation}
	if _, err := a.Service.Do(a.t.Context(), command); err != nil {
		a.t.Fatal(err)
	}
}

// issue makes a voucher of EUR 10.
func (a *agent) issue() (serial, code string) {
	a.t.Helper()
	client := admin.NewClient(a.Local.AdminURL, a.Local.Token, nil)
	issued, err := admin.Send[[]admin.Voucher](a.t.Context(), client, http.MethodPost, "/vouchers", admin.NewVouchers{Amount: 10 * types.Unit, Code: "letters", Batch: "spring"})
	if err != nil {
		a.t.Fatal(err)
	}
	return fmt.Sprint(issued[0].Serial), issued[0].Code
}

func (a *agent) holds(want string) {
	a.t.Helper()
	account, err := a.Operator.Account(a.t.Context(), ann)
	if got := account.Balance(types.MainBalance).Amount.String(); err != nil || got != want {
		a.t.Errorf("the balance is %s, %v; want %s", got, err, want)
	}
}
