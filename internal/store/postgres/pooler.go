package postgres

import (
	"context"
	"errors"
	"strconv"

	"github.com/jackc/pgx/v5"
)

var errPooler = errors.New("the URL leads to a pooler that shares PostgreSQL's connections between clients, such as PgBouncer in transaction mode; " +
	"a node's locks and settings must stay with its own connections, so connect directly, or use pool_mode = session")

// refusePooler returns errPooler unless each connection has a backend to itself.
//
// A pooler hands out either the backend that was freed last, so that two connections
// get the same one, or its backends in turn, so that one connection gets several.
func refusePooler(ctx context.Context, config *pgx.ConnConfig) error {
	config = config.Copy()
	config.AfterConnect = nil // settings would stay on the pooler's backends
	first, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return err
	}
	defer closeConn(first)
	own, err := backendID(ctx, first)
	if err != nil {
		return err
	}
	// A pooler announces a process ID of its own making.
	if own == strconv.FormatUint(uint64(first.PgConn().PID()), 10) {
		return nil
	}
	second, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return err
	}
	defer closeConn(second)
	// Several rounds, in case the pooler's other clients hide it in one.
	for range 4 {
		for _, c := range []*pgx.Conn{second, first, first} {
			id, err := backendID(ctx, c)
			if err != nil {
				return err
			}
			if (id == own) != (c == first) {
				return errPooler
			}
		}
	}
	return nil
}

// backendID prepares no statement, which a pooler might lose.
func backendID(ctx context.Context, c *pgx.Conn) (id string, err error) {
	ctx, cancel := context.WithTimeout(ctx, c.Config().ConnectTimeout)
	defer cancel()
	err = c.QueryRow(ctx, `select pg_backend_pid()::text`, pgx.QueryExecModeSimpleProtocol).Scan(&id)
	return id, err
}
