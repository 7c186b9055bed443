package bolt_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

// formatOne returns a folder with the fixture of format 1, as a crash left it.
func formatOne(t *testing.T) string {
	files, err := zip.OpenReader("../../../testdata/store-v1.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer files.Close()
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func change(t *testing.T, path string, f func(*bbolt.Tx) error) {
	t.Helper()
	db, err := bbolt.Open(path, 0o600, nil)
	if err == nil {
		err = errors.Join(db.Update(f), db.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
}

// versions returns those of the journal and the state file. A program reads no higher one.
func versions(t *testing.T, dir string) (both [2]byte) {
	for i, name := range []string{"journal.db", "state.db"} {
		change(t, filepath.Join(dir, name), func(tx *bbolt.Tx) error {
			both[i] = tx.Bucket([]byte("meta")).Get([]byte("version"))[7]
			return nil
		})
	}
	return both
}

// totalsByKind adds up a store's totals, and notes those at the zero time.
func totalsByKind(h *storetest.Harness) string {
	totals, err := h.Store.Totals(context.Background(), store.Span{})
	h.Must(err)
	sums := make(map[string]decimal.Decimal)
	for key, total := range totals {
		name := key.Currency + " " + string(key.Kind)
		if key.Start.IsZero() {
			name = key.Currency + " earlier"
		}
		sums[name] = sums[name].Add(total.Sum())
	}
	var lines []string
	for name, sum := range sums {
		if !sum.IsZero() {
			lines = append(lines, fmt.Sprint(name, " ", sum))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, ", ")
}

const (
	fixturePounds = "GBP credit 3, GBP expiry -7, GBP opening 109951170.7777, GBP voucher 5"
	fixtureTotals = "EUR credit 1, EUR debit -1, EUR opening 102.5, " + fixturePounds
)

func TestAnUpgradeCanBeInterruptedAfterEachStep(t *testing.T) {
	for name, interrupt := range map[string]func(t *testing.T, dir string) error{
		"not begun": func(*testing.T, string) error { return nil },
		"the state file's version is raised": func(_ *testing.T, dir string) error {
			return bolt.SetMeta(filepath.Join(dir, "state.db"), "version", 2)
		},
		"the totals are written": func(t *testing.T, dir string) error {
			storetest.New(t, opener(dir, bolt.Options{})).Close()
			return bolt.SetMeta(filepath.Join(dir, "journal.db"), "version", 1)
		},
		"done, and the state file is lost": func(t *testing.T, dir string) error {
			storetest.New(t, opener(dir, bolt.Options{})).Close()
			return os.Remove(filepath.Join(dir, "state.db"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := formatOne(t)
			if err := interrupt(t, dir); err != nil {
				t.Fatal(err)
			}
			h := storetest.New(t, opener(dir, bolt.Options{}))
			h.Durably(func() { storetest.Equal(h, "the totals", totalsByKind(h), fixtureTotals) })
			storetest.Equal(h, "an old entry", h.Entries(store.Span{})[0], "sip:dan@example.com 1 JPY 0.00 ")
			h.Close()
			storetest.Equal(h, "the versions", versions(t, dir), [2]byte{2, 2})
		})
	}
}

func TestInspectingUpgradesNothing(t *testing.T) {
	dir := formatOne(t)
	h := storetest.New(t, opener(dir, bolt.Options{Inspect: true}))
	storetest.Equal(h, "the totals", totalsByKind(h), fixtureTotals)
	h.Close()
	storetest.Equal(h, "the versions", versions(t, dir), [2]byte{1, 1})
}

func TestHistoryThatAnUpgradeCannotReadCountsAsEarlier(t *testing.T) {
	for name, lose := range map[string]func(blocks *bbolt.Bucket, key []byte) error{
		"missing": func(blocks *bbolt.Bucket, key []byte) error { return blocks.Delete(key) },
		"damaged": func(blocks *bbolt.Bucket, key []byte) error { return blocks.Put(key, []byte("garbage")) },
	} {
		t.Run(name, func(t *testing.T) {
			dir := formatOne(t)
			change(t, filepath.Join(dir, "journal.db"), func(tx *bbolt.Tx) error {
				blocks := tx.Bucket([]byte("blocks"))
				cursor := blocks.Cursor()
				key, value := cursor.First()
				for !bytes.Contains(value, []byte(types.KindOpening)) {
					key, value = cursor.Next()
				}
				return lose(blocks, bytes.Clone(key))
			})
			h := storetest.New(t, opener(dir, bolt.Options{}))
			storetest.Equal(h, "the totals", totalsByKind(h), "EUR credit 1, EUR debit -1, EUR earlier 102.5, "+fixturePounds)
		})
	}
}
