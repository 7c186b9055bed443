//go:build interop

package postgres_test

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/types"
)

const ann, bob types.Address = "tel:+447700900001", "tel:+447700900002"

// counter is a row whose key a link can spot in a request.
var counter = store.RowID{Table: "counters", Key: "a key to spot"}

// TestStore has the cases that can share a server, each in a database of its own.
func TestStore(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	t.Run("contract", func(t *testing.T) {
		t.Parallel()
		storetest.Run(t, func(t *testing.T) storetest.Opener { return opener(server.Database(t), postgres.Options{}) })
	})
	for name, test := range map[string]func(*rig){
		"nodes start together": testStartTogether, "unfit databases": testUnfitDatabases, "a role with few rights": testFewRights,
		"SQL_ASCII": testASCIIDatabase, "published tables": testPublished, "a later schema": testLaterSchema, "undeclared rows": testUndeclaredRows,
		"no secret in errors": testNoSecret, "reports": testReports, "retention": testRetention, "snapshot": testSnapshot, "import": testImport,
		"contention": testContention, "generations": testGenerations, "catalog": testCatalog, "catalog after a rollback": testCatalogRollback, "posts": testPosts, "plans": testPlans,
		"interrupted upgrade": testInterruptedUpgrade, "contested reference": testContestedReference, "many references": testManyReferences, "learnt locks": testLearntLocks, "folded totals": testFoldedTotals,
		"lost request": testLostRequest, "lost answer": testLostAnswer, "false error": testFalseError, "late commit": testLateCommit, "hung database": testHungDatabase,
		"hung command": testHungCommand, "hung exchange": testHungExchange, "a role for each node": testRoleForEachNode,
		"poolers that share connections": testSharingPoolers, "a pooler in session mode": testSessionPooler,
		"claims": testClaims, "many claims": testManyClaims, "claims of a hung node": testHungClaims, "reply of a dead node": testDeadReplier,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(&rig{T: t, server: server, url: server.Database(t)})
		})
	}
}

// A rig is one database, and the log of the nodes on it.
type rig struct {
	*testing.T
	server *pgtest.Server
	url    string
	log    logtest.Buffer
}

func (r *rig) expectLog(text string) {
	r.Helper()
	pgtest.Await(r, "the log to say "+text, func() bool { return r.log.Contains(text) })
}

func opener(url string, options postgres.Options) storetest.Opener {
	return func() (store.Store, error) { return postgres.Open(context.Background(), url, options) }
}

func (r *rig) open(url string, options postgres.Options) *storetest.Harness {
	r.Helper()
	options.Log = slog.New(slog.NewTextHandler(&r.log, nil))
	return storetest.New(r.T, opener(url, options))
}

// node starts a node that waits longer than any busy machine needs.
func (r *rig) node() *storetest.Harness { return r.open(r.url, postgres.Options{Timeout: time.Minute}) }

// hasty is the timeout of nodes whose timeouts a test waits for.
const hasty = time.Second

// linked starts a node behind a network that the test can break.
func (r *rig) linked(timeout time.Duration) (*storetest.Harness, *pgtest.Link) {
	r.node().Close() // making the schema may take more than the timeout
	link, url := r.server.Link(r, r.url)
	return r.open(url, postgres.Options{Timeout: timeout}), link
}

// step applies one [storetest.Step], and returns the error.
func step(h *storetest.Harness) error {
	s := storetest.Step(ann, 1, counter)
	return h.Try(s.LockSet, s.Command)
}

func expectSteps(h *storetest.Harness, n int) {
	h.Helper()
	storetest.Equal(h, "steps", h.Steps(ann, 1, counter), [3]int{n, n, n})
}

// background runs f, and returns what waits for its error.
func background(f func() error) <-chan error {
	done := make(chan error, 1)
	go func() { done <- f() }()
	return done
}
