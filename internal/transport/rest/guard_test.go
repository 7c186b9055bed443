package rest_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/rest"
)

// The guard's names and connections are fakes, so nothing leaves the test.
func TestWebhooksGoOnlyToAllowedHosts(t *testing.T) {
	t.Parallel()
	c := start(t).as(framework.Application{ID: "shop", CallbackHosts: []string{"198.51.100.0/24"}})
	var (
		resolvesTo atomic.Pointer[netip.Addr]
		dialled    atomic.Int32
	)
	api := rest.New(c.server.Framework, rest.Config{MaxBody: 1000, Guard: netguard.Guard{
		Lookup: func(context.Context, string) ([]netip.Addr, error) { return []netip.Addr{*resolvesTo.Load()}, nil },
		Dial: func(_ context.Context, to netip.AddrPort) (net.Conn, error) {
			if to.String() != "198.51.100.7:443" {
				dialled.Add(1)
			}
			return nil, errors.New("no route")
		},
	}})
	defer api.Close()
	add := func(ip string) answer {
		resolvesTo.Store(new(netip.MustParseAddr(ip)))
		request, w := httptest.NewRequest(http.MethodPost, "/v1/webhooks", strings.NewReader(`{"url": "https://shop.example/?token=t"}`)), httptest.NewRecorder()
		request.SetBasicAuth(c.id, c.secret)
		api.ServeHTTP(w, request)
		return answer{t, w.Code, w.Header(), w.Body.Bytes()}
	}
	add("203.0.113.1").refused(403, "unauthorized", "callback hosts")
	add("127.0.0.1").refused(403, "unauthorized")
	add("198.51.100.7").is(201)
	c.post(rich+"/debits", "a", eur("1")).is(200)
	c.await("webhooks.0.last_error", "no route")

	// The name now leads elsewhere.
	resolvesTo.Store(new(netip.MustParseAddr("203.0.113.1")))
	c.await("webhooks.0.last_error", `"shop.example" is neither the caller's own address nor among the application's callback hosts`)
	if dialled.Load() > 0 {
		t.Error("a forbidden address was dialled")
	}
}
