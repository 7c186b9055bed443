package gateway

import (
	"context"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
)

// openStore opens PostgreSQL if the settings have its URL, and otherwise bbolt in the
// data folder.
func (g *Gateway) openStore(ctx context.Context) (store.Store, error) {
	s, o := &g.settings, &g.options
	retention := days(s.Accounts.HistoryRetentionDays)
	if s.Store != "" {
		return postgres.Open(ctx, s.Store, postgres.Options{Retention: retention, Now: o.Now, Log: o.Log})
	}
	return bolt.Open(ctx, s.Data, bolt.Options{CheckpointBytes: int(s.Limits.CheckpointBytes), Retention: retention, Now: o.Now, Log: o.Log})
}

// otherNodes reports whether other servers are running on the store.
func (g *Gateway) otherNodes(ctx context.Context) bool {
	shared, ok := g.Store.(*postgres.Store)
	return ok && shared.OtherNodes(ctx)
}
