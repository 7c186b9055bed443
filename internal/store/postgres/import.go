package postgres

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Source is a store that can list all its contents, as a bbolt store can.
type Source interface {
	store.Store
	EachRow(visit func(id store.RowID, value []byte) error) error
	EachReference(visit func(store.ReferenceKey, store.Reference) error) error
	Mailboxes() ([]store.Mailbox, error)
	Trimmed(context.Context) (bool, error)
}

// ErrNotEmpty means that a database has been used, so nothing is imported into it.
var ErrNotEmpty = errors.New("the database holds a store already; restore into a new one, before any server starts on it")

const selectUsed = `select exists (select from parlay.accounts) or exists (select from parlay.rows) or exists (select from parlay.mailboxes)`

// CheckEmpty returns nil if [Import] could fill the database at a URL.
func CheckEmpty(ctx context.Context, url string) error {
	s, err := Open(ctx, url, Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	used, err := query(ctx, s, pgx.RowTo[bool], selectUsed)
	if err == nil && used[0] {
		return ErrNotEmpty
	}
	return err
}

// Import copies all of a store that nobody else is using into the empty database
// at a URL. It is one transaction, so after a failure it can be run again.
func Import(ctx context.Context, url string, from Source, progress func(accounts int64)) error {
	s, err := Open(ctx, url, Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	s.catalog.observer = store.Unobserved{}
	if _, err := s.connect(ctx); err != nil {
		return err
	}
	m := &importer{tx: s.newTx(ctx, true), from: from, progress: progress, ids: make(map[types.Address]ledger.AccountID)}
	for _, step := range []func() error{m.begin, m.findIDs, m.copyAccounts, m.copyTotals, m.copyReferences, m.copyRows, m.copyMail} {
		if m.err == nil {
			m.abort(step())
		}
	}
	if err := m.end(); err != nil {
		return fmt.Errorf("copying into PostgreSQL: %w", err)
	}
	return nil
}
