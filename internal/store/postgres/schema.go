package postgres

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
)

// SchemaVersion is the layout that this package reads and writes. schema.sql
// describes version 1, and schema2.sql what version 2 changes.
const SchemaVersion = 2

var (
	//go:embed schema.sql
	schema1 string
	//go:embed schema2.sql
	schema2 string
)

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

// ensureSchema creates or upgrades the schema, in one transaction, so that a crash leaves
// it as it was. Nodes that start together take turns.
func ensureSchema(ctx context.Context, c *pgx.Conn, log *slog.Logger) error {
	return pgx.BeginFunc(ctx, c, func(t pgx.Tx) error {
		// An administrator may have made the bare schema, for a role that cannot.
		var named bool
		_, err := t.Exec(ctx, `set local lock_timeout = 0; set local statement_timeout = 0; select pg_advisory_xact_lock(`+schemaLock+`)`)
		if err == nil {
			err = t.QueryRow(ctx, `select exists (select from pg_namespace where nspname = 'parlay')`).Scan(&named)
		}
		if err == nil && !named {
			_, err = t.Exec(ctx, `create schema parlay`)
		}
		if err != nil {
			return err
		}
		switch err := checkSchema(ctx, t.Conn()); {
		case errors.Is(err, errNoStore):
			_, err = t.Exec(ctx, schema1+schema2)
			return err
		case errors.Is(err, errOldSchema):
			return upgrade(ctx, t, log)
		default:
			return err
		}
	})
}

// upgrade takes the gate, so it waits for the batches of older nodes, and their next ones
// find the new version.
func upgrade(ctx context.Context, t pgx.Tx, log *slog.Logger) error {
	log.Info("upgrading the schema, which reads all history once", "to", SchemaVersion)
	start := time.Now()
	_, err := t.Exec(ctx, `select pg_advisory_xact_lock(`+gateLock+`); set local enable_seqscan = on;`+schema2)
	if err != nil {
		return fmt.Errorf("upgrading to schema %d: %w", SchemaVersion, err)
	}
	log.Info("upgraded the schema", "took", time.Since(start))
	return nil
}

var (
	errNoStore   = errors.New("the database holds no store")
	errOldSchema = errors.New(`the schema is that of an earlier release; "parlay serve" upgrades it`)
)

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
	if version < SchemaVersion {
		return fatalError{errOldSchema}
	}
	return fatalError{fmt.Errorf("the schema has version %d, and this build reads version %d; run the release that wrote it, or a later one", version, SchemaVersion)}
}
