// Package model holds a gateway, on any store, against a simple model of the service.
//
// [Run] plays random calls and faults and compares every message. [Linearize] lets
// clients race, and checks that what they saw has an order that explains it. Both are
// quick by default; the flags -seeds and -steps make them long, and -seed repeats a run.
package model

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the model tests")
	seeds     = flag.Uint64("seeds", 3, "the number of seeds that the model tests run")
	steps     = flag.Int("steps", 60, "the length of each run of the model tests")
)

// A Store sets a server up with an empty store, for the run t. Nil leaves it on bbolt.
type Store func(t *testing.T, s *gatewaytest.Server)

// eachSeed runs a test on a gateway of its own for each seed.
func eachSeed(t *testing.T, store Store, test func(*testing.T, *gatewaytest.Server, uint64)) {
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("repeat with -seed %d -seeds 1 -steps %d", seed, *steps)
				}
			})
			test(t, gatewaytest.Start(t, func(s *gatewaytest.Server) {
				s.Settings.Accounts.LowThreshold.Amount = low
				s.Settings.Accounts.ReferenceDays, s.Settings.Limits.Holds = referenceDays, maxHolds
				s.Settings.Limits.SessionLifetime.Duration = 100 * 365 * day
				s.Settings.Limits.HistoryEntries = 1 << 30
				// Checkpoints are constant, frequent, or left to the clock.
				s.Settings.Limits.CheckpointBytes = [...]uint32{1, 20_000, 0}[seed%3]
				if store != nil {
					store(t, s)
				}
			}), seed)
		})
	}
}

// Run plays bursts of calls from several sessions, with lost connections, resends,
// crashes, restarts and a clock that moves both ways. The seed decides the calls and
// the faults; how far the service had got when a fault struck is up to the scheduler.
func Run(t *testing.T, store Store) {
	eachSeed(t, store, func(t *testing.T, server *gatewaytest.Server, seed uint64) {
		r := begin(t, server, seed)
		for r.step = range *steps {
			r.play()
		}
		r.audit()
		t.Log(r.counts)
	})
}

type run struct {
	t      *testing.T
	server *gatewaytest.Server
	book   *book
	draw   drawer
	// timing makes the choices that depend on the scheduler, so that draw's do not.
	timing   *rand.Rand
	sessions []*session
	step     int
	counts   map[string]int
}

func (r *run) failf(format string, args ...any) {
	r.t.Helper()
	r.t.Fatalf("step %d: %s", r.step, fmt.Sprintf(format, args...))
}

func (r *run) must(err error) {
	r.t.Helper()
	if err != nil {
		r.failf("%v", err)
	}
}

func begin(t *testing.T, server *gatewaytest.Server, seed uint64) *run {
	b := &book{now: server.Now(), accounts: make(map[string]*account), vouchers: make(map[int32]*voucher), references: make(map[string]*reference)}
	r := &run{t: t, server: server, book: b, timing: rand.New(rand.NewPCG(seed, 1)), counts: make(map[string]int)}
	r.draw = drawer{Rand: rand.New(rand.NewPCG(seed, 0)), book: b}
	for _, number := range numbers() {
		b.open(number, 20*types.Unit)
		openAccount(t, server, number, 20*types.Unit)
	}
	r.provide(numbers()[0], types.P_AM_CHARGING, types.P_AM_ACCOUNT_ZERO)
	for name := range 3 {
		s := &session{run: r, name: name, subscriber: subscriber{notifications: make(map[int32]criteria), due: make(map[lane][]string)}}
		r.sessions, b.sessions = append(r.sessions, s), append(b.sessions, &s.subscriber)
		s.send(&op.SetCallback{AppInterface: "1"}, &op.CreateNotification{ChargingEventCriteria: r.draw.criteria()})
		s.await(0)
	}
	return r
}

func openAccount(t *testing.T, server *gatewaytest.Server, number string, amount types.Amount) {
	opening := operator.NewAccount{Address: types.Address("tel:" + number), Currency: currency, Balances: []ledger.Balance{{Amount: amount}}}
	if _, err := server.Operator.OpenAccount(t.Context(), opening); err != nil {
		t.Fatal(err)
	}
}

func (r *run) provide(number string, events ...types.TpChargingEventName) {
	user := types.NewTpAddress(number)
	user.SubAddressString = types.AllBalances
	r.book.provisioned = criteriaOf(types.TpChargingEventCriteria{ChargingEvents: events, Users: []types.TpAddress{user}})
	single, err := user.Range("")
	r.must(err)
	_, err = r.server.Operator.Provide(r.t.Context(), catalog.Provision{
		Application: gateway.DemoApplication, Criteria: catalog.Criteria{Events: events, Users: []catalog.Watch{{Range: single, Type: types.AllBalances}}},
	})
	r.must(err)
}

// audit reads everything back after a last crash.
func (r *run) audit() {
	r.strike("crash")
	always := types.TpTimeInterval{StartTime: types.FormatTime(time.Unix(0, 0)), StopTime: "9999-01-01 00:00:00.000Z"}
	for _, s := range r.sessions {
		for _, number := range numbers() {
			user := types.NewTpAddress(number)
			both := []types.TpAddress{user, user}
			both[1].SubAddressString = voice
			s.settle(&op.QueryBalanceReq{Users: both}, &op.QueryBalanceExpiryDateReq{Users: both},
				&op.RetrieveTransactionHistoryReq{User: user, TransactionInterval: always}, &op.QueryUserVouchersReq{User: user},
				&op.QueryHoldsReq{User: both[0]}, &op.QueryHoldsReq{User: both[1]})
		}
	}
	r.must(r.book.checkTotals())
	for _, a := range r.book.accounts {
		for _, e := range a.history {
			r.counts[string(e.kind)]++
			if e.kind == types.KindExpiry && e.related != 0 {
				r.counts["expiry of held money"]++
			}
		}
	}
	for _, what := range []string{"notification", "repeated message", "repeated payment", "refund", "transfer-in", "extend", "capture"} {
		if r.counts[what] == 0 {
			r.failf("the run was too tame, with no %s: %v", what, r.counts)
		}
	}
}
