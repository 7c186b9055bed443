package netguard

import (
	"net/netip"
	"testing"
)

func TestVictimIsTheOldestOfTheBusiest(t *testing.T) {
	waiting := []string{"192.0.2.1:1", "192.0.2.2:1", "192.0.2.3:1", "192.0.2.2:2"}
	for _, want := range []string{"192.0.2.2:1", "192.0.2.1:1", "192.0.2.3:1", "192.0.2.2:2"} {
		got := Victim(waiting, func(w string) netip.Addr { return netip.MustParseAddrPort(w).Addr() })
		if got != want {
			t.Fatalf("of %v: got %s, want %s", waiting, got, want)
		}
		waiting = Without(waiting, got)
	}
}
