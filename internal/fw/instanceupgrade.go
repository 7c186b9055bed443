package fw

import (
	"bytes"
	"context"
	"fmt"

	"github.com/osa-am/parlay/internal/store"
)

// erasePendingTable has one row, from when tokens have been encrypted until their earlier
// values are erased.
const (
	erasePendingTable store.Table[bool] = "instances.erase"
	erasePendingKey   string            = "pending"
)

// EncryptStoredTokens encrypts the instances' tokens that an earlier version stored in clear.
// If s is a [store.Eraser], it also erases them from future backups. It writes nothing if
// there are none, and may be interrupted.
func (f *Framework) EncryptStoredTokens(ctx context.Context, s store.Store) error {
	if err := f.encryptAllTokens(ctx); err != nil {
		return err
	}
	pending, err := store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (bool, error) {
		_, found := erasePendingTable.Get(tx, erasePendingKey)
		return found, nil
	})
	if err != nil || !pending {
		return err
	}
	if eraser, ok := s.(store.Eraser); ok {
		f.service.Config().Log.Info("erasing lifecycle tokens that were stored in clear, which takes one pass over the history")
		if err := eraser.EraseRows(ctx, hasClearToken); err != nil {
			return fmt.Errorf("erasing lifecycle tokens: %w", err)
		}
	}
	return f.atomically(ctx, erasePendingTable.Row(erasePendingKey), rowOnly, func(tx store.Tx) error {
		erasePendingTable.Delete(tx, erasePendingKey)
		return nil
	})
}

func hasClearToken(id store.RowID, value []byte) bool {
	return id.Table == string(instanceTable) && bytes.Contains(value, []byte(`"token":`))
}

func (f *Framework) encryptAllTokens(ctx context.Context) error {
	const pageSize = 1024
	for after := ""; ; {
		var inClear []string
		last, err := store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (last string, _ error) {
			inClear = nil
			for key, row := range instanceTable.Scan(tx, "", after, pageSize) {
				last = key
				if row.ClearToken != "" {
					inClear = append(inClear, key)
				}
			}
			return last, nil
		})
		if err != nil || last == "" {
			return err
		}
		if err := f.encryptTokens(ctx, inClear); err != nil {
			return err
		}
		after = last
	}
}

func (f *Framework) encryptTokens(ctx context.Context, keys []string) error {
	if len(keys) == 0 {
		return nil
	}
	tokens, err := f.tokenCipher(ctx)
	if err != nil {
		return err
	}
	return f.atomically(ctx, erasePendingTable.Row(erasePendingKey), withManagers, func(tx store.Tx) error {
		erasePendingTable.Put(tx, erasePendingKey, true)
		for _, key := range keys {
			row, _ := instanceTable.Get(tx, key)
			if row.ClearToken != "" {
				row.EncryptedToken = tokens.encrypt(row.ClearToken)
				row.ClearToken = ""
				instanceTable.Put(tx, key, row)
			}
		}
		return nil
	})
}
