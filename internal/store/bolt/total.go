package bolt

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// totalPrefix starts the keys of the store's own table of totals. The rest of a key is the
// number of the quarter hour since the zero time as 8 hex digits, the currency, a space and
// the kind. Totals follow from the entry records, so a commit writes nothing for them.
const totalPrefix = "bolt.totals\x00"

// A total is stored with the positions of its first and last entry. The last shows replay
// what is counted already, and both show an export which part of the journal to read.
type total struct {
	store.Total
	first, last uint64
}

func (t *total) count(amount types.Amount, position uint64) {
	if position <= t.last {
		return
	}
	if t.first == 0 {
		t.first = position
	}
	t.last = position
	t.Count(amount)
}

func (t *total) encode() []byte {
	return encoder(nil).uint(t.first).uint(t.last).uint(uint64(t.Entries)).text(t.Sum().String())
}

func (t *tx) decodeTotal(value []byte) *total {
	d := decoder{rest: string(value)}
	decoded := &total{first: d.uint(), last: d.uint()}
	entries := d.uint()
	sum, err := decimal.NewFromString(d.text())
	if err != nil {
		t.Fail(damaged("a total cannot be read: %v", err))
	}
	decoded.Add(int64(entries), sum)
	return decoded
}

const quarterDigits = 8

func totalRowKey(key store.TotalKey) string {
	quarter := (key.Start.UnixMilli() - epochMilli) / store.Quarter.Milliseconds()
	return fmt.Sprintf("%s%0*x%s %s", totalPrefix, quarterDigits, quarter, key.Currency, key.Kind)
}

func parseTotalKey(rowKey string) store.TotalKey {
	rest := rowKey[len(totalPrefix):]
	quarter, _ := strconv.ParseInt(rest[:quarterDigits], 16, 64) // the key's checksum has passed
	currency, kind, _ := strings.Cut(rest[quarterDigits:], " ")
	start := time.UnixMilli(quarter*store.Quarter.Milliseconds() + epochMilli).UTC()
	return store.TotalKey{Start: start, Currency: currency, Kind: types.Kind(kind)}
}

// totalCache has the totals that have changed since they were last saved to the live layer.
type totalCache struct {
	changed map[store.TotalKey]*total
	// latest is the total that was used last, which spares most entries the map.
	latest    *total
	latestKey store.TotalKey
}

// count adds the entry at a position to its total.
func (t *tx) count(currency string, e *ledger.Entry, position uint64) {
	c := &t.totals
	if key := store.TotalKeyOf(currency, e); c.latest == nil || key != c.latestKey {
		c.latest, c.latestKey = t.changingTotal(key), key
	}
	c.latest.count(e.Amount, position)
}

func (t *tx) changingTotal(key store.TotalKey) *total {
	if found := t.totals.changed[key]; found != nil {
		return found
	}
	found := new(total)
	if value := t.row(totalRowKey(key)); value != nil {
		found = t.decodeTotal(value)
	}
	if t.totals.changed == nil {
		t.totals.changed = make(map[store.TotalKey]*total)
	}
	t.totals.changed[key] = found
	return found
}

func (s *Store) saveTotals() {
	for key, total := range s.totals.changed {
		s.live.rows.Set(totalRowKey(key), total.encode())
	}
	s.totals = totalCache{}
}

// eachTotal visits the totals that start before a time, or all if that is zero, as they are
// when it calls locked. It reads them without the store's lock, so that the writer does not
// wait for years of them.
func (s *Store) eachTotal(before time.Time, locked func(), visit func(store.TotalKey, *total)) error {
	var overlay index
	snapshot := &tx{Store: s}
	defer snapshot.release()
	err := s.transact(func(*tx) error {
		s.saveTotals()
		for _, l := range [...]*layer{s.frozen, s.live} {
			l.rows.Ascend(totalPrefix, func(key string, value []byte) bool {
				overlay.Set(key, value)
				return strings.HasPrefix(key, totalPrefix)
			})
		}
		snapshot.bucket(rowsBucket) // which begins its read of the state file
		locked()
		return nil
	})
	if err != nil {
		return err
	}
	return guard(func() error {
		for rowKey, value := range snapshot.merged(rowsBucket, totalPrefix, "", &overlay) {
			key := parseTotalKey(rowKey)
			if !before.IsZero() && !key.Start.Before(before) {
				break
			}
			visit(key, snapshot.decodeTotal(value))
		}
		return snapshot.err
	})
}

// Totals implements [store.Store].
func (s *Store) Totals(_ context.Context, span store.Span) (store.Totals, error) {
	totals := make(store.Totals)
	return totals, s.eachTotal(span.To, func() {}, func(key store.TotalKey, total *total) {
		if key.Start.Before(span.From) {
			key.Start = time.Time{}
		}
		totals.At(key).Add(total.Entries, total.Sum())
	})
}
