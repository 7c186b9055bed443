package postgres

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// evictHung ends the transactions of nodes that went quiet in the middle of an
// exchange, where no timeout of PostgreSQL's applies. One that waits for the disk, a
// lock or a standby is left alone.
func (s *Store) evictHung(ctx context.Context) {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	var (
		b       pgx.Batch
		evicted int
	)
	b.Queue(`select set_config('role', 'none', true)`) // use the rights that checkRoles checks
	b.Queue(`select count(pg_terminate_backend(pid))
		from pg_stat_activity join pg_locks using (pid)
		where locktype = 'advisory' and (classid, objid) = (`+gateLock+`) and objsubid = 2 and granted
			and datname = current_database() and wait_event_type = 'Client' and state_change < now() - $1::interval`,
		s.options.Timeout).QueryRow(func(row pgx.Row) error { return row.Scan(&evicted) })
	err := s.signals.SendBatch(ctx, &b).Close()
	if err == nil && evicted == 0 {
		// Without the rights, a hung node is simply not listed. They may have been revoked.
		err = checkRoles(ctx, s.signals)
	}
	switch {
	case err != nil:
		s.options.Log.Error("a lock is not being released, and this node cannot roll back the batch of a node that hangs", "error", err)
	case evicted > 0:
		s.options.Log.Warn("rolled back the batch of a node that has gone quiet")
	}
}

// checkRoles returns an error unless this node and every running one can see and end
// each other's backends, as evictHung must. Nodes that share a role always can.
func checkRoles(ctx context.Context, q querier) error {
	rows, _ := q.Query(ctx, `with
		peers as (select distinct usename from pg_stat_activity join pg_locks using (pid)
			where locktype = 'advisory' and (classid, objid) = (`+presenceLock+`) and objsubid = 2 and datname = current_database()),
		pairs (actor, target) as (select session_user, usename from peers union select usename, session_user from peers)
		select quote_ident(actor), quote_ident(target) from pairs
		where not pg_has_role(actor, target, 'usage')
			and not (pg_has_role(actor, 'pg_signal_backend', 'usage') and pg_has_role(actor, 'pg_read_all_stats', 'usage'))
			or (select rolsuper from pg_roles where rolname = target) and not (select rolsuper from pg_roles where rolname = actor)
		order by actor, target`) // the rows report the error too
	pairs, err := pgx.CollectRows(rows, pgx.RowToStructByPos[struct{ Actor, Target string }])
	if err != nil || len(pairs) == 0 {
		return err
	}
	return fmt.Errorf("a node with the role %[1]s could not end the transaction of a hung node with the role %[2]s, and would wait for ever; "+
		"give all nodes one role, or use no superuser and run: grant pg_signal_backend, pg_read_all_stats to %[1]s, %[2]s", pairs[0].Actor, pairs[0].Target)
}
