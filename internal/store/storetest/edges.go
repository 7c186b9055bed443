package storetest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const counters store.Table[int] = "counters"

func testDeclared(h *Harness) {
	step := Step(ann, 1, counters.Row("n"))
	for range 2 {
		_, err := h.Store.Apply(context.Background(), []store.Command{step, step})
		h.Must(err)
	}
	h.Durably(func() {
		Equal(h, "steps", h.Steps(ann, 1, counters.Row("n")), [3]int{4, 4, 4})
		h.Must(h.Try(store.LockSet{}, func(tx store.Tx) {
			a, _ := tx.Account(ann)
			Equal(h, "an undeclared read", a.Entries, 4)
			Equal(h, "an undeclared row", string(tx.Get(counters.Row("n"))), "4")
			Equal(h, "backlog", tx.Backlog(), []store.Mailbox{{ID: 1, Posted: 4}})
		}))
	})
}

// A command that writes what it has not declared is slow, but takes effect once.
func testUndeclared(h *Harness) {
	row := store.RowID{Table: store.CatalogPrefix + "counters", Key: "n"}
	h.Must(h.Try(store.LockSet{}, Step(ann, 1, row).Command))
	h.Durably(func() {
		Equal(h, "steps", h.Steps(ann, 1, row), [3]int{1, 1, 1})
		Equal(h, "the catalog", h.Catalog(), map[store.RowID]string{row: "1"})
	})
}

func testLongMailbox(h *Harness) {
	const posts, acknowledged = 6000, 300
	body := func(seq uint64) string { return fmt.Sprint(seq, strings.Repeat("\x00\xff", int(seq%97))) }
	for range 2 {
		h.Apply(func(tx store.Tx) {
			for i := range posts / 2 {
				tx.Post(1, math.MaxUint64, []byte(body(tx.Mailbox(1).Posted+1)))
				if i == posts/3 {
					Equal(h, "mailboxes that hold messages", len(tx.Backlog()), 1)
				}
			}
		})
	}
	h.Apply(func(tx store.Tx) { tx.Acknowledge(1, acknowledged) })
	h.Durably(func() {
		for _, span := range [][2]uint64{{0, posts}, {acknowledged, acknowledged + 1}, {2999, 3001}, {posts, posts}} {
			want := map[uint64]string{}
			for seq := max(span[0], acknowledged) + 1; seq <= span[1]; seq++ {
				want[seq] = body(seq)
			}
			Equal(h, fmt.Sprint("messages ", span), h.Messages(1, span[0], span[1]), want)
		}
		h.Apply(func(tx store.Tx) { Equal(h, "the last call", tx.Mailbox(1).LastCall, math.MaxUint64) })
	})
}

func testOddText(h *Harness) {
	keys := []string{"", `"{,}\`, "%", "a", "a\U0010FFFF", "a\U0010FFFFz", "b", "␛", "␛00", "␜", "\uD7FF", "\uE000", strings.Repeat("é", store.MaxKey/2)}
	slices.Sort(keys)
	cause := ledger.Cause{Application: "NULL", Reference: "␛00\x00␛", Text: "\xff\xe2\x90 \\x00"}
	h.Apply(func(tx store.Tx) {
		for _, key := range keys {
			store.Table[string]("texts").Put(tx, key, "\x00"+key)
		}
		a := ledger.NewAccount(ann, "EUR")
		tx.PutAccount(&a)
		e := a.Change(types.MainBalance, At(9), At(0))
		e.Cause = cause
		tx.Record(&a, &e)
	})
	h.Durably(func() {
		Equal(h, "the cause", h.History(store.HistoryQuery{Address: ann, Through: 1, Limit: 1})[0].Cause, cause)
		h.Apply(func(tx store.Tx) {
			for _, prefix := range keys {
				var got []string
				for key, value := range store.Table[string]("texts").Scan(tx, prefix, "", 99) {
					got = append(got, key)
					Equal(h, "a value", value, "\x00"+key)
				}
				Equal(h, "keys from "+prefix, got, slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !strings.HasPrefix(key, prefix) }))
			}
			// The start of a listing is user input, so any bytes must be accepted.
			Equal(h, "addresses", tx.Addresses("\x00\xff", 9), []types.Address{ann})
		})
	})
}

// A reference code may be as long as the limit on text, which is a setting.
func testLongKeys(h *Harness) {
	const table store.Expiring[int] = "references"
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for text.Len() < 65_535 {
		fmt.Fprintf(&text, "␛%c", 0x4e00+random.IntN(0x5000)) // it grows when escaped, and does not compress
	}
	keys := []string{text.String()[:store.MaxKey/6*6], text.String()[:3000], text.String() + "a", text.String() + "b"}
	h.Apply(func(tx store.Tx) {
		for i, key := range keys {
			table.Put(tx, key, i+1, At(1))
		}
	})
	h.Durably(func() {
		h.Apply(func(tx store.Tx) {
			for i, key := range keys {
				value, _ := table.Get(tx, key, At(0))
				Equal(h, "a value", value, i+1)
			}
		})
	})
	h.Apply(func(tx store.Tx) {
		for _, deadline := range store.Lapsed(tx, At(2), 9) {
			store.Discard(tx, deadline, At(2))
		}
		Equal(h, "what is left", len(tx.Scan(string(table), "", "", 9))+len(store.Lapsed(tx, At(2), 9)), 0)
	})
}
