package console_test

import (
	"html"
	"io"
	"log/slog"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/types"
)

const (
	ann     = "tel:+447700900001"
	annPage = "/account?address=tel%3A%2B447700900001"
)

// An agent uses the console over plain HTTP, with a cookie jar.
type agent struct {
	*gatewaytest.Server
	t      *testing.T
	client *http.Client
	log    logtest.Buffer
}

func newAgent(t *testing.T, adjust ...func(*gatewaytest.Server)) *agent {
	jar, _ := cookiejar.New(nil)
	a := &agent{t: t, client: &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}}
	a.Server = gatewaytest.Start(t, append(adjust, func(s *gatewaytest.Server) {
		s.Options.Log = slog.New(slog.NewTextHandler(&a.log, nil))
	})...)
	return a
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
	return reply{a.t, response.StatusCode, response.Request.URL.RequestURI(), string(body)}
}

var (
	tag    = regexp.MustCompile(`<[^>]*>`)
	hidden = regexp.MustCompile(`name="(proof|key|currency)" value="([^"]*)"`)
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
		form.Set(m[1], m[2])
	}
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return form
}

func (a *agent) holds(want string) {
	a.t.Helper()
	account, err := a.Operator.Account(a.t.Context(), ann)
	if got := account.Balance(types.MainBalance).Amount.String(); err != nil || got != want {
		a.t.Errorf("the balance is %s, %v; want %s", got, err, want)
	}
}
