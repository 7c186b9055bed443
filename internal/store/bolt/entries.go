package bolt

import (
	"cmp"
	"context"
	"math"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// entriesChunk is how much of the journal is read for entries at a time. The writer waits
// while the accounts of one chunk are looked up.
const entriesChunk = 32 << 10

// formerAddresses has, for each account that has moved during an export, the address that
// it had at the start.
type formerAddresses struct {
	byID map[ledger.AccountID]types.Address
}

func (f *formerAddresses) note(a *ledger.Account) {
	f.byID[a.ID()] = cmp.Or(f.byID[a.ID()], a.Address)
}

// Entries implements [store.Store]. The order is that of the commits.
func (s *Store) Entries(ctx context.Context, span store.Span, visit func(*store.AccountEntry) error) error {
	s.backups.Add(1)
	defer s.backups.Add(-1)
	former := &formerAddresses{make(map[ledger.AccountID]types.Address)}
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.exports, former)
	}()
	var position, last uint64 = math.MaxUint64, 0
	err := s.eachTotal(span.To, func() { s.exports[former] = true }, func(key store.TotalKey, total *total) {
		if total.Entries > 0 && key.Start.Add(store.Quarter).After(span.From) {
			position, last = min(position, total.first), max(last, total.last)
		}
	})
	var page []placedEntry
	for err == nil && position <= last {
		page, position, err = s.journal.entries(page[:0], position, last+1)
		if err != nil {
			return err
		}
		err = cmp.Or(ctx.Err(), s.transact(func(t *tx) error { t.complete(page, former); return nil }))
		for i := 0; i < len(page) && err == nil; i++ {
			if span.Contains(page[i].Time) {
				err = visit(&page[i].AccountEntry)
			}
		}
	}
	return err
}

// complete gives entries from the journal their currency, and the addresses that their
// accounts had when the export began.
func (t *tx) complete(page []placedEntry, former *formerAddresses) {
	// Most stores have no account that has moved, and can skip the look-ups.
	moved := len(t.Scan(addressTable, "", "", 1)) > 0
	for i := range page {
		e := &page[i]
		if moved {
			e.Address = t.addressOf(e.id)
			related := ledger.AccountID(e.Related.Address)
			e.Related.Address = cmp.Or(former.byID[related], t.addressOf(related))
		}
		if e.Currency == "" {
			e.Currency = t.currencyOf(e.Address)
		}
		e.Address = cmp.Or(former.byID[e.id], e.Address)
	}
}

func (t *tx) currencyOf(address types.Address) string {
	d := decoder{rest: t.load(address).encoded}
	return d.text()
}

type placedEntry struct {
	journalEntry
	position uint64
}

// entries appends the entries in the chunk of the journal that starts at a position, and
// returns where the next chunk starts. After an error that is the next block.
func (j *journal) entries(page []placedEntry, position, end uint64) (_ []placedEntry, next uint64, err error) {
	err = j.read(func(r *reader) error {
		position = max(position, r.start)
		for stop := min(end, position+entriesChunk); position < stop; {
			record, after, err := r.record(position)
			if err != nil {
				key, _ := r.cursor.Seek(numberKey(position + 1))
				position = max(keyNumber(key), position+1)
				return err
			}
			if kind := uint64(record[0]); isEntry(kind) {
				d := decoder{rest: string(record[1:])}
				page = append(page, placedEntry{d.entry(kind), position})
			}
			position = after
		}
		return nil
	})
	return page, position, err
}
