package bolt

import (
	"fmt"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// upgrade brings a store that has been replayed from format 1 to format 2. Every record
// and value of format 1 is valid in format 2, so only the totals are missing.
//
// A crash can interrupt any step. The state file's version comes first, and stops older
// programs. The journal's comes last, and until then the next start repeats the work.
func (s *Store) upgrade() error {
	err := s.journal.db.View(func(t *bbolt.Tx) (err error) {
		s.version, err = metaNumber(t, versionKey)
		return err
	})
	if err != nil || s.version == FormatVersion {
		return err
	}
	if s.options.Inspect {
		return s.recountTotals()
	}
	s.options.Log.Info("upgrading the store, which reads all its history once", "from", s.version, "to", FormatVersion)
	start := time.Now()
	for _, step := range []func() error{
		func() error { return raiseVersion(s.state) },
		s.recountTotals,
		func() error { return s.commit(true) },
		func() error { return raiseVersion(s.journal.db) },
	} {
		if err := step(); err != nil {
			return fmt.Errorf("upgrading to format %d: %w", FormatVersion, err)
		}
	}
	s.version = FormatVersion
	s.options.Log.Info("upgraded the store", "took", time.Since(start))
	return nil
}

func raiseVersion(db *bbolt.DB) error {
	return setMeta(db, map[string]uint64{versionKey: FormatVersion})
}

// recountTotals counts the entries of format 1. Unless the store is only inspected, it adds
// the totals to the journal as rows, because replay does not count those entries.
func (s *Store) recountTotals() error {
	t := &tx{Store: s}
	defer t.release()
	totals := make(map[store.TotalKey]*total)
	// uncounted is, for each currency, the balances less the entries that are left.
	uncounted := make(store.Totals)
	opening := func(currency string) *store.Total {
		return uncounted.At(store.TotalKey{Currency: currency, Kind: types.KindOpening})
	}
	var page []placedEntry
	for position := uint64(firstPosition); position < s.journal.end && t.err == nil; {
		from := position
		var err error
		page, position, err = s.journal.entries(page[:0], from, s.journal.end)
		if err != nil && position == from {
			return err
		}
		if err != nil {
			s.options.Log.Warn("reports will count some history as an opening balance", "error", err)
		}
		for i := range page {
			e := &page[i]
			key := store.TotalKeyOf(t.currencyOf(e.Address), &e.Entry)
			if totals[key] == nil {
				totals[key] = new(total)
			}
			totals[key].count(e.Amount, e.position)
			opening(key.Currency).Count(-e.Amount)
		}
	}
	t.eachAccount(func(a *ledger.Account) {
		for _, b := range a.Balances {
			opening(a.Currency).Count(b.Amount)
		}
	})
	for key, rest := range uncounted {
		if sum := rest.Sum(); !sum.IsZero() {
			totals[key] = new(total)
			totals[key].Add(0, sum)
		}
	}
	for key, total := range totals {
		if s.options.Inspect {
			t.live.rows.Set(totalRowKey(key), total.encode())
		} else {
			t.Put(rowID(totalRowKey(key)), total.encode())
		}
	}
	return t.err
}
