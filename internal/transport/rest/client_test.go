package rest_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// The demo's accounts: with EUR 100.00, with EUR 2.50, and disabled.
const rich, poor, disabled = "/v1/accounts/+447700900001", "/v1/accounts/+447700900002", "/v1/accounts/+447700900003"

// The interop build sets these, so that every test there is also checked against openapi.yaml.
var (
	validateReply = func(testing.TB, *http.Request, answer) {}
	validateEvent = func(testing.TB, []byte) {}
)

// A client calls a server as one application.
type client struct {
	testing.TB
	server     *gatewaytest.Server
	http       *http.Client
	id, secret string
}

func start(t testing.TB, adjust ...func(*gatewaytest.Server)) client {
	server := gatewaytest.Start(t, append(adjust, func(s *gatewaytest.Server) { s.Settings.IIOP = "off" })...)
	// A redirect would be a fault.
	c := &http.Client{
		Transport:     &http.Transport{MaxIdleConnsPerHost: 100},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	t.Cleanup(c.CloseIdleConnections)
	return client{t, server, c, gateway.DemoApplication, gateway.DemoSecret}
}

// as adds an application, and returns its client.
func (c client) as(a framework.Application) client {
	config := c.server.Add(a)
	c.id, c.secret = config.Application, config.Secret
	return c
}

func (c client) restart() {
	c.http.CloseIdleConnections()
	c.server.Restart()
}

func (c client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c client) url() string {
	return "http" + strings.TrimSuffix(strings.TrimPrefix(c.server.Local.URL, "ws"), "/osa")
}

// send makes a request. header has names and values in turn.
func (c client) send(method, path, body string, header ...string) answer {
	c.Helper()
	request, err := http.NewRequest(method, c.url()+path, strings.NewReader(body))
	c.must(err)
	if c.id != "" {
		request.SetBasicAuth(c.id, c.secret)
	}
	for i := 0; i < len(header); i += 2 {
		request.Header.Add(header[i], header[i+1])
	}
	response, err := c.http.Do(request)
	c.must(err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	c.must(err)
	a := answer{c.TB, response.StatusCode, response.Header, content}
	validateReply(c.TB, request, a)
	return a
}

func (c client) get(path string) answer { c.Helper(); return c.send(http.MethodGet, path, "") }

// post sends no Idempotency-Key if key is empty.
func (c client) post(path, key, body string) answer {
	c.Helper()
	if key == "" {
		return c.send(http.MethodPost, path, body)
	}
	return c.send(http.MethodPost, path, body, "Idempotency-Key", key)
}

func eur(amount string) string { return `{"amount": "` + amount + `", "currency": "EUR"}` }

type answer struct {
	t      testing.TB
	status int
	header http.Header
	body   []byte
}

// member returns the value at a path like "balances.0.held", or "-" if there is none.
func (a answer) member(path string) string {
	var v any
	if err := json.Unmarshal(a.body, &v); err != nil {
		a.t.Fatalf("%v: %q", err, a.body)
	}
	for step := range strings.SplitSeq(path, ".") {
		object, _ := v.(map[string]any)
		array, _ := v.([]any)
		v = object[step]
		if i, err := strconv.Atoi(step); err == nil && i < len(array) {
			v = array[i]
		}
	}
	if v == nil {
		return "-"
	}
	return fmt.Sprint(v)
}

// is checks the status, and members that are written like "balance=99.90".
func (a answer) is(status int, members ...string) answer {
	a.t.Helper()
	if a.status != status {
		a.t.Fatalf("the status is %d, want %d: %.500s", a.status, status, a.body)
	}
	for _, m := range members {
		path, want, _ := strings.Cut(m, "=")
		if got := a.member(path); got != want {
			a.t.Errorf("%s is %s, want %s: %.1000s", path, got, want, a.body)
		}
	}
	return a
}

// refused checks a problem, whose detail has all the words.
func (a answer) refused(status int, reason string, words ...string) answer {
	a.t.Helper()
	a.is(status, "reason="+reason, "status="+strconv.Itoa(status), "title="+http.StatusText(status))
	for _, word := range words {
		if !strings.Contains(a.member("detail"), word) {
			a.t.Errorf("the detail lacks %s: %s", word, a.body)
		}
	}
	return a.has("Content-Type", "application/problem+json")
}

func (a answer) has(header, want string) answer {
	a.t.Helper()
	if got := a.header.Get(header); got != want {
		a.t.Errorf("%s is %q, want %q", header, got, want)
	}
	return a
}

func (a answer) replayed() answer { a.t.Helper(); return a.has("Idempotent-Replayed", "true") }
func (a answer) fresh() answer    { a.t.Helper(); return a.has("Idempotent-Replayed", "") }

// in spells the server's time after a while.
func (c client) in(d time.Duration) string { return c.server.Now().Add(d).Format(time.RFC3339Nano) }
