//go:build interop

package cluster

import (
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/test/reliability/model"
)

func TestModel(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	store := func(t *testing.T, s *gatewaytest.Server) { s.Settings.Store = server.Database(t) }
	t.Run("run", func(t *testing.T) { model.Run(t, store) })
	t.Run("linearize", func(t *testing.T) { model.Linearize(t, store) })
}
