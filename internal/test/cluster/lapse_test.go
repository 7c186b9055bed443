//go:build interop

package cluster

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/types"
)

const lapsingHolds, setUpAtOnce = 100_000, 2000

// BenchmarkLapsingHolds lets 100,000 holds lapse at one instant, and makes debits of their
// accounts, one at a time, until the sweep has freed them all. Then it goes on for as long
// again, to show how slow a debit can be on this machine anyway. Use -benchtime 1x.
func BenchmarkLapsingHolds(b *testing.B) {
	for _, name := range []string{"bbolt", "PostgreSQL"} {
		for _, each := range []int{1, 100} {
			b.Run(fmt.Sprintf("%s/%d to an account", name, each), func(b *testing.B) {
				s := gatewaytest.Start(b, func(s *gatewaytest.Server) {
					if name == "PostgreSQL" {
						s.Settings.Store = pgtest.Start(b).Database(b)
					}
				})
				benchmarkLapse(b, s, lapsingHolds/each)
			})
		}
	}
}

func holder(n int) types.Address { return types.Address(fmt.Sprintf("tel:+999%09d", n)) }

func benchmarkLapse(b *testing.B, s *gatewaytest.Server, holders int) {
	openHolders(b, s, holders)
	client := s.Dial(s.Config())
	debitWhile := func(goOn func() bool) (waits []time.Duration) {
		for goOn() {
			start := time.Now()
			// The sweep comes to these accounts last.
			_, err := client.Debit(b.Context(), string(holder(holders-1-len(waits)%holders)), cent.Decimal(), "EUR")
			must(b, err)
			waits = append(waits, time.Since(start))
		}
		return waits
	}
	var waits []time.Duration
	for b.Loop() {
		b.StopTimer()
		placeHolds(b, s, holders)
		b.StartTimer()
		s.Skip(ledger.DefaultHoldTime)
		swept := make(chan error, 1)
		go func() { swept <- s.Service.Sweep(b.Context()) }()
		waits = append(waits, debitWhile(func() bool { return len(swept) == 0 })...)
		must(b, <-swept)
	}
	due, err := store.Do(b.Context(), s.Service.Writer(), am.LockNothing, func(tx store.Tx) ([]types.Address, error) { return tx.Due(s.Now(), 1), nil })
	if err != nil || len(due) > 0 {
		b.Fatalf("the sweep has left %v: %v", due, err)
	}
	end := time.Now().Add(b.Elapsed())
	afterwards := debitWhile(func() bool { return time.Now().Before(end) })
	slices.Sort(waits)
	b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "median-debit-ms")
	b.ReportMetric(waits[len(waits)-1].Seconds()*1000, "slowest-debit-ms")
	b.ReportMetric(slices.Max(afterwards).Seconds()*1000, "slowest-afterwards-ms")
}

func openHolders(b *testing.B, s *gatewaytest.Server, holders int) {
	for first := 0; first < holders; first += setUpAtOnce {
		var addresses []types.Address
		for n := first; n < min(first+setUpAtOnce, holders); n++ {
			addresses = append(addresses, holder(n))
		}
		_, err := am.Run(b.Context(), s.Service, am.Caller{}, 0, s.Service.LockAccounts(addresses...), func(tx *am.Tx) (struct{}, error) {
			for _, address := range addresses {
				a := ledger.NewAccount(address, "EUR")
				e, err := a.Open(ledger.Balance{Type: types.MainBalance, Amount: 1000 * types.Unit}, tx.Now)
				if err != nil {
					return struct{}{}, err
				}
				tx.Store.PutAccount(&a)
				tx.Record(&a, e)
			}
			return struct{}{}, nil
		})
		must(b, err)
	}
}

func placeHolds(b *testing.B, s *gatewaytest.Server, holders int) {
	for first := 0; first < lapsingHolds; first += setUpAtOnce {
		var commands []am.Command
		for n := first; n < first+setUpAtOnce; n++ {
			commands = append(commands, am.Command{
				Reference: am.Reference{Code: fmt.Sprint(s.Now().Unix(), "-", n)},
				Operation: &am.PlaceHold{User: am.User{Address: holder(n * holders / lapsingHolds)}, Money: am.Money{Amount: cent}},
			})
		}
		outcomes, err := s.Service.DoAll(b.Context(), commands...)
		must(b, err)
		for _, o := range outcomes {
			must(b, o.Refusal)
		}
	}
}
