package parlayx_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

func topUpRequest(c client) string {
	return c.envelope("balanceUpdate", "endUserIdentifier", "{user}", "referenceCode", "{code}", "balanceType", "main", "amount", "0.01")
}

func BenchmarkParse(b *testing.B) {
	request := []byte(topUpRequest(client{spaces: "v4_0/local"}))
	b.ReportAllocs()
	b.SetBytes(int64(len(request)))
	for b.Loop() {
		must(soap.Parse(request, "utf-8", 32))
	}
}

func BenchmarkWrite(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		w := soap.NewWriter(soap.V11)
		w.OpenIn("local:getBalanceResponse", "local", schema+"v4_0/local")
		w.Open("local:result")
		w.Leaf("balanceType", "main")
		w.Leaf("amount", "100.00")
		w.Finish()
	}
}

// BenchmarkTopUp has 64 callers in this process recharge 10,000 accounts over loopback, each
// call with a reference code of its own, and durable before its answer.
func BenchmarkTopUp(b *testing.B) {
	s, c := start(b, func(s *gatewaytest.Server) { s.Options.Listen = nil })
	users := openAccounts(b, s, 10_000)
	c.http = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}
	defer c.http.CloseIdleConnections()
	request := topUpRequest(c)
	var sent atomic.Int64
	b.ReportAllocs()
	b.ResetTimer()
	c.is(together(64, func(int) string {
		for n := sent.Add(1); n <= int64(b.N); n = sent.Add(1) {
			body := strings.Replace(request, "{user}", users[n*7919%int64(len(users))], 1)
			// Codes in the field are seldom in order, which is the harder case for the store.
			body = strings.Replace(body, "{code}", fmt.Sprintf("%016x", uint64(n)*0x9e3779b97f4a7c15), 1)
			if status, _, answer := c.send(http.MethodPost, body); status != http.StatusOK {
				return answer
			}
		}
		return "ok"
	}), "[ok:64]")
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "top-ups/s")
}
