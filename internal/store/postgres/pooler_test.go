//go:build interop

package postgres_test

import (
	"time"

	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

func testSharingPoolers(r *rig) {
	for _, settings := range [][]string{
		{"pool_mode = transaction"},
		{"pool_mode = statement"},
		{"pool_mode = transaction", "server_round_robin = 1", "min_pool_size = 2"},
		{"pool_mode = transaction", "server_round_robin = 1", "min_pool_size = 3"},
	} {
		r.expectRefusal(r.server.Pooler(r, r.url, settings...), "use pool_mode = session")
	}
}

// The database's default loses commits in a crash, and the node's session has it too.
// That is what a transaction meets if a pooler changes its mode under a running node.
func testSessionPooler(r *rig) {
	name := pgtest.Value[string](r, r.url, "select current_database()")
	pgtest.Exec(r, r.url, "alter database "+name+" set synchronous_commit = off")
	h := r.open(r.server.Pooler(r, r.url, "pool_mode = session"), postgres.Options{Timeout: time.Minute})
	pgtest.Exec(r, r.url, `create table seen (setting text);
		create function note() returns trigger language plpgsql as $$ begin
			insert into seen values (current_setting('synchronous_commit'));
			perform set_config('synchronous_commit', 'off', false) where new.number = 1;
			return null;
		end $$;
		create trigger note after insert on parlay.entries for each row execute function note()`)
	h.Must(step(h))
	h.Must(step(h))
	storetest.Equal(h, "settings", pgtest.Value[[]string](r, r.url, "select array_agg(setting) from seen"), []string{"on", "on"})
}
