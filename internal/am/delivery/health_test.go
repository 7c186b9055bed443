package delivery

import (
	"context"
	"errors"
	"log/slog"
	"regexp"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/wire/op"
)

func TestADeadCallbackLogsOnlyItsChangesOfState(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log logtest.Buffer
		var failure error
		tries := 0
		p := &pusher{dispatcher: New(Config{Log: slog.New(slog.NewTextHandler(&log, nil))})}
		a := &attempt{pusher: p, ctx: t.Context(), refs: []op.Ref{"primary", "standby"}}
		a.send = func(_ context.Context, _ *catalog.ManagerSpec, to op.Ref, _ op.Callback) error {
			if to == "standby" {
				return nil
			}
			tries++
			return failure
		}
		// Each state lasts an hour. The second callback of a pair falls into the first one's back-off.
		for _, failure = range []error{errors.New("down"), nil, errors.New("down")} {
			for range 60 {
				a.failOver(new(op.UpdateBalanceRes))
				a.failOver(new(op.UpdateBalanceRes))
				time.Sleep(time.Minute)
			}
		}
		got := regexp.MustCompile(`msg=".*?"|after=\S+`).FindAllString(log.String(), -1)
		want := []string{`msg="a callback failed"`, `msg="a callback object answers again"`, "after=1h0m0s", `msg="a callback failed"`}
		if !slices.Equal(got, want) || tries != 60+120+60 {
			t.Errorf("after %d tries the log has %q", tries, got)
		}
	})
}
