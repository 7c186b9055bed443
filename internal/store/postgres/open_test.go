//go:build interop

package postgres_test

import (
	"context"
	"errors"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

func tryOpen(url string) error {
	s, err := postgres.Open(context.Background(), url, postgres.Options{Timeout: time.Minute})
	if err != nil {
		return err
	}
	return s.Close()
}

// expectRefusal returns all that the error says.
func (r *rig) expectRefusal(url, text string) string {
	r.Helper()
	err := tryOpen(url)
	if err == nil || !strings.Contains(err.Error(), text) {
		r.Fatalf("opening gave %v, want %q", err, text)
	}
	return err.Error()
}

func testStartTogether(r *rig) {
	var nodes errgroup.Group
	for range 6 {
		nodes.Go(func() error { return tryOpen(r.url) })
	}
	if err := nodes.Wait(); err != nil {
		r.Fatal(err)
	}
	if n := pgtest.Value[int](r, r.url, "select count(*) from parlay.meta"); n != 1 {
		r.Errorf("the schema was made %d times", n)
	}
}

func testUnfitDatabases(r *rig) {
	r.node().Close()
	pgtest.Exec(r, r.url, "update parlay.meta set version = version + 1")
	r.expectRefusal(r.url, "the schema has version 3")
	pgtest.Exec(r, r.url, "create database latin template template0 encoding 'LATIN1'")
	r.expectRefusal(r.server.URL("latin"), "ENCODING 'UTF8'")
}

// This is what initdb makes on a machine without a locale.
func testASCIIDatabase(r *rig) {
	pgtest.Exec(r, r.url, "create database ascii template template0 encoding 'SQL_ASCII'")
	h := r.open(r.server.URL("ascii"), postgres.Options{Timeout: time.Minute})
	h.Apply(func(tx store.Tx) { routes.Put(tx, "é␛", 1) })
	h.Durably(func() {
		storetest.Equal(h, "the catalog", h.Catalog(), map[store.RowID]string{routes.Row("é␛"): "1"})
	})
}

// Logical replication refuses to change a row of a table that has no primary key.
func testPublished(r *rig) {
	h := r.node()
	storetest.Equal(h, "tables without a primary key", pgtest.Value[[]string](r, r.url, `select array_agg(relname::text) from pg_class c
		where relnamespace = 'parlay'::regnamespace and relkind = 'r' and not exists (select from pg_index where indrelid = c.oid and indisprimary)`), nil)
	pgtest.Exec(r, r.url, "create publication everything for all tables")
	h.Must(h.Try(store.LockSet{}, storetest.Step(ann, 1, routes.Row("n")).Command))
}

// Nodes that are running when a later release migrates the schema write nothing more,
// whether or not their statements still fit.
func testLaterSchema(r *rig) {
	a, b := r.node(), r.node()
	a.Must(step(a))
	expectStop := func(err error) {
		r.Helper()
		if err == nil || errors.Is(err, store.ErrUnavailable) || !strings.Contains(err.Error(), "the schema has version 99") {
			r.Errorf("a step gave %v", err)
		}
	}
	pgtest.Exec(r, r.url, "update parlay.meta set version = 99")
	expectStop(step(a))
	pgtest.Exec(r, r.url, "drop table parlay.catalog_changes, parlay.mailboxes")
	_ = step(b) // it cannot be prepared, and the next one connects again
	expectStop(step(b))
	storetest.Equal(a, "entries", pgtest.Value[int](r, r.url, "select count(*) from parlay.entries"), 1)
}

// The role's own settings must not weaken a commit either.
func testFewRights(r *rig) {
	pgtest.Exec(r, r.url, "create role modest login password '"+r.server.Password+"'; create schema parlay authorization modest; "+
		"alter role modest set synchronous_commit = off; alter role modest set default_transaction_isolation = 'repeatable read'")
	h := r.open(strings.Replace(r.url, "//parlay:", "//modest:", 1), postgres.Options{Timeout: time.Minute})
	pgtest.Exec(r, r.url, `alter table parlay.entries add settings text
		default current_setting('synchronous_commit') || ', ' || current_setting('transaction_isolation')`)
	h.Must(step(h))
	storetest.Equal(h, "settings", pgtest.Value[string](r, r.url, "select settings from parlay.entries"), "on, read committed")
}

func testNoSecret(r *rig) {
	wrong := strings.Replace(r.url, r.server.Password, "hunter2", 1)
	for url, text := range map[string]string{wrong: "password authentication failed", r.server.URL("absent"): "does not exist"} {
		if said := r.expectRefusal(url, text); strings.Contains(said, "hunter2") || strings.Contains(said, r.server.Password) {
			r.Errorf("the error has the password: %s", said)
		}
	}
}

func testReports(r *rig) {
	h := r.node()
	h.Apply(func(tx store.Tx) {
		storetest.Credit(tx, ann, 12345, storetest.At(0))
		a, _ := tx.Account(ann)
		e, _ := a.Open(ledger.Balance{Type: "Voice", Amount: 999_999_999_999_999_999, Expires: storetest.At(9)}, storetest.At(1))
		e.Text = "é\\\x00"
		tx.Record(&a, &e)
	})
	report := func(query string) []string {
		return pgtest.Value[[]string](r, r.url+"&timezone=UTC", "select array_agg(q::text) from ("+query+") q")
	}
	storetest.Equal(h, "balances", report("select * from parlay.balances order by amount"), []string{
		`(tel:+447700900001,main,EUR,1.2345,,f)`,
		`(tel:+447700900001,Voice,EUR,99999999999999.9999,"2027-01-01 00:00:09.25+00",f)`,
	})
	storetest.Equal(h, "history", report("select number, kind, amount, text from parlay.history order by number"), []string{
		`(1,credit,1.2345,"")`, `(2,opening,99999999999999.9999,"é\\␛00")`,
	})
}
