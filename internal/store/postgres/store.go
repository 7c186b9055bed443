// Package postgres implements [store.Store] on PostgreSQL, so that several nodes can
// share one store. It leaves replication and fail-over to PostgreSQL.
//
// A batch is one transaction of two round trips. The first locks and reads what the
// commands declare (lock.go) and catches up with the catalog (catalog.go). The
// commands then run in memory, and the second sends their writes, a statement for
// each table, with the commit. If the answer is lost, the node looks up whether the
// commit happened (commit.go).
//
// Each node also keeps a lease (lease.go), without which it loses its claims to
// mailboxes, and exchanges signals with the other nodes (signal.go). A lost signal
// only delays a delivery.
package postgres

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/osa-am/parlay/internal/store"
)

// Options tune a store. The zero value is right for a server.
type Options struct {
	// Retention is how long history is kept; 0 is for ever.
	Retention time.Duration
	// Now is the clock that Retention is measured on.
	Now func() time.Time
	// Timeout is how long a node can be silent and keep its locks and claims. The
	// database gets twice as long to answer, or to come back before calls are refused.
	Timeout time.Duration
	Log     *slog.Logger
}

const (
	defaultTimeout = 5 * time.Second
	// With the writer and the lease, a node has at most eight connections.
	readConnections, signalConnections = 4, 2
)

// A Store is one node's use of a database. It implements [store.Store].
type Store struct {
	options Options
	config  *pgx.ConnConfig
	// node identifies this node, and is new at each start.
	node int64
	// Claims and signals have a pool of their own, so that long reads do not delay them.
	reads, signals *pgxpool.Pool
	// querier is reads, except in a [Snapshot].
	querier  querier
	observer store.Observer

	// Only Start, Apply and Close use these.
	writer  writer
	catalog catalog
	outage  outage

	cache         messageCache
	claims        claims
	announcements announcements
	replies       replies

	ctx     context.Context // ends with Close
	stop    context.CancelFunc
	workers sync.WaitGroup
}

// Open connects to the database at a URL, and creates the schema if it has none.
func Open(ctx context.Context, url string, options Options) (*Store, error) {
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	if options.Now == nil {
		options.Now = time.Now
	}
	config, err := parseURL(url, options.Timeout)
	if err != nil {
		return nil, err
	}
	s := &Store{options: options, config: config.ConnConfig, node: randomID()}
	if err := s.prepare(ctx); err != nil {
		return nil, fmt.Errorf("opening the PostgreSQL store: %w", err)
	}
	s.reads, err = newPool(config, readConnections)
	if err != nil {
		return nil, err
	}
	s.signals, err = newPool(config, signalConnections)
	if err != nil {
		s.reads.Close()
		return nil, err
	}
	s.querier, s.announcements.wake = s.reads, make(chan struct{}, 1)
	s.ctx, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	return s, nil
}

func (s *Store) prepare(ctx context.Context) error {
	if err := refusePooler(ctx, s.config); err != nil {
		return err
	}
	c, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return err
	}
	defer closeConn(c)
	brief, cancel := s.withTimeout(ctx)
	defer cancel()
	if err := inspect(brief, c, s.options.Log); err != nil {
		return err
	}
	// An upgrade takes as long as the history needs.
	return ensureSchema(ctx, c, s.options.Log)
}

// Start implements [store.Store].
func (s *Store) Start(ctx context.Context, o store.Observer) error {
	s.observer, s.catalog.observer = o, o
	if _, err := s.Apply(ctx, nil); err != nil {
		return err
	}
	first, err := s.takeLease(ctx)
	if err != nil {
		return unavailable(err)
	}
	s.workers.Go(func() { s.maintainLease(first) })
	// This follows the lease, so that of two nodes that start together one sees the other.
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	if err := checkRoles(ctx, s.signals); err != nil {
		return err
	}
	s.workers.Go(s.announce)
	s.workers.Go(s.foldPeriodically)
	if s.options.Retention > 0 {
		s.workers.Go(s.trimPeriodically)
	}
	return nil
}

// Close gives up the node's claims, and closes its connections.
func (s *Store) Close() error {
	s.stop()
	s.workers.Wait()
	s.deregister()
	s.reads.Close()
	s.signals.Close()
	return nil
}

// resetPools is called when the writer or the lease has reconnected. There may have
// been a fail-over, and a connection to the old primary would miss newer commits.
func (s *Store) resetPools() {
	s.reads.Reset()
	s.signals.Reset()
}

// withTimeout limits the wait for one answer from the database.
func (s *Store) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, 2*s.options.Timeout)
}

// randomID returns a positive number that no other node will draw.
func randomID() int64 {
	var b [8]byte
	_, _ = rand.Read(b[:]) // it never fails
	return int64(binary.BigEndian.Uint64(b[:])>>1 | 1)
}

// pause waits for d. It returns false if ctx ends first.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
