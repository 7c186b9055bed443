//go:build interop

package cluster

import (
	"context"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

// BenchmarkHeldSnapshot makes debits one at a time, each a commit, while a snapshot such
// as pg_dump's keeps PostgreSQL from removing old versions of rows. It reports the rate
// of the first and the last thousand, and how many pages of each table a debit reads,
// which does not depend on the machine. Use -benchtime 20000x.
func BenchmarkHeldSnapshot(b *testing.B) {
	parlay, server := build(b), pgtest.Start(b)
	url := server.Database(b)
	n := parlay.serve(b, url)
	n.awaitHealth(http.StatusOK)
	parlay.run(b, "bench", "--duration", "1s", "--data", n.data) // opens the accounts
	client := dial(b, []*node{n}, 0)

	holder, err := pgx.Connect(b.Context(), url)
	must(b, err)
	defer holder.Close(context.Background())
	_, err = holder.Exec(b.Context(), "begin isolation level repeatable read; select from parlay.meta; select pg_stat_reset()")
	must(b, err)

	var finished []time.Time
	for b.Loop() {
		_, err := client.Debit(b.Context(), fmt.Sprintf("+999%09d", len(finished)%100_000), cent.Decimal(), "XTS")
		must(b, err)
		finished = append(finished, time.Now())
	}
	last := len(finished) - 1
	span := min(1000, last)
	b.ReportMetric(float64(span)/finished[span].Sub(finished[0]).Seconds(), "first/s")
	b.ReportMetric(float64(span)/finished[last].Sub(finished[last-span]).Seconds(), "last/s")

	// A connection hands its counts in as it ends.
	n.kill()
	pgtest.Await(b, "the node's connections to end", func() bool {
		return pgtest.Value[bool](b, url, "select not exists (select from pg_stat_activity where application_name = 'parlay')")
	})
	pages := pgtest.Value[map[string]float64](b, url, `select json_object_agg(relname, heap_blks_hit + heap_blks_read + idx_blks_hit + idx_blks_read)
		from pg_statio_user_tables`)
	for table, count := range pages {
		if perDebit := count / float64(len(finished)); perDebit >= 1 {
			b.ReportMetric(perDebit, table+"-pages/op")
		}
	}
}
