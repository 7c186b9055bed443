package rest_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/rest"
	"github.com/osa-am/parlay/types"
)

// open opens accounts with EUR 1000 each.
func (c client) open(addresses ...types.Address) {
	_, err := am.Run(c.Context(), c.server.Service, am.Caller{}, 0, nil, func(tx *am.Tx) (_ ledger.Account, err error) {
		for _, address := range addresses {
			_, openErr := c.server.Operator.Open(tx, &operator.NewAccount{Address: address, Currency: "EUR", Balances: []ledger.Balance{{Amount: 1000 * types.Unit}}})
			err = errors.Join(err, openErr)
		}
		return ledger.Account{}, err
	})
	c.must(err)
}

func TestAddressesInAnySpelling(t *testing.T) {
	t.Parallel()
	c := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.CountryCode = "44" })
	c.open("sip:ann@example.com", "mailto:a+b@example.com", "ip:2001:db8::1", "https://example.com/users/ann", "https://example.com/debits")
	for want, spellings := range map[string][]string{
		"tel:+447700900001":             {"+447700900001", "447700900001", "00447700900001", "07700 900001", "+44 (7700) 900-001", "tel:+447700900001", "tel:7700900001;phone-context=+44"},
		"sip:ann@example.com":           {"sip:ann@Example.com", "sip:ann@example.com;transport=tcp"},
		"mailto:a+b@example.com":        {"a+b@example.com", "mailto:A+B@example.com"},
		"ip:2001:db8::1":                {"2001:DB8::1", "ip:2001:db8::1"},
		"https://example.com/users/ann": {"https://example.com/users/ann", "HTTPS://Example.com/users/ann"},
	} {
		for _, spelling := range spellings {
			for _, path := range []string{spelling, url.PathEscape(spelling), strings.ReplaceAll(url.QueryEscape(spelling), "+", "%20")} {
				path = "/v1/accounts/" + path
				c.get(path).is(200, "address="+want)
				id := c.post(path+"/debits", want, eur("1")).is(200, "account="+want).member("transaction")
				c.post(path+"/transactions/"+id+"/refunds", "back "+want, "").is(200, "account="+want)
				c.get(path+"/transactions").is(200, "transactions.0.account="+want)
			}
		}
	}
	c.get("/v1/accounts/https:%2F%2Fexample.com%2Fdebits").is(200, "address=https://example.com/debits")
	c.get("/v1/accounts/+447700900099").refused(404, "unknown-subscriber")
	c.get("/v1/accounts/ann").refused(400, "invalid-address", `"ann"`)
}

func TestReferencesInAnySpelling(t *testing.T) {
	t.Parallel()
	c := start(t)
	for _, key := range []string{"2027/03 order #1?", "a//b/../c/", "/1", "50%", "a+b", "x/capture", "https://shop.example/orders/1", "заказ é", `say "no"`, `a\b`, ".."} {
		escaped := strings.ReplaceAll(url.PathEscape(key), ".", "%2E")
		c.post(rich+"/holds", key, eur("1")).is(200, "reference="+key).fresh()
		c.post(rich+"/holds", strconv.Quote(key), eur("1")).is(200).replayed()
		c.get("/v1/references/"+escaped).is(200, "reference="+key)
		c.post("/v1/holds/"+escaped+"/release", "", "").is(200, "hold.reference="+key)
	}
	c.post(rich+"/debits", "caf\xe9/1", eur("1")).is(200, "reference=café/1")
	c.raw("GET /v1/references/café%2F1 HTTP/1.1", "", 200)

	c.post(rich+"/debits", "", eur("1")).refused(400, "invalid-reference", "Idempotency-Key")
	c.post(rich+"/debits", `""`, eur("1")).refused(400, "invalid-reference")
	c.post(rich+"/debits", strings.Repeat("k", 1025), eur("1")).refused(400, "invalid-reference", "1024")
	c.send("POST", rich+"/debits", eur("1"), "Idempotency-Key", "a", "Idempotency-Key", "b").refused(400, "invalid-reference")
}

// raw sends a request as it is written, with a login, and checks the status.
func (c client) raw(line, rest string, status int) {
	c.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(c.url(), "http://"))
	c.must(err)
	defer conn.Close()
	_, err = fmt.Fprintf(conn, "%s\r\nHost: parlay\r\nAuthorization: Basic ZGVtbzpkZW1vLXNlY3JldA==\r\n%s\r\n", line, rest)
	c.must(err)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	c.must(err)
	defer response.Body.Close()
	if response.StatusCode != status {
		c.Errorf("%s: the status is %d, want %d", line, response.StatusCode, status)
	}
}

func TestBodiesThatAreRead(t *testing.T) {
	t.Parallel()
	c := start(t)
	for body, want := range map[string]string{
		`{"amount": 0.1, "currency": "EUR"}`:                 "0.10",
		`{"amount": 1e-4, "currency": "EUR"}`:                "0.0001",
		`{"amount": 90071992547409.9301, "currency": "EUR"}`: "90071992547409.9301",
		"\uFEFF\r\n" + eur("2") + "\r\n":                     "2.00",
		`{"amount": "3", "currency": "EUR", "text": null}`:   "3.00",
	} {
		c.send("POST", rich+"/credits", body, "Idempotency-Key", want, "Content-Type", "application/x-www-form-urlencoded").is(200, "amount="+want)
	}
}

func TestBodiesThatAreRefused(t *testing.T) {
	t.Parallel()
	c := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.MessageBytes = 100_000 })
	deep := strings.Repeat("[", 90_000)
	for _, tc := range []struct{ body, reason, says string }{
		{``, "invalid-amount", `"amount"`},
		{`{"amount": "1"}`, "invalid-currency", `"currency"`},
		{`{"amount": "1", "currency": "USD"}`, "wrong-currency", "EUR"},
		{`{"amount": "1", "currency": "euro"}`, "invalid-currency", "euro"},
		{eur("0"), "invalid-amount", "0"},
		{eur("-1"), "invalid-amount", "-1"},
		{eur("0,10"), "invalid-amount", "0,10"},
		{`{"amount": 0.30000000000000004, "currency": "EUR"}`, "invalid-amount", "decimals"},
		{`{"amount": 1e9999, "currency": "EUR"}`, "invalid-amount", "largest"},
		{`{"amount": true, "currency": "EUR"}`, "invalid-amount", "true"},
		{`{"amount": "1", "amount": "2", "currency": "EUR"}`, "invalid-argument", `"amount" is repeated`},
		{`{"amount": "1", "\u0061mount": "2", "currency": "EUR"}`, "invalid-argument", `"amount" is repeated`},
		{`{"amount": "1", "Amount": "2", "currency": "EUR"}`, "invalid-argument", `"Amount" is unknown`},
		{`{"currency": 978}`, "invalid-argument", "currency must be a string, not a number"},
		{`{"days": 1.5}`, "invalid-argument", `days must be a whole number below 2147483648, not "1.5"`},
		{`{"keep_expiry": "yes"}`, "invalid-argument", "keep_expiry must be true or false, not a string"},
		{`{"text": [["x"]]}`, "invalid-argument", "text must be a string, not a nested array"},
		{`{"text": ` + deep, "invalid-argument", "depth"},
		{`{"amount": ` + deep, "invalid-amount", "nesting"},
		{`{"more": ` + deep, "invalid-argument", `"more" is unknown`},
		{deep, "invalid-argument", "JSON object"},
		{`null`, "invalid-argument", "JSON object"},
		{`amount=1&currency=EUR`, "invalid-argument", "JSON object"},
		{`{amount: 1}`, "invalid-argument", "not JSON"},
		{`{"amount": 01}`, "invalid-argument", "not JSON"},
		{`{"amount": "1`, "invalid-argument", "not JSON"},
		{eur("1") + eur("1"), "invalid-argument", "not JSON"},
		{"{\"text\": \"\xff\"}", "invalid-argument", "UTF-8"},
		{`{"amount": "1", "currency": "EUR", "text": "` + strings.Repeat("x", 1025) + `"}`, "too-long", "1024"},
		{`{"amount": "1", "currency": "EUR", "balance_type": "gold"}`, "unknown-balance-type", "gold"},
	} {
		c.post(rich+"/credits", "k", tc.body).refused(400, tc.reason, tc.says)
	}
	c.post(rich+"/credits", "k", eur("1")+strings.Repeat(" ", 100_000)).refused(413, "too-long", "100000")
	const post = "POST " + rich + "/credits HTTP/1.1"
	c.raw(post, "Expect: 100-continue\r\nContent-Length: 1000000000\r\n", 413)
	c.raw(post, "Transfer-Encoding: chunked\r\n\r\n20000\r\n"+strings.Repeat(" ", 0x20000)+"\r\n0\r\n", 413)
	c.post(rich+"/credits?dry_run=true", "k", eur("1")).refused(400, "invalid-argument", "dry_run")
	c.get(rich+"/transactions").is(200, "transactions.0.kind=opening")
}

func TestAnotherOriginCannotMakeAChange(t *testing.T) {
	t.Parallel()
	c := start(t)
	for _, header := range [][]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://other.example"}, {"Origin", "null"}} {
		c.send("POST", rich+"/debits", eur("1"), append(header, "Idempotency-Key", "k")...).refused(403, "unauthorized", "origin")
		c.send("POST", "/v1/holds/k/capture", "", header...).refused(403, "unauthorized", "origin")
	}
	c.send("OPTIONS", rich+"/debits", "", "Origin", "https://other.example").is(405).has("Access-Control-Allow-Origin", "")
	c.send("POST", rich+"/debits", eur("1"), "Idempotency-Key", "k", "Origin", c.url()).is(200, "balance=99.00").fresh()
}

func TestLogins(t *testing.T) {
	t.Parallel()
	c := start(t)
	nobody, guesser := c, c
	nobody.id, guesser.secret = "", "wrong"
	nobody.get(rich).refused(401, "unauthorized", "Basic").has("WWW-Authenticate", `Basic realm="parlay", charset="UTF-8"`)
	nobody.get("/v1/openapi.yaml").is(200)
	c.get(rich).is(200)
	for range 10 {
		guesser.get(rich).refused(401, "unauthorized")
	}
	c.get(rich).refused(429, "rate-limited").has("Retry-After", "60")
}

func TestUnknownRoutes(t *testing.T) {
	t.Parallel()
	c := start(t, func(s *gatewaytest.Server) {
		s.Settings.ParlayX.Paths = map[string]string{"/v1/AccountManagement": "3/AccountManagement"}
	})
	c.post(rich+"/debit", "k", eur("1")).refused(404, "not-found", "openapi.yaml")
	c.get(rich+"/debits").refused(405, "not-supported").has("Allow", "POST")
	c.send("PUT", "/v1/webhooks", "").refused(405, "not-supported").has("Allow", "GET, POST")
	c.raw("GET /v1/AccountManagement?wsdl HTTP/1.1", "", 200)
}

// A flakyStore fails the next batch that has a reference, before or after it has applied it.
type flakyStore struct {
	store.Store
	failure atomic.Pointer[error]
}

func (f *flakyStore) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	var locks store.LockSet
	for _, command := range batch {
		command.Locks(&locks)
	}
	if len(locks.References) == 0 || f.failure.Load() == nil {
		return f.Store.Apply(ctx, batch)
	}
	failure := *f.failure.Swap(nil)
	if errors.Is(failure, store.ErrOutcomeUnknown) {
		_, _ = f.Store.Apply(ctx, batch) // the retry shows whether it has worked
	}
	return nil, failure
}

func TestAFailingStoreAsksForARetry(t *testing.T) {
	t.Parallel()
	flaky := new(flakyStore)
	c := start(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(st store.Store) store.Store { flaky.Store = st; return flaky }
	})
	flaky.failure.Store(new(store.ErrUnavailable))
	c.post(rich+"/debits", "a", eur("1")).refused(503, "unavailable").has("Retry-After", "1")
	c.post(rich+"/debits", "a", eur("1")).is(200, "balance=99.00").fresh()

	flaky.failure.Store(new(errors.Join(store.ErrOutcomeUnknown, gatewaytest.ErrCrash)))
	c.post(rich+"/debits", "b", eur("1")).refused(503, "outcome-unknown").has("Retry-After", "1")
	c.restart()
	c.post(rich+"/debits", "b", eur("1")).is(200, "balance=98.00").replayed()
}

func TestARepeatSucceedsWithoutItsEntries(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.post(poor+"/debits", "last", eur("2.50")).is(200)
	_, err := c.server.Operator.CloseAccount(t.Context(), "tel:+447700900002", operator.Closure{Reason: "moved away"})
	c.must(err)
	c.post(poor+"/debits", "last", eur("2.50")).is(204).replayed()
	c.get("/v1/references/last").refused(410, "already-answered")
}

func TestOpenAPIHasExactlyTheRoutes(t *testing.T) {
	t.Parallel()
	c := start(t)
	var spec struct {
		Paths map[string]map[string]yaml.Node
	}
	c.must(yaml.Unmarshal(c.get("/v1/openapi.yaml").is(200).body, &spec))
	var described []string
	for path, operations := range spec.Paths {
		for method := range operations {
			if method != "parameters" {
				described = append(described, strings.ToUpper(method)+" "+path)
			}
		}
	}
	slices.Sort(described)
	if diff := cmp.Diff(slices.Sorted(slices.Values(rest.Routes())), described); diff != "" {
		t.Errorf("-served +described:\n%s", diff)
	}
}
