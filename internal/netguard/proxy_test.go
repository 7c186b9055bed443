package netguard_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/netguard"
)

func TestOnlyAProxyIsBelieved(t *testing.T) {
	proxies, err := netguard.ParseProxies([]string{"10.0.0.0/24", "2001:db8::1"})
	if err != nil {
		t.Fatal(err)
	}
	const proxy, stranger = "10.0.0.1:4000", "192.0.2.9:4000"
	for _, c := range []struct{ peer, headers, want string }{
		{proxy, "", "10.0.0.1 ://inner"},
		{proxy, "X-Forwarded-For: 192.0.2.1\nX-Forwarded-Proto: HTTPS\nX-Forwarded-Host: outer", "192.0.2.1 https://outer"},
		{stranger, "X-Forwarded-For: 192.0.2.1\nX-Forwarded-Proto: https\nX-Forwarded-Host: outer\nForwarded: for=192.0.2.1", "192.0.2.9 ://inner"},
		{proxy, "X-Forwarded-For: 198.51.100.1, 192.0.2.1, 10.0.0.2", "192.0.2.1 ://inner"},
		{proxy, "X-Forwarded-For: 198.51.100.1\nX-Forwarded-For: 192.0.2.1:50123", "192.0.2.1 ://inner"},
		{proxy, "X-Forwarded-For: 10.0.0.3, 10.0.0.2", "10.0.0.3 ://inner"},
		{proxy, "X-Forwarded-For: 198.51.100.1, unknown", "invalid IP ://inner"},
		{proxy, "X-Forwarded-Proto: https, http\nX-Forwarded-Host: outer, middle\nX-Forwarded-Port: 8443", "10.0.0.1 https://outer:8443"},
		{proxy, "X-Forwarded-Proto: https\nX-Forwarded-Port: 443", "10.0.0.1 https://inner"},
		{"[2001:db8::1]:4000", `Forwarded: For="[2001:db8::7]:4711";proto=https;host="outer:8443"`, "2001:db8::7 https://outer:8443"},
		{proxy, `Forwarded: for=198.51.100.1;x=", for=192.0.2.1`, "192.0.2.1 ://inner"},
		{proxy, "Forwarded: for=192.0.2.1\nX-Forwarded-For: ::ffff:192.0.2.1", "192.0.2.1 ://inner"},
		{proxy, "Forwarded: for=192.0.2.1\nX-Forwarded-For: 198.51.100.1", "invalid IP ://inner"},
	} {
		r := handled(proxies, c.peer, c.headers)
		got := fmt.Sprintf("%s %s://%s", netguard.Source(r.RemoteAddr), r.Header.Get("X-Forwarded-Proto"), r.Host)
		if got != c.want {
			t.Errorf("%q from %s: got %q, want %q", c.headers, c.peer, got, c.want)
		}
	}
}

func TestRelayed(t *testing.T) {
	proxies := netguard.Proxies{netip.MustParsePrefix("10.0.0.1/32")}
	const proxy, stranger = "10.0.0.1:4000", "192.0.2.9:4000"
	for _, c := range []struct {
		peer, headers string
		want          bool
	}{
		{stranger, "", false},
		{stranger, "X-Forwarded-For: 192.0.2.1", true},
		{stranger, "Forwarded: for=192.0.2.1", true},
		{stranger, "X-Real-IP: 192.0.2.1", true},
		{stranger, "Origin: https://example.com", true},
		{proxy, "", false},
		{proxy, "X-Forwarded-For: 192.0.2.1\nX-Real-IP: 192.0.2.1", false},
		{proxy, "Forwarded: for=192.0.2.1", false},
		{proxy, "X-Real-IP: 192.0.2.1", true},
		{proxy, "X-Forwarded-For: 192.0.2.1\nOrigin: null", true},
	} {
		if got := netguard.Relayed(handled(proxies, c.peer, c.headers)); got != c.want {
			t.Errorf("%q from %s: got %v", c.headers, c.peer, got)
		}
	}
}

// handled returns a request from a peer, with a header on each line, as the Handler passes it on.
func handled(proxies netguard.Proxies, peer, headers string) (passed *http.Request) {
	request := httptest.NewRequest(http.MethodGet, "http://inner/", nil)
	request.RemoteAddr = peer
	for line := range strings.Lines(headers) {
		name, value, _ := strings.Cut(line, ":")
		request.Header.Add(name, strings.TrimSpace(value))
	}
	proxies.Handler(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { passed = r })).ServeHTTP(httptest.NewRecorder(), request)
	return passed
}
