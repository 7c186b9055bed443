package soap

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/netguard"
)

func loopback() netguard.Rule { return netguard.Rule{Caller: netip.IPv6Loopback()} }

func TestPost(t *testing.T) {
	fault := envelope(`<s:Fault><faultcode>s:Server</faultcode><faultstring>busy</faultstring></s:Fault>`)
	for name, tc := range map[string]struct {
		status     int
		body, want string
	}{
		"a response":       {200, envelope(`<r/>`), ""},
		"one-way":          {202, "", ""},
		"plain text":       {200, "OK", ""},
		"a fault":          {500, fault, `fault "busy"`},
		"a fault with 200": {200, fault, `fault "busy"`},
		"not found":        {404, "<html>", "status 404"},
		"a redirect":       {307, "", "status 307"},
	} {
		t.Run(name, func(t *testing.T) {
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				body, _ := io.ReadAll(r.Body)
				if r.URL.Path != "/notify" || string(body) != "<m/>" || r.ContentLength != 4 || r.Header.Get("SOAPAction") != `""` {
					t.Errorf("got %s with %v and the body %s", r.URL, r.Header, body)
				}
				w.Header().Set("Location", "/elsewhere")
				w.WriteHeader(tc.status)
				_, _ = io.WriteString(w, tc.body)
			}))
			defer server.Close()
			var clients netguard.HTTPClients
			defer clients.Close()
			err := Post(t.Context(), clients.For(loopback()), server.URL+"/notify", "k", []byte("<m/>"))
			if (err == nil) != (tc.want == "") || err != nil && !strings.Contains(err.Error(), tc.want) {
				t.Errorf("got %v, want %q", err, tc.want)
			}
		})
	}
}

func TestPostConnectsOnlyThroughItsDialer(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	barred := errors.New("barred")
	clients := netguard.HTTPClients{Guard: netguard.Guard{Dial: func(context.Context, netip.AddrPort) (net.Conn, error) { return nil, barred }}}
	err := Post(t.Context(), clients.For(loopback()), strings.Replace(server.URL, "//", "//ivr:hunter2@", 1), "k", nil)
	if !errors.Is(err, barred) || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v, want the dialer's error and no password", err)
	}
}
