package bolt_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

const ann types.Address = "tel:+447700900001"

func opener(dir string, options bolt.Options) storetest.Opener {
	return func() (store.Store, error) { return bolt.Open(context.Background(), dir, options) }
}

// replaying is a store that loses its state file whenever it is closed.
type replaying struct {
	*bolt.Store
	dir string
}

func (r replaying) Close() error {
	return errors.Join(r.Store.Close(), os.Remove(filepath.Join(r.dir, "state.db")))
}

func TestContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener { return opener(t.TempDir(), bolt.Options{}) })
}

func TestContractWithConstantCheckpoints(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener { return opener(t.TempDir(), bolt.Options{CheckpointBytes: 1}) })
}

func TestContractFromTheJournalAlone(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		dir := t.TempDir()
		return func() (store.Store, error) {
			s, err := bolt.Open(context.Background(), dir, bolt.Options{})
			return replaying{s, dir}, err
		}
	})
}

func balance(h *storetest.Harness, address types.Address) (amount types.Amount) {
	h.Apply(func(tx store.Tx) {
		a, _ := tx.Account(address)
		amount = a.Balance(types.MainBalance).Amount
	})
	return amount
}

func credit(h *storetest.Harness, amount types.Amount) {
	h.Apply(func(tx store.Tx) { storetest.Credit(tx, ann, amount, storetest.At(0)) })
}

func TestReplayAfterAnUnfinishedCheckpoint(t *testing.T) {
	dir := t.TempDir()
	h := storetest.New(t, opener(dir, bolt.Options{}))
	credit(h, 5)
	credit(h, 7)
	h.Close()
	// The accounts were written, and the position was not.
	h.Must(bolt.SetMeta(filepath.Join(dir, "state.db"), "position", 1))
	h.Open()
	credit(h, 1)
	storetest.Equal(h, "the balance", balance(h, ann), 13)
	storetest.Equal(h, "entries", len(h.History(store.HistoryQuery{Address: ann, Through: 9, Limit: 9})), 3)
}

func edit(t *testing.T, path string, change func([]byte) []byte) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, change(content), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestDamageIsRepairedOrRefused(t *testing.T) {
	t.Parallel()
	flip := func(at int) func([]byte) []byte { return func(b []byte) []byte { b[at] ^= 1; return b } }
	for name, c := range map[string]struct {
		file     string
		change   func([]byte) []byte
		repaired bool
	}{
		"first header":   {"journal.db", flip(40), true},
		"second header":  {"journal.db", flip(4096 + 40), true},
		"cut journal":    {"journal.db", func(b []byte) []byte { return b[:2*4096] }, false},
		"empty state":    {"state.db", func([]byte) []byte { return nil }, true},
		"edited entry":   {"journal.db", replace("EUR", "USD"), false},
		"edited account": {"state.db", replace("EUR", "USD"), true},
		"edited address": {"state.db", replace("900001", "900000"), true},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			h := storetest.New(t, opener(dir, bolt.Options{CheckpointBytes: smallWAL}))
			credit(h, 5)
			h.Close()
			edit(t, filepath.Join(dir, c.file), c.change)
			if _, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true}); !errors.Is(err, store.ErrDamaged) {
				t.Errorf("inspecting it gives %v", err)
			}
			if !c.repaired {
				if _, err := bolt.Open(context.Background(), dir, bolt.Options{}); !errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), "parlay salvage") {
					t.Errorf("got %v", err)
				}
				return
			}
			h.Open()
			storetest.Equal(h, "the balance", balance(h, ann), 5)
			if kept, _ := filepath.Glob(filepath.Join(dir, "damaged-*", c.file)); len(kept) != 1 {
				t.Errorf("the originals are %v", kept)
			}
		})
	}
}

func replace(old, new string) func([]byte) []byte {
	return func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(old), []byte(new)) }
}

func TestFilesMustBelongTogether(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	journal := filepath.Join(dir, "journal.db")
	refused := func(want string) {
		t.Helper()
		if _, err := bolt.Open(context.Background(), dir, bolt.Options{}); !errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	storetest.New(t, opener(other, bolt.Options{})).Close()
	h := storetest.New(t, opener(dir, bolt.Options{}))
	h.Close()
	earlier, err := os.ReadFile(journal)
	h.Must(err)
	h.Open()
	credit(h, 5)
	h.Close()

	h.Must(os.WriteFile(journal, earlier, 0o600))
	refused("but once reached")
	h.Must(os.Rename(filepath.Join(other, "journal.db"), journal))
	refused("different stores")
	h.Must(os.Remove(journal))
	refused("is missing")
}

func TestANewerFormatIsRefusedUntouched(t *testing.T) {
	dir := t.TempDir()
	h := storetest.New(t, opener(dir, bolt.Options{}))
	h.Close()
	path := filepath.Join(dir, "journal.db")
	h.Must(bolt.SetMeta(path, "version", bolt.FormatVersion+1))
	before, _ := os.ReadFile(path)
	_, err := bolt.Open(context.Background(), dir, bolt.Options{})
	after, _ := os.ReadFile(path)
	if err == nil || !strings.Contains(err.Error(), fmt.Sprint("format version ", bolt.FormatVersion+1)) || !bytes.Equal(before, after) {
		t.Errorf("got %v; untouched: %t", err, bytes.Equal(before, after))
	}
}

func TestASecondOpenIsRefused(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	storetest.New(t, opener(dir, bolt.Options{}))
	if _, err := bolt.Open(context.Background(), dir, bolt.Options{}); !errors.Is(err, bolt.ErrInUse) {
		t.Errorf("got %v", err)
	}
}

func TestRetentionSparesWhatIsNeeded(t *testing.T) {
	now := storetest.At(0)
	h := storetest.New(t, opener(t.TempDir(), bolt.Options{Retention: 24 * time.Hour, Now: func() time.Time { return now }}))
	numbers := func() (numbers []uint64) {
		for _, e := range h.History(store.HistoryQuery{Address: ann, Through: 9, Limit: 9}) {
			numbers = append(numbers, e.Number)
		}
		return numbers
	}
	later := func(d time.Duration) {
		h.Must(h.Store.(*bolt.Store).Checkpoint())
		now = now.Add(d)
		h.Apply(func(store.Tx) {})
		h.Must(h.Store.(*bolt.Store).Checkpoint()) // which waits for the trimming
	}
	credit(h, 1)
	h.Apply(func(tx store.Tx) { tx.Post(1, 7, []byte("kept")) })
	credit(h, 2)
	later(23 * time.Hour)
	storetest.Equal(h, "within the retention", numbers(), []uint64{1, 2})
	credit(h, 4)
	later(2 * time.Hour)
	h.Durably(func() {
		storetest.Equal(h, "with a message waiting", numbers(), []uint64{2, 3})
		storetest.Equal(h, "the message", h.Messages(1, 0, 1), map[uint64]string{1: "kept"})
	})
	h.Apply(func(tx store.Tx) { tx.Acknowledge(1, 1) })
	later(time.Hour)
	storetest.Equal(h, "after the acknowledgement", numbers(), []uint64{3})
	later(48 * time.Hour)
	h.Durably(func() {
		storetest.Equal(h, "long after", numbers(), nil)
		storetest.Equal(h, "the balance", balance(h, ann), 7)
		h.Apply(func(tx store.Tx) { storetest.Equal(h, "the last call", tx.Mailbox(1).LastCall, 7) })
	})
	credit(h, 8)
	storetest.Equal(h, "after another credit", numbers(), []uint64{4})
}
