package postgres

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// A lease shows other nodes that this one is alive. It is an advisory lock, held by
// the connection that also listens for signals.
//
// PostgreSQL ends that connection after a Timeout of silence. The node speaks five
// times as often and waits half as long for the answer, so when the two are cut off
// from each other, the node gives its claims up before anybody else can take them.
type lease struct {
	id   int64
	conn *pgx.Conn
	// life ends when the lease is lost or given up.
	life context.Context
	end  context.CancelFunc
}

func (s *Store) takeLease(ctx context.Context) (*lease, error) {
	config := s.config.Copy()
	config.OnNotification = func(_ *pgconn.PgConn, n *pgconn.Notification) { s.hear(n.Payload) }
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	l := &lease{id: randomID(), conn: conn}
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	_, err = conn.Exec(ctx, fmt.Sprintf(`set idle_session_timeout = %d; select pg_advisory_lock(%d); listen %s`, s.options.Timeout.Milliseconds(), l.id, channel))
	if err != nil {
		hangUp(conn)
		return nil, err
	}
	s.resetPools()
	l.life, l.end = context.WithCancel(s.life)
	s.claims.setLease(l)
	return l, nil
}

// keepLeased holds one lease after another until the store is closed.
func (s *Store) keepLeased(l *lease) {
	for {
		if l != nil {
			s.hold(l)
		}
		if !pause(s.life, s.options.Timeout/25) {
			return
		}
		l, _ = s.takeLease(s.life) // the writer reports outages
	}
}

// hold listens until the lease is lost.
func (s *Store) hold(l *lease) {
	defer hangUp(l.conn)
	defer l.end()
	for l.listen(s.options.Timeout/5) && l.ping(s.options.Timeout/2) {
	}
}

func (l *lease) listen(d time.Duration) (alive bool) {
	ctx, cancel := context.WithTimeout(l.life, d)
	defer cancel()
	for l.conn.PgConn().WaitForNotification(ctx) == nil {
	}
	return l.life.Err() == nil && !l.conn.IsClosed()
}

func (l *lease) ping(within time.Duration) (alive bool) {
	ctx, cancel := context.WithTimeout(l.life, within)
	defer cancel()
	return l.conn.Ping(ctx) == nil
}
