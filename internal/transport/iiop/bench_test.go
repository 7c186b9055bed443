package iiop_test

import (
	"context"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Each of 64 callers makes a top-up, waits for its Res, and goes on to the next.
func BenchmarkTopUps(b *testing.B) {
	const callers = 64
	for name, applications := range map[string]int{"one manager": 1, "a manager and connections each": callers} {
		b.Run(name, func(b *testing.B) {
			g := gatewaytest.Start(b)
			var left atomic.Int64
			var group errgroup.Group
			begin := make(chan struct{})
			for range applications {
				a := must(iioptest.Start(iioptest.Options{Server: g.IIOP, ID: gateway.DemoApplication, Secret: gateway.DemoSecret}))(b)
				defer a.Close()
				check(b, a.Connect(b.Context()), nil)
				ref, heard := listen(a, "callbacks")
				check(b, a.Manager.SetCallback(b.Context(), ref), nil)
				for range callers / applications {
					group.Go(func() error { <-begin; return topUp(b.Context(), a, heard, &left) })
				}
			}
			left.Store(int64(b.N))
			b.ResetTimer()
			close(begin)
			check(b, group.Wait(), nil)
			b.StopTimer()
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "top-ups/s")
		})
	}
}

func topUp(ctx context.Context, a *iioptest.Application, heard <-chan op.Callback, left *atomic.Int64) error {
	for left.Add(-1) >= 0 {
		if _, err := a.Manager.UpdateBalanceReq(ctx, types.NewTpAddress(rich), false, euros(1), 0); err != nil {
			return err
		}
		if (<-heard).Method() != op.MethodUpdateBalanceRes {
			return types.ErrUnavailable.Errorf("a top-up has failed")
		}
	}
	return nil
}
