//go:build interop

package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

const seconds = 8

// The least that a debit can be: one prepared statement, one commit, no retry record
// and no callback.
const (
	bareTables = `
		create table balances (id integer primary key, amount bigint not null check (amount >= 0)) with (fillfactor = 80);
		insert into balances select n, 1e10 from generate_series(1, 100000) n;
		create table changes (id integer, time timestamptz, amount bigint, balance bigint);
		create index on changes (id, time);
		analyze`
	bareDebit = `\set id random(1, 100000)
		with debited as (update balances set amount = amount - 100 where id = :id and amount >= 100 returning id, amount)
		insert into changes select id, now(), -100, amount from debited;`
)

// BenchmarkAgainstPgbench compares debits through the Go client with the best of
// pgbench, which runs before and after on the same server. Use -benchtime 1x.
func BenchmarkAgainstPgbench(b *testing.B) {
	parlay, server := build(b), pgtest.Start(b)
	bare, url := server.Database(b), server.Database(b)
	pgtest.Exec(b, bare, bareTables)
	nodes := []*node{parlay.serve(b, url), parlay.serve(b, url)}
	for _, n := range nodes {
		n.awaitHealth(http.StatusOK)
	}
	parlay.run(b, "bench", "--duration", "1s", "--data", nodes[0].data) // opens the accounts

	before := pgbench(b, server, bare)
	rates := map[string]float64{
		"1x64": debits(b, nodes[:1], 64), "1x1024": debits(b, nodes[:1], 1024),
		"2x32": debits(b, nodes, 32), "2x512": debits(b, nodes, 512),
	}
	best := max(before, pgbench(b, server, bare))
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best, "pgbench/s")
	for name, rate := range rates {
		b.ReportMetric(rate, name+"/s")
		b.ReportMetric(rate/best, name+"/pgbench")
	}
}

var tpsPattern = regexp.MustCompile(`tps = ([0-9.]+)`)

func pgbench(b *testing.B, server *pgtest.Server, url string) (best float64) {
	for _, clients := range []string{"16", "64"} {
		c := server.Command("pgbench", "--no-vacuum", "--protocol", "prepared", "--jobs", "2", "--client", clients, "--time", strconv.Itoa(seconds), "--file", "-", url)
		c.Stdin = strings.NewReader(bareDebit)
		output, err := c.CombinedOutput()
		match := tpsPattern.FindSubmatch(output)
		if err != nil || match == nil {
			b.Fatalf("pgbench: %v\n%s", err, output)
		}
		rate, err := strconv.ParseFloat(string(match[1]), 64)
		must(b, err)
		b.Logf("pgbench, %s clients: %.0f/s", clients, rate)
		best = max(best, rate)
	}
	return best
}

// debits returns the rate that a session on each node reaches on the accounts of
// "parlay bench", and checks that the database has all of them.
func debits(b *testing.B, nodes []*node, inFlight int) float64 {
	const total = "select sum(entries) from parlay.accounts"
	var (
		acknowledged atomic.Int64
		callers      errgroup.Group
	)
	before, amount, start := pgtest.Value[int64](b, nodes[0].store, total), cent.Decimal(), time.Now()
	for i := range nodes {
		client := dial(b, nodes, i)
		for range inFlight {
			callers.Go(func() error {
				ctx, cancel := context.WithCancel(b.Context()) // or all would queue on one channel
				defer cancel()
				for ; time.Since(start) < seconds*time.Second; acknowledged.Add(1) {
					if _, err := client.Debit(ctx, fmt.Sprintf("+999%09d", rand.IntN(100_000)), amount, "XTS"); err != nil {
						return err
					}
				}
				return nil
			})
		}
	}
	must(b, callers.Wait())
	rate := float64(acknowledged.Load()) / time.Since(start).Seconds()
	if recorded := pgtest.Value[int64](b, nodes[0].store, total) - before; recorded != acknowledged.Load() {
		b.Fatalf("%d debits were acknowledged and %d recorded", acknowledged.Load(), recorded)
	}
	return rate
}
