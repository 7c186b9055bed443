// Package storetest has the tests that every [store.Store] must pass, and a harness for
// a store's own tests. A change to the interface gets its test here.
package storetest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
)

// An Opener opens the same store each time that it is called. The first time the
// store is empty.
type Opener func() (store.Store, error)

// A Harness drives one store.
type Harness struct {
	*testing.T
	Store store.Store
	open  Opener

	mu      sync.Mutex // guards the rest
	catalog map[store.RowID]string
	heard   map[store.MailboxID]uint64
}

// New opens a store, which is closed with the test.
func New(t *testing.T, open Opener) *Harness {
	h := &Harness{T: t, open: open, heard: make(map[store.MailboxID]uint64)}
	h.Open()
	t.Cleanup(h.Close)
	return h
}

// Open opens the store after Close.
func (h *Harness) Open() {
	h.Helper()
	s, err := h.open()
	h.Must(err)
	h.Store = s
	h.mu.Lock()
	h.catalog = make(map[store.RowID]string)
	h.mu.Unlock()
	h.Must(s.Start(context.Background(), h))
}

// Close closes the store, if it is open.
func (h *Harness) Close() {
	h.Helper()
	if s := h.Store; s != nil {
		h.Store = nil
		h.Must(s.Close())
	}
}

// Must ends the test on an error.
func (h *Harness) Must(err error) {
	h.Helper()
	if err != nil {
		h.Fatal(err)
	}
}

// Mirror implements [store.Observer].
func (h *Harness) Mirror(id store.RowID, value []byte) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.catalog[id] = string(value)
	if value == nil {
		delete(h.catalog, id)
	}
	return nil
}

// Posted implements [store.Observer].
func (h *Harness) Posted(id store.MailboxID, through uint64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.heard[id] = max(h.heard[id], through)
}

// Heard returns the highest sequence number that the store has reported through Posted.
func (h *Harness) Heard(id store.MailboxID) uint64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.heard[id]
}

// Catalog returns what the store has mirrored.
func (h *Harness) Catalog() map[store.RowID]string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return maps.Clone(h.catalog)
}

// Try applies one command with a lock set, and returns the error.
func (h *Harness) Try(set store.LockSet, c Command) error {
	_, err := h.Store.Apply(context.Background(), []store.Command{Declared{set, c}})
	return err
}

// Apply commits one command.
func (h *Harness) Apply(c Command) []store.Mailbox {
	h.Helper()
	posted, err := h.Store.Apply(context.Background(), []store.Command{c})
	h.Must(err)
	return posted
}

// Durably runs a check now, and again after reopening the store.
func (h *Harness) Durably(check func()) {
	h.Helper()
	check()
	h.Close()
	h.Open()
	check()
}

// Messages returns a mailbox's bodies by sequence number.
func (h *Harness) Messages(id store.MailboxID, after, through uint64) map[uint64]string {
	h.Helper()
	bodies := map[uint64]string{}
	h.Must(h.Store.Messages(context.Background(), id, after, through, func(seq uint64, body []byte) bool {
		if seq <= after {
			h.Errorf("message %d came after %d", seq, after)
		}
		after, bodies[seq] = seq, string(body)
		return true
	}))
	return bodies
}

// History returns what the store answers to q.
func (h *Harness) History(q store.HistoryQuery) []ledger.Entry {
	h.Helper()
	entries, err := h.Store.History(context.Background(), q)
	h.Must(err)
	return entries
}

// Entries returns a sorted line for each entry in a span.
func (h *Harness) Entries(span store.Span) (lines []string) {
	h.Helper()
	h.Must(h.Store.Entries(context.Background(), span, func(e *store.AccountEntry) error {
		lines = append(lines, fmt.Sprintf("%s %d %s %s %s", e.Address, e.Number, e.Currency, e.Amount, e.Related.Address))
		return nil
	}))
	slices.Sort(lines)
	return lines
}

// Totals returns a sorted line for each total in a span.
func (h *Harness) Totals(span store.Span) (lines []string) {
	h.Helper()
	totals, err := h.Store.Totals(context.Background(), span)
	h.Must(err)
	for key, total := range totals {
		lines = append(lines, fmt.Sprintf("%s %s %s %d %s", key.Start.Format("2006 15:04"), key.Currency, key.Kind, total.Entries, total.Sum()))
	}
	slices.Sort(lines)
	return lines
}

// Checkpoint makes a store that has checkpoints take one.
func (h *Harness) Checkpoint() {
	h.Helper()
	if s, ok := h.Store.(interface{ Checkpoint() error }); ok {
		h.Must(s.Checkpoint())
	}
}

// Equal reports a difference between two values.
func Equal[T any](h *Harness, what string, got, want T) {
	h.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		h.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
