package app

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheWatchdogLeavesOnlyAFrozenNode(t *testing.T) {
	const forever = time.Hour
	for name, c := range map[string]struct {
		// The node answers pings until pongsUntil, and calls are waiting from waitingFrom.
		pongsUntil, waitingFrom, wantLeft time.Duration
	}{
		"frozen from the start":   {0, 0, 12 * time.Second},
		"frozen after a minute":   {time.Minute, 0, 68 * time.Second}, // the last pong is at 56 s
		"frozen while idle":       {0, 31 * time.Second, 40 * time.Second},
		"slow, but answers pings": {forever, 0, forever},
		"idle":                    {0, 2 * forever, forever},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), forever)
			defer cancel()
			var heard atomic.Bool
			heard.Store(true)
			start := time.Now()
			err := watchdog{
				heard:   &heard,
				waiting: func() bool { return time.Since(start) >= c.waitingFrom },
				ping:    func() { heard.Store(time.Since(start) < c.pongsUntil) },
			}.run(ctx)
			if left := time.Since(start); left != c.wantLeft || (err != nil) != (left < forever) {
				t.Errorf("%s: left after %s with %v, want %s", name, left, err, c.wantLeft)
			}
		})
	}
}
