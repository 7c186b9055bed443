//go:build interop

package scf_test

import (
	"testing"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/scf"
)

func TestARestartOnPostgreSQLWithNoFolder(t *testing.T) {
	t.Parallel()
	testRestart(t, scf.Config{Store: pgtest.Start(t).Database(t)})
}
