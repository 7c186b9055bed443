//go:build interop

package postgres_test

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/types"
)

// many is more than an import or a trim takes at a time.
const many = 5100

func fill(tx store.Tx) {
	for i := range many {
		storetest.Credit(tx, ann, 1, storetest.At(i/2))
		storetest.Credit(tx, types.Address(fmt.Sprint("tel:+4477008", 10000+i)), 2, storetest.At(many))
		store.Table[int]("plain").Put(tx, fmt.Sprint(i), i)
		tx.Post(1, uint64(i), fmt.Append(nil, i))
	}
	a, _ := tx.Account(ann)
	a.PIN, a.Low = "hash", new(types.Amount(5))
	tx.PutAccount(&a)
	tx.Record(&a, new(a.Change("Voice", storetest.At(many), storetest.At(many))))
	// The last account moves, and its address gets a new owner.
	const last, moved types.Address = "tel:+447700815099", "tel:+447700815100"
	storetest.Record(tx, last, ledger.Entry{Kind: types.KindHold, Time: storetest.At(many), Amount: -1, Deadline: storetest.At(many)})
	tx.PutReference(storetest.Key(0), store.Reference{Address: last, Entry: 2, Until: storetest.At(0)})
	storetest.Record(tx, ann, ledger.Entry{Kind: types.KindTransferIn, Time: storetest.At(many), Related: ledger.Link{Address: last, Number: 2}})
	a, _ = tx.Account(last)
	tx.Move(&a, moved)
	storetest.Credit(tx, last, 3, storetest.At(many))
	tx.PutReference(storetest.Key(1), store.Reference{Content: "\x00", Address: last, Entry: 1, Until: storetest.At(0)})
	routes.Put(tx, "to", 1)
	tx.Acknowledge(1, 7)
	tx.Post(2, 9, []byte("gone"))
	tx.Acknowledge(2, 1)
}

// contents are all that fill has written.
type contents struct {
	Accounts        []ledger.Account
	History         []ledger.Entry
	Due             []types.Address
	Rows            []store.Row
	Catalog         map[store.RowID]string
	Mailboxes       [2]store.Mailbox
	Messages        map[uint64]string
	References      [2]store.Reference
	Entries, Totals []string
}

func contentsOf(h *storetest.Harness) (c contents) {
	var f store.LockSet
	h.Apply(func(tx store.Tx) { f.Accounts = tx.Addresses("", 2*many) })
	h.Must(h.Try(f, func(tx store.Tx) {
		c = contents{Due: tx.Due(storetest.At(many), 9), Rows: tx.Scan("plain", "", "", 2*many), Mailboxes: [2]store.Mailbox{tx.Mailbox(1), tx.Mailbox(2)}}
		for i := range c.References {
			c.References[i], _ = tx.Reference(storetest.Key(i))
		}
		for _, address := range f.Accounts {
			a, _ := tx.Account(address)
			c.Accounts = append(c.Accounts, a)
		}
	}))
	c.History = h.History(store.HistoryQuery{Address: ann, Through: many + 2, Limit: 2 * many})
	c.Catalog, c.Messages = h.Catalog(), h.Messages(1, 0, many)
	c.Entries, c.Totals = h.Entries(store.Span{}), h.Totals(store.Span{})
	return c
}

// failing is a source that breaks when most of it has been copied.
type failing struct{ *bolt.Store }

func (failing) Mailboxes() ([]store.Mailbox, error) { return nil, store.ErrDamaged }

func testImport(r *rig) {
	dir := r.TempDir()
	from := storetest.New(r.T, func() (store.Store, error) { return bolt.Open(context.Background(), dir, bolt.Options{}) })
	from.Apply(fill)
	source := from.Store.(*bolt.Store)
	for _, attempt := range []struct {
		from postgres.Source
		want error
	}{{failing{source}, store.ErrDamaged}, {source, nil}, {source, postgres.ErrNotEmpty}} {
		if err := postgres.Import(context.Background(), r.url, attempt.from, func(int64) {}); !errors.Is(err, attempt.want) {
			r.Fatalf("importing gave %v, want %v", err, attempt.want)
		}
	}
	to := r.node()
	storetest.Equal(to, "the copy", contentsOf(to), contentsOf(from))
	storetest.Equal(to, "rows", pgtest.Value[int](r, r.url, "select count(*) from parlay.rows"), many+1)
}

func (r *rig) verify(meanwhile func()) (verify.Report, error) {
	s, err := postgres.OpenSnapshot(context.Background(), r.url)
	if err != nil {
		return verify.Report{}, err
	}
	defer s.Close()
	meanwhile()
	return verify.Run(context.Background(), s, func(verify.Report) {})
}

func testRetention(r *rig) {
	h := r.node()
	h.Apply(func(tx store.Tx) {
		for i := range many {
			storetest.Credit(tx, ann, 1, storetest.At(i/3))
		}
	})
	const kept = 30
	now := storetest.At((many - kept) / 3).Add(time.Hour)
	r.open(r.url, postgres.Options{Retention: time.Hour, Now: func() time.Time { return now }})
	pgtest.Await(r, "trimming", func() bool { return pgtest.Value[int](r, r.url, "select count(*) from parlay.entries") <= kept })
	left := h.History(store.HistoryQuery{Address: ann, Through: many, From: storetest.At(1), To: now, Limit: many})
	storetest.Equal(h, "entries left", len(left), kept)
	report, err := r.verify(func() {})
	h.Must(err)
	storetest.Equal(h, "the report", report, verify.Report{Accounts: 1, Entries: kept, Trimmed: 1})
}

func testSnapshot(r *rig) {
	if _, err := r.verify(func() {}); err == nil {
		r.Error("an empty database has been verified")
	}
	h := r.node()
	h.Must(errors.Join(step(h), step(h)))
	report, err := r.verify(func() {
		h.Must(step(h))
		h.Apply(func(tx store.Tx) { tx.Acknowledge(1, 2) })
	})
	h.Must(err)
	storetest.Equal(h, "the report", report, verify.Report{Accounts: 1, Entries: 2, Messages: 2})
	for _, harm := range [][2]string{
		{"update parlay.accounts set amount = amount + 1", "update parlay.accounts set amount = amount - 1"},
		{"update parlay.entries set address = 'x' where number = 1", "update parlay.entries set address = '" + string(ann) + "'"},
		{"update parlay.messages set mailbox = 9", "update parlay.messages set mailbox = 1"},
	} {
		pgtest.Exec(r, r.url, harm[0])
		if _, err := r.verify(func() {}); err == nil {
			r.Errorf("all is well after %q", harm[0])
		}
		pgtest.Exec(r, r.url, harm[1])
		_, err := r.verify(func() {})
		h.Must(err)
	}
}
