//go:build interop

package postgres_test

import (
	"context"
	"os"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

// The database has lost history to retention, and the first upgrade is cut off half way.
func testInterruptedUpgrade(r *rig) {
	dump, err := os.ReadFile("../../../testdata/postgres-v1.sql")
	if err != nil {
		r.Fatal(err)
	}
	pgtest.Exec(r, r.url, string(dump))
	pgtest.Exec(r, r.url, "delete from parlay.entries where time < '2026-06-02'; update parlay.meta set trimmed = true")
	if _, err := r.verify(func() {}); err == nil || !strings.Contains(err.Error(), `"parlay serve" upgrades it`) {
		r.Errorf("verifying the old schema gave %v", err)
	}

	// A reader of the entries holds the upgrade up, after it has changed the accounts.
	reader, err := pgx.Connect(r.Context(), r.url)
	if err == nil {
		_, err = reader.Exec(r.Context(), "begin; lock parlay.entries in access share mode")
	}
	if err != nil {
		r.Fatal(err)
	}
	opened := background(func() error {
		_, err := postgres.Open(context.Background(), r.url, postgres.Options{Timeout: time.Minute})
		return err
	})
	pgtest.Await(r, "the upgrade to wait", func() bool {
		return pgtest.Value[int](r, r.url, `select count(pg_terminate_backend(pid)) from pg_stat_activity
			where datname = current_database() and wait_event = 'relation'`) > 0
	})
	if <-opened == nil || reader.Close(r.Context()) != nil {
		r.Fatal("the upgrade was not interrupted")
	}
	if version := pgtest.Value[int](r, r.url, "select version from parlay.meta"); version != 1 {
		r.Errorf("the interrupted upgrade has left version %d", version)
	}

	h := r.node()
	storetest.Equal(h, "the totals", h.Totals(store.Span{}), []string{
		"0001 00:00 EUR opening 0 101.8", "0001 00:00 GBP opening 0 109951170.7777",
		"2026 12:00 EUR credit 1 1", "2026 12:00 EUR debit 1 -0.3",
		"2026 12:00 GBP credit 1 3", "2026 12:00 GBP expiry 1 -7", "2026 12:00 GBP voucher 1 5", "2026 12:00 JPY disable 1 0",
	})
	_, err = r.verify(func() {})
	h.Must(err)
}
