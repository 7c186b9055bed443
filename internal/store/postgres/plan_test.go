//go:build interop

package postgres_test

import (
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

// Statements are planned while the statistics say that the tables are almost empty,
// as they do after a quiet night. The tables then grow, and must not be read whole.
func testPlans(r *rig) {
	work := func(h *storetest.Harness) {
		h.Must(step(h))
		_, release := claim(h, 1)
		defer release()
		h.Apply(func(tx store.Tx) {
			tx.Acknowledge(1, tx.Mailbox(1).Posted-1)
			routes.Put(tx, "to", 1)
			tx.Put(counter, nil)
			tx.Due(storetest.At(0), 1)
		})
		h.Messages(1, 0, 9)
		h.History(store.HistoryQuery{Address: ann, Through: 9, From: storetest.At(0), To: storetest.At(1), Limit: 9})
	}
	h := r.node()
	work(h)
	h.Close()
	pgtest.Exec(r, r.url, `alter table parlay.rows set (autovacuum_enabled = off); alter table parlay.messages set (autovacuum_enabled = off)`)
	pgtest.Exec(r, r.url, "vacuum analyze parlay.accounts, parlay.entries, parlay.mailboxes, parlay.messages, parlay.rows, parlay.catalog_changes")
	a, b := r.node(), r.node()
	work(a)
	work(b)
	pgtest.Exec(r, r.url, `insert into parlay.rows select 'other', n, '0' from generate_series(1, 1000) n;
		insert into parlay.messages select n, 1, null, '' from generate_series(2, 1000) n`)
	work(a)
	work(b)

	// A connection hands its counts in as it ends.
	a.Close()
	b.Close()
	pgtest.Await(r, "the connections to end", func() bool {
		return pgtest.Value[bool](r, r.url, "select not exists (select from pg_stat_activity where datname = current_database() and application_name = 'parlay')")
	})
	storetest.Equal(h, "tables that were read whole", pgtest.Value[[]string](r, r.url,
		"select array_agg(relname::text order by relname) from pg_stat_user_tables where seq_tup_read + idx_tup_fetch >= 1000"), nil)
}
