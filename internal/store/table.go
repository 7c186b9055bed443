package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strings"
)

// CatalogPrefix starts the names of the tables that an [Observer] mirrors. The
// catalog is what every call consults, and is small enough to keep in memory.
const CatalogPrefix = "catalog."

// InCatalog reports whether the row is one that observers mirror.
func (id RowID) InCatalog() bool { return strings.HasPrefix(id.Table, CatalogPrefix) }

// A Table is the name of a table whose rows are values of T, stored as JSON.
type Table[T any] string

// Secrets has secrets by their purpose, such as "pin". If the server has a key file,
// package seal encrypts them.
const Secrets Table[string] = "secrets"

// SealedPrefix starts a row that package seal has encrypted.
const SealedPrefix = `["sealed","`

// MaxKey is the length of the longest key. Escaped, it still fits an index of PostgreSQL.
const MaxKey = 1280

// Row names the row with the given key. A key longer than MaxKey, which an
// application's text can cause, is cut short and followed by its hash.
func (t Table[T]) Row(key string) RowID {
	if len(key) > MaxKey {
		key = fmt.Sprintf("%s#%x", strings.ToValidUTF8(key[:MaxKey/2], ""), sha256.Sum256([]byte(key)))
	}
	return RowID{string(t), key}
}

// Get reads a row.
func (t Table[T]) Get(tx Tx, key string) (T, bool) {
	return t.decode(tx, key, tx.Get(t.Row(key)))
}

// Put writes a row.
func (t Table[T]) Put(tx Tx, key string, value T) {
	encoded, err := json.Marshal(value)
	if err != nil {
		tx.Fail(fmt.Errorf("encoding row %q of %s: %w", key, t, err))
		return
	}
	tx.Put(t.Row(key), encoded)
}

// Delete removes a row, if it is there.
func (t Table[T]) Delete(tx Tx, key string) { tx.Put(t.Row(key), nil) }

// Scan yields the rows that [Tx.Scan] lists. The loop may write to the table.
func (t Table[T]) Scan(tx Tx, prefix, after string, limit int) iter.Seq2[string, T] {
	return func(yield func(string, T) bool) {
		for _, row := range tx.Scan(string(t), prefix, after, limit) {
			if value, ok := t.decode(tx, row.Key, row.Value); !ok || !yield(row.Key, value) {
				return
			}
		}
	}
}

// Decode reads the value of a row, as [Observer.Mirror] receives it. It returns nil
// for a deleted row.
func (t Table[T]) Decode(key string, encoded []byte) (*T, error) {
	if encoded == nil {
		return nil, nil
	}
	value := new(T)
	if err := json.Unmarshal(encoded, value); err != nil {
		if bytes.HasPrefix(encoded, []byte(SealedPrefix)) {
			err = errors.New("another node has sealed the store's secrets; restart this one with the same --key-file")
		}
		return nil, fmt.Errorf("decoding row %q of %s: %w", key, t, err)
	}
	return value, nil
}

func (t Table[T]) decode(tx Tx, key string, encoded []byte) (value T, found bool) {
	decoded, err := t.Decode(key, encoded)
	if err != nil {
		tx.Fail(err)
	}
	if decoded == nil {
		return value, false
	}
	return *decoded, true
}
