// Package seal encrypts the rows that contain secrets with a key from outside the store,
// so that a copy of the store gives up no login or voucher.
//
// It stands between the service and its store, and commands notice nothing of it. To
// have a new kind of secret sealed, put it into [store.Secrets], or add its table to
// the list in this file. Catalog rows cannot be sealed.
package seal

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"slices"

	"github.com/osa-am/parlay/internal/store"
)

// tables returns the names of the tables that are sealed.
func tables() []string {
	return []string{
		string(store.Secrets),
		"applications",
		"access",    // has hashes of applications' secrets, which could be guessed from them
		"staff",     // has hashes of passwords, likewise
		"instances", // had session tokens in format 1
	}
}

// pendingTable has a row from when rows were sealed until their earlier values are erased.
const (
	pendingTable store.Table[bool] = "seal"
	pendingKey   string            = "erase"
)

// Store returns s with its secrets sealed by key, or in the clear if key is nil. Its Start
// converts the rows that are in the clear, or sealed by old, and fails on any other.
func Store(s store.Store, key, old *Key, log *slog.Logger) store.Store {
	return &sealedStore{Store: s, key: key, old: old, log: log}
}

type sealedStore struct {
	store.Store
	key, old *Key
	log      *slog.Logger
}

func (s *sealedStore) Start(ctx context.Context, o store.Observer) error {
	if err := s.Store.Start(ctx, o); err != nil {
		return err
	}
	c := &conversion{key: s.key, old: s.old}
	if _, err := s.Store.Apply(ctx, []store.Command{c}); err != nil {
		return err
	}
	switch {
	case c.err != nil:
		return c.err
	case c.converted > 0 && s.key == nil:
		s.log.Warn("the store's secrets are no longer sealed", "rows", c.converted)
	case c.converted > 0:
		s.log.Info("sealed the store's secrets", "key", s.key.name, "rows", c.converted)
	}
	if !c.pending {
		return nil
	}
	return s.erase(ctx)
}

// erase removes the values that the conversion has replaced from future backups.
func (s *sealedStore) erase(ctx context.Context) error {
	if e, ok := s.Store.(store.Eraser); ok {
		s.log.Info("erasing the secrets' earlier values, which takes one pass over the history")
		sealed := tables()
		stale := func(id store.RowID, value []byte) bool {
			return slices.Contains(sealed, id.Table) && !s.key.made(value)
		}
		if err := e.EraseRows(ctx, stale); err != nil {
			return fmt.Errorf("erasing the secrets' earlier values: %w", err)
		}
	}
	_, err := s.Store.Apply(ctx, []store.Command{erased{}})
	return err
}

// A conversion is the command that brings all secrets under the current key.
type conversion struct {
	key, old *Key

	converted int
	// pending says that earlier values have to be erased.
	pending bool
	err     error
}

func (*conversion) Locks(set *store.LockSet) { set.Everything = true }

func (c *conversion) Run(tx store.Tx) {
	var changes map[store.RowID][]byte
	changes, c.err = c.changes(tx)
	for id, stored := range changes {
		tx.Put(id, stored)
	}
	c.converted = len(changes)
	if c.converted > 0 && c.key != nil {
		pendingTable.Put(tx, pendingKey, true)
	}
	c.pending, _ = pendingTable.Get(tx, pendingKey)
}

func (c *conversion) changes(tx store.Tx) (map[store.RowID][]byte, error) {
	changes := make(map[store.RowID][]byte)
	for _, table := range tables() {
		for _, row := range tx.Scan(table, "", "", math.MaxInt32) {
			if c.key.made(row.Value) {
				continue
			}
			opener := c.key
			if c.old != nil && (c.old.made(row.Value) || c.key == nil) {
				opener = c.old
			}
			id := store.RowID{Table: table, Key: row.Key}
			value, err := opener.open(id, row.Value)
			if err != nil {
				return nil, err
			}
			changes[id] = c.key.seal(id, value)
		}
	}
	return changes, nil
}

// erased is the command that records that no earlier value is left.
type erased struct{}

func (erased) Locks(set *store.LockSet) { set.Everything = true }
func (erased) Run(tx store.Tx)          { pendingTable.Delete(tx, pendingKey) }
