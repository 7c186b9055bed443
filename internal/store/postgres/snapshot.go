package postgres

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/osa-am/parlay/internal/store"
)

// A Snapshot is a [store.Store] that shows a database as it was at one moment, and
// changes nothing. It takes no lock, so nodes can run meanwhile. Unlike a Store it is
// for one goroutine.
type Snapshot struct{ *Store }

var errSnapshot = errors.New("a snapshot cannot be changed")

// OpenSnapshot connects to the store at a URL.
func OpenSnapshot(ctx context.Context, url string) (*Snapshot, error) {
	config, err := parseURL(url, defaultTimeout)
	if err != nil {
		return nil, err
	}
	conn, err := connectToRead(ctx, config.ConnConfig)
	if err != nil {
		return nil, fmt.Errorf("opening the PostgreSQL store: %w", err)
	}
	s := &Store{options: Options{Timeout: defaultTimeout, Log: slog.New(slog.DiscardHandler)}, writer: writer{conn: conn}, querier: conn}
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	if _, err = conn.Exec(ctx, `set idle_in_transaction_session_timeout = 0; begin isolation level repeatable read, read only`); err == nil {
		err = checkSchema(ctx, conn)
	}
	if err != nil {
		s.disconnect()
		return nil, fmt.Errorf("opening the PostgreSQL store: %w", err)
	}
	return &Snapshot{s}, nil
}

// connectToRead prefers the primary, because a standby may not yet show what has just
// been committed, such as an import. A role that may only read will do.
func connectToRead(ctx context.Context, config *pgx.ConnConfig) (*pgx.Conn, error) {
	var metStandby bool
	config.ValidateConnect = func(_ context.Context, c *pgconn.PgConn) error {
		if c.ParameterStatus("in_hot_standby") != "on" {
			return nil
		}
		metStandby = true
		return errors.New("the server is a standby")
	}
	conn, err := pgx.ConnectConfig(ctx, config)
	if err == nil || !metStandby {
		return conn, err
	}
	config.ValidateConnect = nil
	return pgx.ConnectConfig(ctx, config)
}

// Start implements [store.Store].
func (p *Snapshot) Start(ctx context.Context, o store.Observer) error {
	p.catalog.observer = o
	_, err := p.newTx(ctx, true).catchUp(nil)
	return err
}

// Apply implements [store.Store], for commands that only read.
func (p *Snapshot) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	t, set := p.newTx(ctx, true), lockSet(batch)
	t.roundTrip(func(b *pgx.Batch) { t.queueAccounts(b, set.Accounts, false) })
	for _, command := range batch {
		command.Run(t)
	}
	t.queueWrites(new(pgx.Batch))
	if t.wrote {
		t.abort(errSnapshot)
	}
	return nil, t.err
}

// Trimmed reports whether retention has ever removed history.
func (p *Snapshot) Trimmed(ctx context.Context) (bool, error) {
	trimmed, err := query(ctx, p.Store, pgx.RowTo[bool], `select exists (select from parlay.meta where trimmed)`)
	return err == nil && trimmed[0], err
}

// Entries implements [store.Store].
func (p *Snapshot) Entries(ctx context.Context, span store.Span, visit func(*store.AccountEntry) error) error {
	return eachEntry(ctx, p.querier, span, visit)
}

// Claim implements [store.Store], and always fails.
func (*Snapshot) Claim(context.Context, store.MailboxID) (context.Context, func(), error) {
	return nil, nil, unavailable(errSnapshot)
}

// Close implements [store.Store].
func (p *Snapshot) Close() error {
	p.disconnect()
	return nil
}
