package bench

import (
	"testing"
	"time"
)

func TestQuantilesAreAtMostTwoPercentHigh(t *testing.T) {
	var h histogram
	for i := range 1000 {
		h.add(time.Duration(i+1) * time.Millisecond)
	}
	for quantile, want := range map[float64]float64{0.001: 1, 0.5: 500, 0.99: 990, 1: 1000} {
		if got := h.milliseconds(quantile); got < want || got > want*1.02 {
			t.Errorf("quantile %v is %v, want %v", quantile, got, want)
		}
	}
}
