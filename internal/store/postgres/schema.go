package postgres

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5"
)

// SchemaVersion is the layout that this package reads and writes. schema.sql
// describes it.
const SchemaVersion = 1

//go:embed schema.sql
var schema string

// inspect refuses a database that cannot store all text, and warns of settings that
// can lose acknowledged commits.
func inspect(ctx context.Context, c *pgx.Conn, log *slog.Logger) error {
	var (
		encoding            string
		fsync, asynchronous bool
	)
	err := c.QueryRow(ctx, `select current_setting('server_encoding'), current_setting('fsync')::boolean,
		current_setting('synchronous_standby_names') = '' and exists (select from pg_stat_replication)`).Scan(&encoding, &fsync, &asynchronous)
	if err != nil {
		return err
	}
	if encoding != "UTF8" && encoding != "SQL_ASCII" {
		return fmt.Errorf("the database's encoding is %s, which cannot hold every text; create it with ENCODING 'UTF8'", encoding)
	}
	if !fsync {
		log.Warn("PostgreSQL runs with fsync off, so a power cut can lose what was acknowledged")
	}
	if asynchronous {
		log.Warn("PostgreSQL has replicas but commits wait for none, so a fail-over can lose what was acknowledged; set synchronous_standby_names")
	}
	return nil
}

// ensureSchema creates the schema, unless it is there. Nodes that start together
// take turns.
func ensureSchema(ctx context.Context, c *pgx.Conn) error {
	return pgx.BeginFunc(ctx, c, func(t pgx.Tx) error {
		// An administrator may have made the bare schema, for a role that cannot.
		var named bool
		_, err := t.Exec(ctx, `set local lock_timeout = 0; select pg_advisory_xact_lock(`+schemaLock+`)`)
		if err == nil {
			err = t.QueryRow(ctx, `select exists (select from pg_namespace where nspname = 'parlay')`).Scan(&named)
		}
		if err == nil && !named {
			_, err = t.Exec(ctx, `create schema parlay`)
		}
		if err == nil {
			err = checkSchema(ctx, t.Conn())
		}
		if errors.Is(err, errNoStore) {
			_, err = t.Exec(ctx, schema)
		}
		return err
	})
}

var errNoStore = errors.New("the database holds no store")

func checkSchema(ctx context.Context, c *pgx.Conn) error {
	var found bool
	err := c.QueryRow(ctx, `select exists (select from pg_tables where schemaname = 'parlay' and tablename = 'meta')`).Scan(&found)
	if err != nil || !found {
		return cmp.Or(err, errNoStore)
	}
	return checkVersion(c.QueryRow(ctx, selectVersion))
}

// selectVersion has to work on every later schema.
const selectVersion = `select version from parlay.meta`

func checkVersion(row pgx.Row) error {
	var version int
	if err := row.Scan(&version); err != nil || version == SchemaVersion {
		return err
	}
	return fatalError{fmt.Errorf("the schema has version %d, and this build reads version %d; run the release that wrote it, or a later one", version, SchemaVersion)}
}
