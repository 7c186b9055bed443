package gateway

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
)

func (g *Gateway) openStore(context.Context) (store.Store, error) {
	s := &g.settings
	if s.Store != "" {
		return nil, errors.New("--store: this build has only the bbolt store")
	}
	return bolt.Open(s.Data, bolt.Options{
		CheckpointBytes: int(s.Limits.CheckpointBytes), Retention: time.Duration(s.Accounts.HistoryRetentionDays) * 24 * time.Hour,
		Now: g.options.Now, Log: g.options.Log,
	})
}
