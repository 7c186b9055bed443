package postgres

import (
	"context"
	"errors"
	"net"
	"os"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// The writer is the connection that batches run on.
//
// Each commit also counts itself in the node's row, and each transaction takes the
// node's advisory lock first. So once a new connection has that lock, the old
// transaction has ended, and the count says whether it committed. Unlike a transaction ID, the count
// means the same on a standby that has been promoted.
type writer struct {
	// conn is nil after a failure.
	conn *pgx.Conn
	// batches is the count of commits that are known to be durable.
	batches int64
	// warning is what the server has warned of during the latest exchange.
	warning error
}

// beginWriting starts each of the writer's transactions. It takes the node's lock. It
// also makes the commit wait for the disk and for any synchronous standby, and warn if
// that wait is cancelled. Those settings are too important to rely on the session's.
const beginWriting = `select pg_advisory_xact_lock($1), set_config('client_min_messages', 'warning', true),
	set_config('synchronous_commit', case current_setting('synchronous_commit') when 'remote_apply' then 'remote_apply' else 'on' end, true)`

// send makes one round trip. After a failure the connection is not used again.
func (s *Store) send(ctx context.Context, b *pgx.Batch) error {
	if s.writer.conn == nil {
		return pgconn.ErrConnClosed
	}
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	s.writer.warning = nil
	err := s.writer.conn.SendBatch(ctx, b).Close()
	if err != nil {
		s.disconnect()
	}
	return err
}

// sendDurably is send for statements that end in a commit. When its wait for a
// standby is cancelled, PostgreSQL reports success, with only a warning.
func (s *Store) sendDurably(ctx context.Context, b *pgx.Batch) error {
	if err := s.send(ctx, b); err != nil || s.writer.warning == nil {
		return err
	}
	s.disconnect()
	return s.writer.warning
}

func (s *Store) disconnect() {
	if s.writer.conn != nil {
		closeConn(s.writer.conn)
		s.writer.conn = nil
	}
}

func (s *Store) dialWriter(ctx context.Context) (*pgx.Conn, error) {
	config := s.config.Copy()
	config.OnNotice = func(_ *pgconn.PgConn, n *pgconn.Notice) {
		if n.SeverityUnlocalized == "WARNING" && n.Routine == "SyncRepWaitForLSN" {
			s.writer.warning = errors.New(n.Message)
		}
	}
	// When pgx gives a connection up, it dials again to cancel the statement. That
	// would show other nodes a commit that no standby has yet.
	var established atomic.Bool
	defer established.Store(true)
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		if established.Load() {
			return nil, errors.ErrUnsupported
		}
		return s.config.DialFunc(ctx, network, address)
	}
	return pgx.ConnectConfig(ctx, config)
}

// connect gives the writer a connection, and returns the node's count of commits.
//
// It reads the count in a transaction that writes. Once that commit is durable, so is
// every earlier one, even one that a restarted primary had not yet sent to its standby.
func (s *Store) connect(ctx context.Context) (batches int64, err error) {
	s.writer.conn, err = s.dialWriter(ctx)
	if err != nil {
		return 0, err
	}
	// Check the version first: on a newer schema, preparing the other statements may fail.
	var first, b pgx.Batch
	first.Queue(selectVersion).QueryRow(checkVersion)
	if err := s.send(ctx, &first); err != nil {
		return 0, err
	}
	host, _ := os.Hostname() // it only informs the operator
	b.Queue(beginWriting, s.node)
	b.Queue(`insert into parlay.nodes select $1, $2, now(), 0, coalesce(max(generation), 0) from parlay.nodes where id = $1
		on conflict (id, generation) do update set connected = now() returning batches`, s.node, escape(host),
	).QueryRow(func(row pgx.Row) error { return row.Scan(&batches) })
	var version int64
	b.Queue(`select coalesce(max(version), 0) from parlay.catalog_changes`).QueryRow(func(row pgx.Row) error { return row.Scan(&version) })
	if err := s.sendDurably(ctx, &b); err != nil {
		return 0, err
	}
	if batches < s.writer.batches || version < s.catalog.version {
		s.disconnect()
		return 0, damaged("the database has lost commits that this node has seen; was a standby promoted that was not synchronous?")
	}
	s.resetPools()
	return batches, nil
}

// deregister removes the node's row, which tells the others not to wait for its replies.
func (s *Store) deregister() {
	ctx, cancel := context.WithTimeout(context.Background(), s.options.Timeout/5)
	defer cancel()
	var b pgx.Batch
	b.Queue(`delete from parlay.nodes where id = $1`, s.node)
	_ = s.send(ctx, &b) // else it stays, as after a crash
	s.disconnect()
}
