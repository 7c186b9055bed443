package netguard_test

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"testing"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

func TestOnlyAllowedAddressesAreDialled(t *testing.T) {
	ip := netip.MustParseAddr
	names := map[string][]netip.Addr{
		"app.example":   {ip("203.0.113.9")},
		"mixed.example": {ip("127.0.0.1"), ip("192.0.2.7")},
		"other.example": {ip("127.0.0.1")},
	}
	rule := netguard.Rule{Caller: ip("::ffff:192.0.2.7"), Hosts: []string{"198.51.100.0/24", "App.example"}}
	for host, want := range map[string]string{
		"192.0.2.7": "192.0.2.7:80", "::ffff:198.51.100.3": "198.51.100.3:80", "app.example": "203.0.113.9:80",
		"mixed.example": "192.0.2.7:80", "other.example": "", "192.0.2.8": "", "203.0.113.9": "", "0.0.0.0": "", "::1": "",
	} {
		var dialled string
		guard := netguard.Guard{
			Lookup: func(_ context.Context, host string) ([]netip.Addr, error) { return names[host], nil },
			Dial:   func(_ context.Context, to netip.AddrPort) (net.Conn, error) { dialled += to.String(); return nil, nil },
		}
		if _, err := guard.Connect(t.Context(), rule, host, 80); dialled != want || errors.Is(err, types.ErrUnauthorized) != (want == "") {
			t.Errorf("%s: dialled %q, %v; want %q", host, dialled, err, want)
		}
	}
}

func TestCheckHosts(t *testing.T) {
	for host, valid := range map[string]bool{
		"ivr.example": true, "192.0.2.1": true, "2001:db8::/32": true, "192.0.2": false, "http://ivr.example": false, "ivr.example:80": false, "": false,
	} {
		if err := netguard.CheckHosts([]string{host}); (err == nil) != valid {
			t.Errorf("%q: %v", host, err)
		}
	}
}
