package metrics

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
)

func TestRecentCoversTheLastWholeMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := New()
		for second := range 100 {
			for range second {
				m.Answered(op.MethodUpdateBalanceReq, "", time.Now().Add(-time.Millisecond))
			}
			time.Sleep(time.Second)
		}
		m.Answered(op.MethodUpdateBalanceReq, "", time.Now().Add(-time.Millisecond)) // in a second that has not ended
		got := m.Recent()[0]
		if got.Outcome != OK || got.Total != 4951 || got.Count != 4170 || got.Took != 4170*time.Millisecond || got.PerSecond[0] != 40 || got.PerSecond[59] != 99 {
			t.Errorf("got %+v", got)
		}
		time.Sleep(2 * Span)
		if got := m.Recent()[0]; got.Count != 0 || got.Total != 4951 {
			t.Errorf("after a pause: %+v", got)
		}
	})
}
