package reliability

import (
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
)

// flood sends one call again and again, and reads nothing, until the connection ends.
func flood(c *wstest.Conn, call op.Call) {
	var w pack.Writer
	for number, deadline := c.Number, time.Now().Add(patience); time.Now().Before(deadline); w.Reset(w.Bytes()[:0]) {
		for len(w.Bytes()) < 512<<10 {
			number++
			frame.WriteCall(&w, number, call)
		}
		if c.WriteMessage(websocket.BinaryMessage, w.Bytes()) != nil {
			return
		}
	}
}

// BenchmarkDebitBeside times one debit after another, while a neighbour misbehaves.
func BenchmarkDebitBeside(b *testing.B) {
	for _, neighbour := range []struct {
		name  string
		call  op.Call
		reads bool
	}{
		{name: "nobody"},
		{"a flood that never reads", query(alice), false},
		{"a flood of queries", query(alice), true},
		{"a flood of wide queries", query(slices.Repeat([]string{alice}, 1000)...), true},
	} {
		b.Run(neighbour.name, func(b *testing.B) {
			s := gatewaytest.Start(b)
			good, bad := session(b, s.Config()), session(b, s.Config())
			var abuse sync.WaitGroup
			defer abuse.Wait()
			defer bad.Close()
			if neighbour.call != nil {
				abuse.Go(func() { flood(bad, neighbour.call) })
			}
			if neighbour.reads {
				abuse.Go(func() { _ = bad.Last() }) // it ends with the benchmark
			}
			var waits []time.Duration
			for b.Loop() {
				start := time.Now()
				if m := good.Call(debit(alice, 1, "")); m.Result == nil {
					b.Fatalf("%+v", m)
				}
				waits = append(waits, time.Since(start))
			}
			slices.Sort(waits)
			b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "p50-ms")
		})
	}
}
