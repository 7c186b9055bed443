package gateway

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
)

// OpenStore opens the store that the settings name: PostgreSQL if they have its URL,
// and otherwise bbolt in the data folder. Of the options it uses Now and Log.
func OpenStore(ctx context.Context, s Settings, options Options) (store.Store, error) {
	retention := time.Duration(s.Accounts.HistoryRetentionDays) * 24 * time.Hour
	if s.Store != "" {
		return opened(postgres.Open(ctx, s.Store, postgres.Options{Retention: retention, Now: options.Now, Log: options.Log}))
	}
	return opened(bolt.Open(s.Data, bolt.Options{
		CheckpointBytes: int(s.Limits.CheckpointBytes), Retention: retention, Now: options.Now, Log: options.Log,
	}))
}

// opened keeps a nil pointer from becoming a store.
func opened[S store.Store](s S, err error) (store.Store, error) {
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (g *Gateway) openStore(ctx context.Context) (store.Store, error) {
	return OpenStore(ctx, g.settings, g.options)
}
