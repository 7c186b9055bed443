package bench

import (
	"math"
	"math/bits"
	"sync/atomic"
	"time"
)

// A histogram counts durations in buckets that are less than 2% wide.
type histogram struct {
	buckets [64 << precision]atomic.Int64
}

// precision is the number of bits that a bucket keeps after the leading one.
const precision = 6

func (h *histogram) add(d time.Duration) {
	n := uint64(max(d, 0))
	shift := max(bits.Len64(n)-1-precision, 0)
	h.buckets[shift<<precision+int(n>>shift)].Add(1)
}

func (h *histogram) count() (n int64) {
	for i := range h.buckets {
		n += h.buckets[i].Load()
	}
	return n
}

// milliseconds returns the upper end of the bucket that holds a quantile.
func (h *histogram) milliseconds(quantile float64) float64 {
	wanted := int64(math.Ceil(quantile * float64(h.count())))
	for i := 0; wanted > 0; i++ {
		wanted -= h.buckets[i].Load()
		if wanted <= 0 {
			shift := max(i>>precision-1, 0)
			return math.Ceil(float64((i-shift<<precision+1)<<shift)/1e3) / 1e3
		}
	}
	return 0
}
