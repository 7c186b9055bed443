package postgres

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// A lease shows other nodes that this one is alive. It is an advisory lock, owned by
// the connection that also listens for signals.
//
// PostgreSQL ends that connection after a Timeout of silence. The node pings five
// times as often and waits half as long for the answer, so when the two are cut off
// from each other, the node gives its claims up before anybody else can take them.
type lease struct {
	id   int64
	conn *pgx.Conn
	// ctx ends when the lease is lost or given up.
	ctx    context.Context
	cancel context.CancelFunc
}

func (s *Store) takeLease(ctx context.Context) (*lease, error) {
	config := s.config.Copy()
	config.OnNotification = func(_ *pgconn.PgConn, n *pgconn.Notification) { s.handleSignal(n.Payload) }
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	l := &lease{id: randomID(), conn: conn}
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	_, err = conn.Exec(ctx, fmt.Sprintf(`set idle_session_timeout = %d; select pg_advisory_lock(%d), pg_advisory_lock_shared(%s); listen %s`,
		s.options.Timeout.Milliseconds(), l.id, presenceLock, channel))
	if err != nil {
		closeConn(conn)
		return nil, err
	}
	s.resetPools()
	l.ctx, l.cancel = context.WithCancel(s.ctx)
	s.claims.setLease(l)
	return l, nil
}

// maintainLease takes a new lease whenever one is lost, until the store is closed.
func (s *Store) maintainLease(l *lease) {
	for {
		if l != nil {
			s.keepAlive(l)
		}
		if !pause(s.ctx, s.options.Timeout/25) {
			return
		}
		l, _ = s.takeLease(s.ctx) // the writer reports outages
	}
}

// keepAlive receives signals and pings the database until the lease is lost.
func (s *Store) keepAlive(l *lease) {
	defer closeConn(l.conn)
	defer l.cancel()
	for l.listen(s.options.Timeout/5) && l.ping(s.options.Timeout/2) {
	}
}

func (l *lease) listen(d time.Duration) (alive bool) {
	ctx, cancel := context.WithTimeout(l.ctx, d)
	defer cancel()
	for l.conn.PgConn().WaitForNotification(ctx) == nil {
	}
	return l.ctx.Err() == nil && !l.conn.IsClosed()
}

func (l *lease) ping(within time.Duration) (alive bool) {
	ctx, cancel := context.WithTimeout(l.ctx, within)
	defer cancel()
	return l.conn.Ping(ctx) == nil
}
