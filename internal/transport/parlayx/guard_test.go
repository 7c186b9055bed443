package parlayx_test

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
	"github.com/osa-am/parlay/internal/transport/parlayx"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

// The resolver and the dialer are fakes, so nothing here reaches a network.
func TestOnlyPermittedEndpointsAreDialled(t *testing.T) {
	s, c := start(t)
	c = c.as(s, framework.Application{ID: "portal", CallbackHosts: []string{"203.0.113.0/24"}})
	var moving atomic.Value
	moving.Store("192.0.2.1")
	looked, dialled := make(chan string, 100), make(chan string, 100)
	server := parlayx.New(s.Framework, parlayx.Config{Limits: soap.Limits{Bytes: 1 << 20, Depth: 32}, Guard: netguard.Guard{
		Lookup: func(_ context.Context, host string) ([]netip.Addr, error) {
			ip, err := netip.ParseAddr(map[string]string{"moving.test": moving.Load().(string), "inside.test": "198.51.100.1"}[host])
			looked <- ip.String()
			return []netip.Addr{ip}, err
		},
		Dial: func(_ context.Context, to netip.AddrPort) (net.Conn, error) {
			dialled <- to.String()
			return nil, errors.New("refused")
		},
	}})
	subscribe := func(endpoint, criteria string) string {
		reference := elements("endpoint", endpoint, "correlator", endpoint)
		r := httptest.NewRequest(http.MethodPost, c.path, strings.NewReader(c.envelope("startNotification", "reference", reference, "endUserIdentifier", ann, "criteria", criteria)))
		r.RemoteAddr = "192.0.2.1:4000"
		r.SetBasicAuth(c.id, c.secret)
		w := httptest.NewRecorder()
		server.ServeHTTP(w, r)
		return summary(w.Body.String())
	}
	c.is(subscribe("http://198.51.100.1/", ""), "POL0001 unauthorized")
	c.is(subscribe("http://inside.test/", ""), "POL0001 unauthorized")
	c.is(subscribe("http://unknown.test/", ""), "SVC0002 reference")
	c.is(subscribe("http://moving.test/", "Recharge"), "ok")
	c.is(subscribe("https://203.0.113.9/", "Charge"), "ok")

	// The name now stands for an address that is not the caller's. Wait for two attempts at it.
	moving.Store("198.51.100.2")
	c.is(c.topUp(ann, "r", "main", "1"), "ok")
	for attempts := 0; attempts < 2; {
		if next(t, looked) == "198.51.100.2" {
			attempts++
		}
	}
	debit(t, s.Dial(s.Config()), "1")
	c.is(next(t, dialled), "203.0.113.9:443")
}
