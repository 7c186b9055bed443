package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// errURL does not quote the URL: in one that is malformed, any part may be a piece
// of the password.
var errURL = errors.New("the store's URL is not like postgres://user:password@host:5432,host2:5432/database?sslmode=verify-full, " +
	"or names a file that cannot be read; in a password, write @ : / ? # % as %40 %3A %2F %3F %23 %25")

// parseURL returns the settings that all of a node's connections share.
func parseURL(url string, timeout time.Duration) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil || strings.TrimSpace(url) == "" || passwordLeaked(&config.ConnConfig.Config) {
		return nil, errURL
	}
	c := config.ConnConfig
	c.DefaultQueryExecMode = pgx.QueryExecModeCacheStatement
	c.ConnectTimeout = cmp.Or(c.ConnectTimeout, timeout)
	// Of several hosts only the primary will do, also for reading.
	c.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	c.RuntimeParams["application_name"] = cmp.Or(c.RuntimeParams["application_name"], "parlay")
	c.RuntimeParams["client_encoding"] = "UTF8"
	c.AfterConnect = func(ctx context.Context, conn *pgconn.PgConn) error {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		return conn.Exec(ctx, sessionSettings(timeout)).Close()
	}
	return config, nil
}

// passwordLeaked reports whether an unescaped character made part of the password parse
// as a host, database or parameter, which error messages would then quote.
func passwordLeaked(c *pgconn.Config) bool {
	named := c.Host + c.Database
	for _, fallback := range c.Fallbacks {
		named += fallback.Host
	}
	for parameter := range c.RuntimeParams {
		named += parameter
	}
	return strings.Contains(named, "@")
}

// sessionSettings overrides whatever the server, the role or the URL has set.
//
// A node that goes quiet loses its locks. An import or a snapshot may take long, so the
// transaction_timeout of PostgreSQL 17 is off.
//
// Every statement has one right plan, by index, which must not depend on how empty the
// tables were when it was prepared. That is also why they use subqueries, which the
// planner cannot reorder, in the place of joins.
func sessionSettings(timeout time.Duration) string {
	ms := timeout.Milliseconds()
	return fmt.Sprintf(`
		select set_config('transaction_timeout', '0', false) where current_setting('transaction_timeout', true) is not null;
		set default_transaction_isolation = 'read committed';
		set lock_timeout = %d; set idle_in_transaction_session_timeout = %d;
		set statement_timeout = %d; set tcp_user_timeout = %[3]d; set tcp_keepalives_idle = 10; set idle_session_timeout = 0;
		set plan_cache_mode = force_generic_plan; set jit = off; set max_parallel_workers_per_gather = 0;
		set enable_seqscan = off; set enable_bitmapscan = off`,
		ms/2, ms, 2*ms)
}

// newPool returns a pool that connects when it is first used.
func newPool(config *pgxpool.Config, size int32) (*pgxpool.Pool, error) {
	config = config.Copy()
	config.MaxConns, config.MinConns, config.MinIdleConns = size, 0, 0
	config.PingTimeout = config.ConnConfig.ConnectTimeout
	return pgxpool.NewWithConfig(context.Background(), config)
}

// closeConn closes a connection without waiting for a server that may hang.
func closeConn(c *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
	defer cancel()
	_ = c.Close(ctx) // the socket is closed in any case
}
