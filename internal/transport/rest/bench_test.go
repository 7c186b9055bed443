package rest_test

import (
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

// BenchmarkDebit has 64 callers in this process debit 10,000 accounts over loopback, each call
// with a key of its own, and durable before its answer. It is the twin of Parlay X's BenchmarkTopUp.
func BenchmarkDebit(b *testing.B) {
	c := start(b, func(s *gatewaytest.Server) { s.Options.Listen = nil })
	users := make([]types.Address, 10_000)
	for i := range users {
		users[i] = types.Address(fmt.Sprintf("tel:+9990%07d", i))
	}
	c.open(users...)
	var (
		sent    atomic.Int64
		callers sync.WaitGroup
	)
	b.ReportAllocs()
	b.ResetTimer()
	for range 64 {
		callers.Go(func() {
			for n := sent.Add(1); n <= int64(b.N); n = sent.Add(1) {
				path := "/v1/accounts/" + users[n*7919%int64(len(users))].Short() + "/debits"
				// Keys in the field are seldom in order, which is the harder case for the store.
				a := c.post(path, fmt.Sprintf("%016x", uint64(n)*0x9e3779b97f4a7c15), eur("0.01"))
				if a.status != http.StatusOK {
					b.Errorf("%s", a.body)
					return
				}
			}
		})
	}
	callers.Wait()
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "debits/s")
}
