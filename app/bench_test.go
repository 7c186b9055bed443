package app_test

import (
	"fmt"
	"testing"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

// BenchmarkDebit counts the client and the server together, with 1,000 debits in flight.
func BenchmarkDebit(b *testing.B) {
	b.Run("plain", func(b *testing.B) {
		benchmarkDebits(b, func(int) []app.Option { return nil })
	})
	b.Run("referenced", func(b *testing.B) {
		options := make([][]app.Option, b.N)
		for i := range options {
			options[i] = []app.Option{app.Reference(fmt.Sprintf("%036d", i))}
		}
		benchmarkDebits(b, func(i int) []app.Option { return options[i] })
	})
}

func benchmarkDebits(b *testing.B, options func(i int) []app.Option) {
	s := gatewaytest.Start(b)
	c, ctx, cent := s.Dial(s.Config()), b.Context(), cents(1)
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	_, err := c.Credit(ctx, rich, (types.MaxAmount / 2).Decimal(), "EUR")
	check(err)
	var inFlight [1000]*app.Pending
	b.ReportAllocs()
	b.ResetTimer()
	for i := range b.N + len(inFlight) {
		slot := &inFlight[i%len(inFlight)]
		if *slot != nil {
			_, err = (*slot).Wait(ctx)
			check(err)
			*slot = nil
		}
		if i < b.N {
			*slot, err = c.StartDebit(ctx, rich, cent, "EUR", options(i)...)
			check(err)
		}
	}
}
