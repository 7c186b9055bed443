package bolt

import (
	"cmp"
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// History implements [store.Store]. It blocks the writer only while it finds accounts.
func (s *Store) History(_ context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	var c chain
	err := s.transact(func(t *tx) error {
		c = t.chain(cmp.Or(t.addressOf(q.ID), q.Address))
		return nil
	})
	if err != nil {
		return nil, err
	}
	var entries []ledger.Entry
	err = s.journal.read(func(r *reader) (err error) {
		entries, err = r.history(c, &q)
		return err
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(entries, func(e ledger.Entry) bool { return e.Related.Address != "" }) {
		return entries, nil
	}
	return entries, s.transact(func(t *tx) error {
		for i := range entries {
			t.resolve(&entries[i].Related)
		}
		return nil
	})
}

func (t *tx) Entry(address types.Address, number uint64) (ledger.Entry, bool) {
	c := t.chain(address)
	var entries []ledger.Entry
	err := t.journal.read(func(r *reader) (err error) {
		r.tail = t.journal.tailBlock()
		entries, err = r.history(c, &store.HistoryQuery{Through: number, Limit: 1})
		return err
	})
	if err != nil {
		// Damage to old history must not let one call stop the server.
		t.options.Log.Error("reading an entry", "address", address, "entry", number, "error", err)
	}
	if len(entries) == 0 || entries[0].Number != number {
		return ledger.Entry{}, false
	}
	t.resolve(&entries[0].Related)
	return entries[0], true
}

// resolve replaces the ID in a link that comes from the journal by the account's address.
func (t *tx) resolve(link *ledger.Link) { link.Address = t.addressOf(ledger.AccountID(link.Address)) }

// A chain is an account's entries in the journal, by the position of the latest one.
type chain struct {
	id     ledger.AccountID
	latest uint64
}

func (t *tx) chain(address types.Address) chain {
	a, _ := t.Account(address)
	return chain{a.ID(), t.load(address).heads[0]}
}

func (r *reader) history(c chain, q *store.HistoryQuery) (entries []ledger.Entry, _ error) {
	position, err := r.skipNewer(c, q)
	if err != nil {
		return nil, err
	}
	for position >= r.start && len(entries) < q.Limit {
		e, err := r.entry(c.id, position)
		if err != nil {
			return nil, err
		}
		if e.Time.Before(q.From) {
			break
		}
		entries = append(entries, e.Entry)
		position, err = r.surviving(e.previous[0])
		if err != nil {
			return nil, err
		}
	}
	slices.Reverse(entries)
	return entries, nil
}

func (r *reader) entry(id ledger.AccountID, position uint64) (e journalEntry, err error) {
	record, _, err := r.record(position)
	if err != nil {
		return e, err
	}
	d := decoder{rest: string(record)}
	if kind := d.uint(); isEntry(kind) {
		e = d.entry(kind)
	}
	if e.id != id {
		return e, damaged("position %d of %s is not an entry of %s", position, journalName, id)
	}
	return e, d.end("an entry")
}

// skipNewer returns the position of the latest entry of c that is not past the end of
// q. One below r.start means that there is none.
func (r *reader) skipNewer(c chain, q *store.HistoryQuery) (uint64, error) {
	newer := func(e *journalEntry) bool { return e.Number > q.Through || !q.To.IsZero() && e.Time.After(q.To) }
	position, err := r.surviving(c.latest)
	if err != nil || position < r.start {
		return 0, err
	}
	at, err := r.entry(c.id, position)
	if err != nil || !newer(&at) {
		return position, err
	}
	// at is too new. Take its longest link that leads to another such entry.
	for level := levels(at.Number) - 1; level >= 0; level-- {
		position, err = r.surviving(at.previous[level])
		if err != nil {
			return 0, err
		}
		if position < r.start {
			continue
		}
		target, err := r.entry(c.id, position)
		if err != nil {
			return 0, err
		}
		if newer(&target) {
			at, level = target, levels(target.Number)
		}
	}
	return position, nil
}
