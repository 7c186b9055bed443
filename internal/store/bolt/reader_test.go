package bolt

import "testing"

func TestDamageIsPassedWithFewLooks(t *testing.T) {
	const damage, size, limit = 1000, 100, 2_000_000
	for _, end := range []uint64{damage + size, damage + 10*size, 1_000_000, limit - size, limit} {
		looks := 0
		got := pastDamage(damage, limit, func(position uint64) (uint64, bool) {
			looks++
			return position / size * size, position >= end && position < limit
		})
		if most := int(end/damageStride) + 10; got != end || looks > most {
			t.Errorf("damage up to %d: got %d after %d looks", end, got, looks)
		}
	}
}
