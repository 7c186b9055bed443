package orb

import (
	"net/netip"
	"strconv"
	"strings"
	"testing"
)

func TestTheCacheOfTargetsIsBoundedAndMixesNoneUp(t *testing.T) {
	var cache targetCache
	for i := range 3000 {
		key := strconv.Itoa(i) + strings.Repeat("k", 500)
		profile := profileAt(netip.AddrPortFrom(netip.IPv6Loopback(), uint16(1+i)), key)
		for range 2 {
			got, err := cache.parse(profile.Ref(""))
			if err != nil || got.profile.Key != key || got.endpoints != "[::1]:"+strconv.Itoa(1+i)+"\x00" {
				t.Fatalf("reference %d has the endpoints %q and the key %.9q: %v", i, got.endpoints, got.profile.Key, err)
			}
		}
		kept := 0
		for ref := range cache.targets {
			kept += len(ref)
		}
		if kept > maxTargetBytes {
			t.Fatalf("after reference %d the cache keeps %d bytes", i, kept)
		}
	}
	if _, err := cache.parse("IOR:00"); err == nil {
		t.Error("a broken reference was accepted")
	}
}
