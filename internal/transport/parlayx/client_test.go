package parlayx_test

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/parlayx"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

// The demo's accounts, and its voucher.
const (
	ann, bob, disabled = "tel:+447700900001", "tel:+447700900002", "tel:+447700900003"
	bobsPIN            = "1234"
	serial, serialPIN  = "1000001", "123456789012"

	schema = "http://www.csapi.org/schema/parlayx/account_management/"
)

// A client is a front-end. Copy it to change how it calls.
type client struct {
	t               testing.TB
	http            *http.Client
	base, path      string
	id, secret      string // for HTTP Basic, if set
	headers, spaces string // SOAP headers, and the namespace after schema
}

func start(t testing.TB, adjust ...func(*gatewaytest.Server)) (*gatewaytest.Server, client) {
	t.Helper()
	s := gatewaytest.Start(t, adjust...)
	transport := &http.Transport{DisableKeepAlives: true}
	base := "http" + strings.TrimSuffix(strings.TrimPrefix(s.Local.URL, "ws"), "/osa")
	return s, client{
		t: t, http: &http.Client{Transport: transport}, base: base, path: "/parlayx/4.0/AccountManagement",
		id: gateway.DemoApplication, secret: gateway.DemoSecret, spaces: "v4_0/local",
	}
}

// as adds an application, and returns its client.
func (c client) as(s *gatewaytest.Server, a framework.Application) client {
	config := s.Add(a)
	c.id, c.secret = config.Application, config.Secret
	return c
}

// send returns the status, the headers and the body of the answer.
func (c client) send(method, body string) (int, http.Header, string) {
	request, err := http.NewRequest(method, c.base+c.path, strings.NewReader(body))
	if err != nil {
		return 0, nil, err.Error()
	}
	if c.id != "" {
		request.SetBasicAuth(c.id, c.secret)
	}
	response, err := c.http.Do(request)
	if err != nil {
		return 0, nil, err.Error()
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.ContentLength != int64(len(answer)) {
		c.t.Errorf("read %d bytes with a Content-Length of %d: %v", len(answer), response.ContentLength, err)
	}
	return response.StatusCode, response.Header, string(answer)
}

// post sends a document, and sums the answer up.
func (c client) post(document string) string {
	status, _, body := c.send(http.MethodPost, document)
	got := summary(body)
	if isFault := strings.HasPrefix(got, "SVC") || strings.HasPrefix(got, "POL"); isFault != (status == 500) || !isFault && status != 200 {
		return fmt.Sprint("HTTP ", status, " ", got)
	}
	return got
}

// summary is "ok" for an empty response, a fault's ID and variables, or else all the values.
func summary(document string) string {
	m, err := soap.Parse([]byte(document), "", 32)
	if err != nil {
		return "not SOAP: " + document
	}
	e := m.Payload
	if detail := e.Child("detail"); detail != nil {
		e = detail
	}
	if len(e.Children) == 0 {
		return "ok"
	}
	return strings.Join(values(e), " ")
}

func values(e *soap.Element) (all []string) {
	if len(e.Children) == 0 && !e.Is("text") {
		return []string{e.RawText()}
	}
	for _, child := range e.Children {
		all = append(all, values(child)...)
	}
	return all
}

// elements writes names and values in turn. A value that starts with "<" is markup.
func elements(pairs ...string) string {
	var b strings.Builder
	for i := 0; i < len(pairs); i += 2 {
		value := pairs[i+1]
		if !strings.HasPrefix(value, "<") {
			value = html.EscapeString(value)
		}
		fmt.Fprintf(&b, "<%s>%s</%[1]s>", pairs[i], value)
	}
	return b.String()
}

func (c client) envelope(operation string, parts ...string) string {
	return parlayx.Envelope(c.headers, fmt.Sprintf(`<%s xmlns="%s">%s</%[1]s>`, operation, schema+c.spaces, elements(parts...)))
}

// call makes a call for a user.
func (c client) call(operation, user string, parts ...string) string {
	return c.post(c.envelope(operation, append([]string{"endUserIdentifier", user}, parts...)...))
}

func (c client) topUp(user, code, balanceType, amount string, more ...string) string {
	return c.call("balanceUpdate", user, append([]string{"referenceCode", code, "balanceType", balanceType, "amount", amount}, more...)...)
}

func (c client) redeem(user, code, voucher, pin string, more ...string) string {
	return c.call("voucherUpdate", user, append([]string{"referenceCode", code, "voucherIdentifier", voucher, "voucherPin", pin}, more...)...)
}

func (c client) is(got, want string) {
	c.t.Helper()
	if got != want {
		c.t.Errorf("got %q, want %q", got, want)
	}
}

// together makes n calls at once, and counts their answers.
func together(n int, call func(i int) string) string {
	var (
		callers sync.WaitGroup
		answers = make([]string, n)
	)
	for i := range n {
		callers.Go(func() { answers[i] = call(i) })
	}
	callers.Wait()
	counts := map[string]int{}
	for _, answer := range answers {
		counts[answer]++
	}
	return strings.TrimPrefix(fmt.Sprint(counts), "map")
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
