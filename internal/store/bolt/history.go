package bolt

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// History implements [store.Store]. It blocks the writer only while it finds the account.
func (s *Store) History(_ context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	var latest uint64
	err := s.transact(func(t *tx) error {
		latest = t.load(q.Address).heads[0]
		return nil
	})
	if err != nil {
		return nil, err
	}
	var entries []ledger.Entry
	err = s.journal.read(func(r *reader) error {
		position, err := r.skipNewer(latest, &q)
		for err == nil && position >= r.start && len(entries) < q.Limit {
			var link linkedEntry
			link, err = r.entry(q.Address, position)
			if link.Time.Before(q.From) {
				break
			}
			entries, position = append(entries, link.Entry), link.previous[0]
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	slices.Reverse(entries)
	return entries, nil
}

type linkedEntry struct {
	ledger.Entry
	previous links
}

func (r *reader) entry(address types.Address, position uint64) (e linkedEntry, err error) {
	record, _, err := r.record(position)
	if err != nil {
		return e, err
	}
	d := decoder{rest: string(record)}
	if d.uint() != entryRecord || d.text() != string(address) {
		return e, damaged("position %d of %s is not an entry of %s", position, journalName, address)
	}
	e.Entry, e.previous = d.entry()
	return e, d.end("an entry")
}

// skipNewer returns the position of the latest entry that is not past the end of
// q, starting from the one at position. One below r.start means that there is none.
func (r *reader) skipNewer(position uint64, q *store.HistoryQuery) (uint64, error) {
	newer := func(e *linkedEntry) bool { return e.Number > q.Through || !q.To.IsZero() && e.Time.After(q.To) }
	if position < r.start {
		return 0, nil
	}
	at, err := r.entry(q.Address, position)
	if err != nil || !newer(&at) {
		return position, err
	}
	// at is too new. Take its longest link that leads to another such entry.
	for level := levels(at.Number) - 1; level >= 0; level-- {
		position = at.previous[level]
		if position < r.start {
			continue
		}
		target, err := r.entry(q.Address, position)
		if err != nil {
			return 0, err
		}
		if newer(&target) {
			at, level = target, levels(target.Number)
		}
	}
	return position, nil
}
