package verify_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/types"
)

const ann types.Address = "tel:+447700900001"

// filled has 1,501 accounts, and ann has three entries.
func filled(t *testing.T, options bolt.Options) *storetest.Harness {
	dir := t.TempDir()
	h := storetest.New(t, func() (store.Store, error) { return bolt.Open(context.Background(), dir, options) })
	h.Apply(func(tx store.Tx) {
		for i := range 1500 {
			storetest.Credit(tx, types.Address(fmt.Sprint("tel:+3", 1000+i)), 1, storetest.At(0))
		}
		for range 3 {
			storetest.Credit(tx, ann, 5, storetest.At(0))
		}
	})
	return h
}

func run(s store.Store) (verify.Report, error) {
	return verify.Run(context.Background(), s, func(verify.Report) {})
}

func TestASoundStore(t *testing.T) {
	h := filled(t, bolt.Options{})
	h.Apply(func(tx store.Tx) { tx.Post(1, 0, []byte("waiting")) })
	report, err := run(h.Store)
	h.Must(err)
	storetest.Equal(h, "the report", report, verify.Report{Accounts: 1501, Entries: 1503, Messages: 1})
}

func TestRetentionIsNoDamage(t *testing.T) {
	now := storetest.At(0)
	h := filled(t, bolt.Options{Retention: time.Hour, Now: func() time.Time { return now }})
	h.Must(h.Store.(*bolt.Store).Checkpoint())
	now = now.Add(2 * time.Hour)
	h.Apply(func(tx store.Tx) { storetest.Credit(tx, ann, 5, now) })
	report, err := run(h.Store)
	h.Must(err)
	storetest.Equal(h, "the report", report, verify.Report{Accounts: 1501, Entries: 1, Trimmed: 1501})
}

// edited is a store whose history of ann is not what was written.
type edited struct {
	store.Store
	edit func([]ledger.Entry) []ledger.Entry
}

func (e edited) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	entries, err := e.Store.History(ctx, q)
	if q.Address == ann {
		entries = e.edit(entries)
	}
	return entries, err
}

func TestWhatDoesNotAddUpIsNamed(t *testing.T) {
	h := filled(t, bolt.Options{})
	for want, edit := range map[string]func([]ledger.Entry) []ledger.Entry{
		"entry 2 is missing":       func(e []ledger.Entry) []ledger.Entry { return append(e[:1], e[2]) },
		"entry 1 is missing":       func(e []ledger.Entry) []ledger.Entry { return e[1:] },
		"entry 3 leaves":           func(e []ledger.Entry) []ledger.Entry { e[2].After.Amount++; return e },
		"entry 1 leaves":           func(e []ledger.Entry) []ledger.Entry { e[1].Amount++; return e },
		"the balance main differs": func(e []ledger.Entry) []ledger.Entry { e[0].Amount++; return e },
	} {
		if _, err := run(edited{h.Store, edit}); err == nil || !strings.HasPrefix(err.Error(), "account +447700900001: "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// miscounted is a store whose totals are not those that were kept.
type miscounted struct {
	store.Store
	edit func(store.Totals)
}

func (m miscounted) Totals(ctx context.Context, span store.Span) (store.Totals, error) {
	totals, err := m.Store.Totals(ctx, span)
	m.edit(totals)
	return totals, err
}

func TestTotalsMustAgree(t *testing.T) {
	h := filled(t, bolt.Options{})
	key := store.TotalKeyOf("EUR", &ledger.Entry{Time: storetest.At(0), Kind: types.KindCredit})
	for want, edit := range map[string]func(store.Totals){
		"is EUR 0.1516 in 1504 entries, but the history has 0.1515 in 1503": func(t store.Totals) { t.At(key).Count(1) },
		"the balances in EUR differ from the sum of the totals by 0.1515":   func(t store.Totals) { clear(t) },
	} {
		if _, err := run(miscounted{h.Store, edit}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMoneyThatAppearsOrVanishesIsNamed(t *testing.T) {
	for want, e := range map[string]ledger.Entry{
		"the two ends of the transfers in EUR differ by -0.0001":   {Kind: types.KindTransferOut, Amount: -1},
		"the holds differ from the sum of their history by 0.0001": {Kind: types.KindRelease, Amount: 1},
		"entry 4 holds 0.0001 more than has been freed":            {Kind: types.KindExtend, Amount: -1},
	} {
		h := filled(t, bolt.Options{})
		h.Apply(func(tx store.Tx) { storetest.Record(tx, ann, e) })
		if _, err := run(h.Store); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
