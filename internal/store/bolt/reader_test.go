package bolt

import (
	"strings"
	"testing"
)

func TestDamageIsPassedWithFewLooks(t *testing.T) {
	const damage, size, limit = 1000, 100, 2_000_000
	for _, end := range []uint64{damage + size, damage + 10*size, 1_000_000, limit - size, limit} {
		looks := 0
		got := pastDamage(damage, limit, func(position uint64) (uint64, bool) {
			looks++
			return position / size * size, position >= end && position < limit
		})
		if most := int(end/damageStride) + 10; got/size*size != end || looks > most {
			t.Errorf("damage up to %d: got %d after %d looks", end, got, looks)
		}
	}
}

func TestAPanicOfOurOwnKeepsItsStack(t *testing.T) {
	err := guard(func() error { panic("a fault") })
	if !strings.Contains(err.Error(), "reader_test.go") {
		t.Errorf("got %v", err)
	}
}
