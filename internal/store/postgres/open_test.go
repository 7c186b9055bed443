//go:build interop

package postgres_test

import (
	"context"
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
	r.expectRefusal(r.url, "the schema has version 2")
	pgtest.Exec(r, r.url, "create database latin template template0 encoding 'LATIN1'")
	r.expectRefusal(r.server.URL("latin"), "ENCODING 'UTF8'")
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
