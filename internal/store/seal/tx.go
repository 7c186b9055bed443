package seal

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/store"
)

func (s *sealedStore) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	if s.key == nil {
		return s.Store.Apply(ctx, batch)
	}
	tx := &sealingTx{key: s.key, tables: tables()}
	commands := make([]sealingCommand, len(batch))
	wrapped := make([]store.Command, len(batch))
	for i, command := range batch {
		commands[i] = sealingCommand{command, tx}
		wrapped[i] = &commands[i]
	}
	return s.Store.Apply(ctx, wrapped)
}

// A sealingCommand runs its command on a sealingTx, which the whole batch shares.
type sealingCommand struct {
	store.Command
	tx *sealingTx
}

func (c *sealingCommand) Run(tx store.Tx) {
	c.tx.Tx = tx
	c.Command.Run(c.tx)
}

// A sealingTx seals and opens the rows of the tables that contain secrets.
type sealingTx struct {
	store.Tx
	key    *Key
	tables []string
}

func (t *sealingTx) Get(id store.RowID) []byte { return t.open(id, t.Tx.Get(id)) }

func (t *sealingTx) Put(id store.RowID, value []byte) {
	if value != nil && slices.Contains(t.tables, id.Table) {
		value = t.key.seal(id, value)
	}
	t.Tx.Put(id, value)
}

func (t *sealingTx) Scan(table, prefix, after string, limit int) []store.Row {
	rows := t.Tx.Scan(table, prefix, after, limit)
	for i, row := range rows {
		rows[i].Value = t.open(store.RowID{Table: table, Key: row.Key}, row.Value)
	}
	return rows
}

func (t *sealingTx) open(id store.RowID, stored []byte) []byte {
	if !slices.Contains(t.tables, id.Table) {
		return stored
	}
	value, err := t.key.open(id, stored)
	if err != nil {
		t.Fail(err)
	}
	return value
}
