package storetest

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Record adds an entry to a main balance. It fills in Number and After.
func Record(tx store.Tx, address types.Address, e ledger.Entry) ledger.Entry {
	a, _ := tx.Account(address)
	e.Number = a.Entries + 1
	e.After = a.Balance(types.MainBalance)
	e.After.Amount += e.Amount
	tx.Record(&a, &e)
	return e
}

func testHolds(h *Harness) {
	cause := ledger.Cause{Application: "shop", Reference: "é\x00\"", Text: "t", Actor: "eve\x00"}
	var want []ledger.Entry
	h.Apply(func(tx store.Tx) {
		want = []ledger.Entry{
			Credit(tx, ann, 100, At(0)),
			Record(tx, ann, ledger.Entry{Kind: types.KindHold, Time: At(1), Amount: -10, Deadline: At(50), Cause: cause}),
			Record(tx, ann, ledger.Entry{Kind: types.KindHold, Time: At(1), Amount: -20, Deadline: At(30)}),
			Record(tx, ann, ledger.Entry{Kind: types.KindExpiry, Time: At(2), Amount: -70}),
			Record(tx, ann, ledger.Entry{Kind: types.KindExtend, Time: At(3), Amount: 3, Deadline: At(40), Related: ledger.Link{Number: 2}}),
			Record(tx, ann, ledger.Entry{Kind: types.KindRefund, Time: At(4), Amount: 1, ExpiryMoved: true}),
			Record(tx, ann, ledger.Entry{Kind: types.KindLapse, Time: At(30), Amount: 20, Related: ledger.Link{Number: 3}}),
		}
	})
	h.Durably(func() {
		Equal(h, "the history", h.History(store.HistoryQuery{Address: ann, Through: 9, Limit: 9}), want)
		h.Apply(func(tx store.Tx) {
			a, _ := tx.Account(ann)
			Equal(h, "the holds", a.Holds, []ledger.Hold{
				{Number: 2, Type: types.MainBalance, Amount: 7, Expired: 7, Deadline: At(40), Application: "shop", Reference: cause.Reference},
			})
			Equal(h, "the latest refund", a.LastRefund, 6)
			Equal(h, "due before the deadline", len(tx.Due(At(39), 9)), 0)
			Equal(h, "due at the deadline", tx.Due(At(40), 9), []types.Address{ann})
		})
	})
}

func testEntry(h *Harness) {
	var all []ledger.Entry
	check := func(tx store.Tx) {
		for _, want := range all {
			got, _ := tx.Entry(ann, want.Number)
			Equal(h, "the entry", got, want)
		}
		for _, link := range []ledger.Link{{Address: ann}, {Address: ann, Number: uint64(len(all) + 1)}, {Address: bob, Number: 1}} {
			_, found := tx.Entry(link.Address, link.Number)
			Equal(h, fmt.Sprint(link, " is found"), found, false)
		}
	}
	for batch := range 2 {
		h.Apply(func(tx store.Tx) {
			all = all[:40*batch]
			for i := range 40 {
				all = append(all, Credit(tx, ann, types.Amount(i+1), At(batch)))
			}
			check(tx)
		})
	}
	h.Durably(func() { h.Apply(check) })
}

// Key returns the nth of many reference keys, in no order.
func Key(n int) (key store.ReferenceKey) {
	sum := sha256.Sum256(fmt.Append(nil, n))
	return store.ReferenceKey(sum[:len(key)])
}

func testReferences(h *Harness) {
	second := At(60).Truncate(time.Second)
	want := []store.Reference{
		{Content: "\x00\xff", Address: ann, Entry: 1, Until: second},
		{Content: "other", Address: cy, Entry: 1 << 40, Ending: 7, Until: second},
	}
	check := func(tx store.Tx) {
		for i := range want {
			got, _ := tx.Reference(Key(i))
			Equal(h, "the reference", got, want[i])
		}
		_, found := tx.Reference(Key(9))
		Equal(h, "an unknown reference is found", found, false)
	}
	locks := store.LockSet{Accounts: []types.Address{ann, cy}, References: []store.ReferenceKey{Key(0), Key(1)}}
	h.Must(h.Try(locks, func(tx store.Tx) {
		Credit(tx, ann, 1, At(0))
		Credit(tx, cy, 1, At(0))
		tx.PutReference(Key(0), store.Reference{Content: want[0].Content, Address: ann, Entry: 1, Until: second.Add(-999 * time.Millisecond)})
		tx.PutReference(Key(1), want[1])
		check(tx)
	}))
	h.Durably(func() { h.Apply(check) })
	want[0].Ending = 2
	h.Must(h.Try(locks, func(tx store.Tx) { tx.PutReference(Key(0), want[0]) }))
	h.Durably(func() { h.Must(h.Try(store.LockSet{}, check)) })
}

func testReclaim(h *Harness) {
	const count = 5000
	until := func(n int) time.Time { return At(0).Truncate(time.Hour).Add(time.Duration(1+n%2) * time.Hour) }
	var locks store.LockSet
	for n := range count {
		locks.References = append(locks.References, Key(n))
	}
	h.Apply(func(tx store.Tx) { Credit(tx, ann, 1, At(0)) })
	h.Must(h.Try(locks, func(tx store.Tx) {
		for n := range count {
			tx.PutReference(Key(n), store.Reference{Address: ann, Until: until(n)})
		}
	}))
	h.Close()
	h.Open()
	h.Checkpoint()
	// One that has lapsed is used again, and must stay.
	h.Apply(func(tx store.Tx) { tx.PutReference(Key(0), store.Reference{Address: ann, Until: until(1)}) })
	left := func(now time.Time) (left int) {
		for more := true; more; {
			h.Apply(func(tx store.Tx) { more = tx.ReclaimReferences(now) })
		}
		h.Checkpoint()
		h.Must(h.Try(locks, func(tx store.Tx) {
			left = len(slices.DeleteFunc(slices.Clone(locks.References), func(key store.ReferenceKey) bool {
				_, found := tx.Reference(key)
				return !found
			}))
		}))
		return left
	}
	Equal(h, "left before any has lapsed", left(until(0).Add(-time.Millisecond)), count)
	Equal(h, "left when half have", left(until(0)), count/2+1)
	Equal(h, "left when all have", left(until(1)), 0)
}

func testMove(h *Harness) {
	reference := store.Reference{Address: ann, Entry: 2, Until: At(0).Truncate(time.Hour)}
	var credit, sent, received, again ledger.Entry
	h.Apply(func(tx store.Tx) {
		credit = Credit(tx, ann, 9, At(0))
		Credit(tx, cy, 1, At(0))
		sent = Record(tx, ann, ledger.Entry{Kind: types.KindHold, Time: At(1), Amount: -2, Deadline: At(9)})
		received = Record(tx, cy, ledger.Entry{Kind: types.KindTransferIn, Time: At(1), Amount: 2, Related: ledger.Link{Address: ann, Number: 2}})
		tx.PutReference(Key(0), reference)
	})
	h.Apply(func(tx store.Tx) {
		a, _ := tx.Account(ann)
		tx.Move(&a, bob)
		Equal(h, "addresses after a move", tx.Addresses("", 9), []types.Address{cy, bob})
	})
	h.Durably(func() {
		h.Apply(func(tx store.Tx) { Equal(h, "addresses after a move", tx.Addresses("", 9), []types.Address{cy, bob}) })
	})
	h.Must(h.Try(store.LockSet{Accounts: []types.Address{ann}, References: []store.ReferenceKey{Key(1)}}, func(tx store.Tx) {
		again = Credit(tx, ann, 5, At(2))
		tx.PutReference(Key(1), reference)
	}))
	received.Related.Address = bob
	h.Durably(func() {
		Equal(h, "the history that moved", h.History(store.HistoryQuery{Address: bob, Through: 9, To: At(5), Limit: 9}), []ledger.Entry{credit, sent})
		Equal(h, "the same by ID", h.History(store.HistoryQuery{Address: ann, ID: ledger.AccountID(ann), Through: 9, Limit: 9}), []ledger.Entry{credit, sent})
		Equal(h, "the new owner's", h.History(store.HistoryQuery{Address: ann, Through: 9, Limit: 9}), []ledger.Entry{again})
		Equal(h, "the other end", h.History(store.HistoryQuery{Address: cy, Through: 9, Limit: 1}), []ledger.Entry{received})
		Equal(h, "all entries", h.Entries(store.Span{From: At(1)}), []string{
			"sip:Cy@example.com 2 EUR 0.0002 tel:+447700900002", "tel:+447700900001 1 EUR 0.0005 ", "tel:+447700900002 2 EUR -0.0002 ",
		})
		h.Apply(func(tx store.Tx) {
			moved, _ := tx.Account(bob)
			opened, _ := tx.Account(ann)
			Equal(h, "the ID that moved", moved.ID(), ledger.AccountID(ann))
			Equal(h, "the new owner has that ID", opened.ID() == moved.ID(), false)
			Equal(h, "located", tx.Locate([]ledger.AccountID{moved.ID(), opened.ID(), "", ledger.AccountID(cy)}), []types.Address{bob, ann, "", cy})
			Equal(h, "due", tx.Due(At(9), 9), []types.Address{bob})
			old, _ := tx.Reference(Key(0))
			later, _ := tx.Reference(Key(1))
			Equal(h, "the references' accounts", []types.Address{old.Address, later.Address}, []types.Address{bob, ann})
			e, _ := tx.Entry(cy, 2)
			Equal(h, "the link", e, received)
		})
	})
}

func testTotals(h *Harness) {
	quarter := func(n int) time.Time { return At(0).Truncate(time.Hour).Add(time.Duration(n) * store.Quarter) }
	h.Apply(func(tx store.Tx) {
		for i := range 12 { // more than 64 bits in all
			Credit(tx, types.Address(fmt.Sprint("tel:+", i+1)), types.MaxAmount, quarter(0))
		}
		Credit(tx, ann, 5, quarter(1).Add(-time.Millisecond))
		Credit(tx, ann, 7, quarter(1))
	})
	h.Close()
	h.Open()
	h.Apply(func(tx store.Tx) {
		Credit(tx, ann, 1, quarter(1))
		Record(tx, ann, ledger.Entry{Kind: types.KindDebit, Time: quarter(2), Amount: -3})
	})
	h.Durably(func() {
		Equal(h, "all totals", h.Totals(store.Span{}), []string{
			"2027 00:00 EUR credit 13 1199999999999999.9993", "2027 00:15 EUR credit 2 0.0008", "2027 00:30 EUR debit 1 -0.0003",
		})
		Equal(h, "from a time", h.Totals(store.Span{From: quarter(2)}), []string{"0001 00:00 EUR credit 15 1200000000000000.0001", "2027 00:30 EUR debit 1 -0.0003"})
		Equal(h, "up to a time", len(h.Totals(store.Span{To: quarter(2)})), 2)
		Equal(h, "the entries of a span", h.Entries(store.Span{From: quarter(1).Add(-time.Millisecond), To: quarter(2)}), []string{
			"tel:+447700900001 1 EUR 0.0005 ", "tel:+447700900001 2 EUR 0.0007 ", "tel:+447700900001 3 EUR 0.0001 ",
		})
	})
}

// What changes while entries are being read is not among them.
func testEntriesOfOneMoment(h *Harness) {
	const count = 3000
	h.Apply(func(tx store.Tx) {
		for range count {
			Credit(tx, ann, 1, At(0))
		}
	})
	var seen uint64
	h.Must(h.Store.Entries(context.Background(), store.Span{}, func(e *store.AccountEntry) error {
		seen++
		if seen == 1 {
			h.Apply(func(tx store.Tx) {
				Credit(tx, ann, 1, At(0))
				a, _ := tx.Account(ann)
				tx.Move(&a, bob)
			})
		}
		if e.Address != ann || e.Number != seen {
			return fmt.Errorf("entry %d is number %d of %s", seen, e.Number, e.Address)
		}
		return nil
	}))
	Equal(h, "entries", seen, count)
}
