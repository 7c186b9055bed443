package postgres

import "context"

// OtherNodes reports whether another node has a lease. It also does when the database
// cannot be asked, because the others may still reach it.
func (s *Store) OtherNodes(ctx context.Context) bool {
	var nodes int
	err := s.signals.QueryRow(ctx, `select count(*) from pg_locks
		where locktype = 'advisory' and (classid, objid) = (`+presenceLock+`) and objsubid = 2
			and database = (select oid from pg_database where datname = current_database())`).Scan(&nodes)
	return err != nil || nodes > 1
}
