package storetest

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const ann, bob, cy types.Address = "tel:+447700900001", "tel:+447700900002", "sip:Cy@example.com"

// Run tests the contract. fresh is called for each case.
func Run(t *testing.T, fresh func(*testing.T) Opener) {
	for name, test := range map[string]func(*Harness){
		"accounts": testAccounts, "addresses": testAddresses, "history": testHistory, "due": testDue,
		"mailboxes": testMailboxes, "rows": testRows, "catalog": testCatalog, "failure": testFailure,
		"declared": testDeclared, "undeclared": testUndeclared, "long mailbox": testLongMailbox, "odd text": testOddText,
		"long keys": testLongKeys, "holds": testHolds, "one entry": testEntry, "references": testReferences, "reclaiming": testReclaim,
		"moves": testMove, "totals": testTotals, "entries of one moment": testEntriesOfOneMoment,
	} {
		t.Run(name, func(t *testing.T) { test(New(t, fresh(t))) })
	}
}

func testAccounts(h *Harness) {
	entry := ledger.Entry{
		Number: 1, Time: At(0), Kind: types.KindOpening, Amount: types.MaxAmount,
		After: ledger.Balance{Type: "Voice", Amount: types.MaxAmount, Expires: At(9)},
		Cause: ledger.Cause{Application: "shop", Reference: "r'1", Text: "é\x00\n<"},
	}
	var want ledger.Account
	h.Apply(func(tx store.Tx) {
		want = ledger.NewAccount(ann, "EUR")
		tx.PutAccount(&want)
		tx.Record(&want, &entry)
		disable, _ := want.SetDisabled(true, At(1))
		tx.Record(&want, &disable)
	})
	h.Apply(func(tx store.Tx) {
		want, _ = tx.Account(ann)
		want.Low, want.PIN = new(types.Amount(0)), "hash"
		tx.PutAccount(&want)
		scribbled, _ := tx.Account(ann)
		scribbled.Balances[0].Amount = 7
	})
	Equal(h, "the account", want, ledger.Account{
		Address: ann, Currency: "EUR", Disabled: true, Low: new(types.Amount(0)), PIN: "hash", Entries: 2, Updated: At(1),
		Balances: []ledger.Balance{{Type: types.MainBalance}, entry.After},
	})
	h.Durably(func() {
		h.Apply(func(tx store.Tx) {
			got, _ := tx.Account(ann)
			Equal(h, "the account", got, want)
			_, found := tx.Account(bob)
			Equal(h, "an unknown account is found", found, false)
		})
		Equal(h, "the entry", h.History(store.HistoryQuery{Address: ann, Through: 1, Limit: 9}), []ledger.Entry{entry})
	})
}

func testAddresses(h *Harness) {
	h.Apply(func(tx store.Tx) { Credit(tx, bob, 1, At(0)) })
	h.Close()
	h.Open()
	h.Apply(func(tx store.Tx) {
		Credit(tx, ann, 1, At(0))
		Credit(tx, cy, 1, At(0))
		Equal(h, "within the batch", tx.Addresses("", 9), []types.Address{cy, ann, bob})
	})
	h.Durably(func() {
		h.Apply(func(tx store.Tx) {
			Equal(h, "first page", tx.Addresses("", 2), []types.Address{cy, ann})
			Equal(h, "second page", tx.Addresses(ann, 2), []types.Address{bob})
		})
	})
}

func testHistory(h *Harness) {
	const entries = 2100 // enough for three levels of any skip list
	var all []ledger.Entry
	h.Apply(func(tx store.Tx) {
		all = nil
		for i := range entries {
			all = append(all, Credit(tx, ann, types.Amount(i+1), At(i/3)))
			Credit(tx, bob, 1, At(i))
		}
	})
	random := rand.New(rand.NewPCG(1, 1))
	h.Durably(func() {
		for range 100 {
			q := store.HistoryQuery{
				Address: ann, Through: 1 + random.Uint64N(entries), Limit: 1 + random.IntN(100),
				From: At(random.IntN(700) - 300), To: At(random.IntN(800) - 20),
			}
			if random.IntN(4) == 0 {
				q.From, q.To = time.Time{}, time.Time{}
			}
			want := slices.DeleteFunc(slices.Clone(all[:q.Through]), func(e ledger.Entry) bool {
				return e.Time.Before(q.From) || !q.To.IsZero() && e.Time.After(q.To)
			})
			if got := h.History(q); !slices.Equal(got, want[max(0, len(want)-q.Limit):]) {
				h.Fatalf("%+v gave %d entries: %+v", q, len(got), got)
			}
		}
		Equal(h, "entries of an unknown account", len(h.History(store.HistoryQuery{Address: cy, Through: 9, Limit: 9})), 0)
	})
}

func testDue(h *Harness) {
	expire := func(address types.Address, at time.Time) {
		h.Apply(func(tx store.Tx) {
			Credit(tx, address, 1, At(0))
			a, _ := tx.Account(address)
			tx.Record(&a, new(a.Change(types.MainBalance, at, At(0))))
		})
	}
	check := func(now time.Time, limit int, want ...types.Address) {
		h.Helper()
		h.Apply(func(tx store.Tx) {
			if got := tx.Due(now, limit); !slices.Equal(got, want) {
				h.Errorf("due at %v: %v, want %v", now, got, want)
			}
		})
	}
	check(At(99), 9)
	expire(ann, At(20))
	expire(bob, At(30))
	check(At(20).Add(-time.Millisecond), 9)
	check(At(20), 9, ann)
	expire(bob, At(10))
	expire(cy, At(5))
	expire(cy, time.Time{})
	h.Durably(func() {
		check(At(99), 9, bob, ann)
		check(At(99), 1, bob)
	})
}

func testMailboxes(h *Harness) {
	posted := h.Apply(func(tx store.Tx) {
		tx.Post(1, 7, []byte("a"))
		tx.Post(2, 0, []byte("x"))
		tx.Post(1, 0, []byte("b"))
		Equal(h, "state after a post", tx.Post(1, 0, []byte("c")), store.Mailbox{ID: 1, Posted: 3, LastCall: 7})
		tx.DropMailbox(2)
	})
	Equal(h, "posted", posted, []store.Mailbox{{ID: 1, Posted: 3, LastCall: 7}})
	Equal(h, "a part", h.Messages(1, 1, 2), map[uint64]string{2: "b"})
	h.Apply(func(tx store.Tx) {
		tx.Acknowledge(1, 1)
		tx.Acknowledge(1, 0)
		tx.Post(3, 9, []byte("y"))
		tx.Acknowledge(3, 99)
	})
	h.Durably(func() {
		Equal(h, "waiting", h.Messages(1, 0, 3), map[uint64]string{2: "b", 3: "c"})
		Equal(h, "dropped", h.Messages(2, 0, 1), map[uint64]string{})
		h.Apply(func(tx store.Tx) {
			Equal(h, "backlog", tx.Backlog(), []store.Mailbox{{ID: 1, Posted: 3, Acknowledged: 1, LastCall: 7}})
			Equal(h, "dropped", tx.Mailbox(2), store.Mailbox{ID: 2})
			Equal(h, "emptied", tx.Mailbox(3), store.Mailbox{ID: 3, Posted: 1, Acknowledged: 1, LastCall: 9})
		})
	})
}

func testRows(h *Harness) {
	const table, other store.Table[int] = "numbers", "numbers2"
	scan := func(tx store.Tx, prefix, after string, limit int) (keys []string) {
		for key := range table.Scan(tx, prefix, after, limit) {
			keys = append(keys, key)
		}
		return keys
	}
	h.Apply(func(tx store.Tx) {
		for i, key := range []string{"a/1", "a/2", "a/4", "a_", "B"} {
			table.Put(tx, key, i)
		}
		other.Put(tx, "a/0", 0)
	})
	h.Close()
	h.Open()
	check := func(tx store.Tx) {
		Equal(h, "all", scan(tx, "", "", 9), []string{"B", "a/1", "a/3", "a/4", "a_"})
		Equal(h, "a page", scan(tx, "a/", "a/1", 1), []string{"a/3"})
		Equal(h, "a prefix is no pattern", scan(tx, "a_", "", 9), []string{"a_"})
		value, _ := table.Get(tx, "a/4")
		Equal(h, "replaced", value, 40)
		_, found := table.Get(tx, "a/2")
		Equal(h, "a deleted row is found", found, false)
	}
	h.Apply(func(tx store.Tx) {
		table.Delete(tx, "a/2")
		table.Put(tx, "a/3", 30)
		table.Put(tx, "a/4", 40)
		check(tx)
	})
	h.Durably(func() { h.Apply(check) })
}

func testCatalog(h *Harness) {
	const mirrored, plain store.Table[int] = store.CatalogPrefix + "numbers", "numbers"
	want := map[store.RowID]string{mirrored.Row("b"): "2"}
	h.Apply(func(tx store.Tx) {
		mirrored.Put(tx, "a", 1)
		mirrored.Put(tx, "b", 2)
		mirrored.Delete(tx, "a")
		plain.Put(tx, "c", 3)
		Equal(h, "within the command", h.Catalog(), want)
	})
	h.Durably(func() { Equal(h, "the catalog", h.Catalog(), want) })
}

func testFailure(h *Harness) {
	problem := errors.New("a broken invariant")
	_, err := h.Store.Apply(context.Background(), []store.Command{
		Command(func(tx store.Tx) { Credit(tx, ann, 1, At(0)) }),
		Command(func(tx store.Tx) { tx.Fail(problem) }),
	})
	if !errors.Is(err, problem) {
		h.Errorf("Apply returned %v", err)
	}
	h.Close()
	h.Open()
	h.Apply(func(tx store.Tx) { Equal(h, "accounts after a failed batch", len(tx.Addresses("", 9)), 0) })
}
