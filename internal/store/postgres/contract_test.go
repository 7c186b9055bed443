//go:build interop

package postgres_test

import (
	"context"
	"testing"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
)

func opener(url string, options postgres.Options) storetest.Opener {
	return func() (store.Store, error) { return postgres.Open(context.Background(), url, options) }
}

func TestContract(t *testing.T) {
	server := pgtest.Start(t)
	storetest.Run(t, func(t *testing.T) storetest.Opener { return opener(server.Database(t), postgres.Options{}) })
}
