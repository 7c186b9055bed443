//go:build interop

package postgres_test

import (
	"context"
	"sync"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

// exclusive reports whether some batch has the gate to itself.
func (r *rig) exclusive() bool {
	return pgtest.Value[bool](r, r.url, `select exists (select from pg_locks join pg_database d on d.oid = database
		where datname = current_database() and locktype = 'advisory' and objsubid = 2 and objid = 0 and mode = 'ExclusiveLock')`)
}

// creditOnce credits an account unless a reference is taken. It calls meanwhile in between.
func creditOnce(address types.Address, key store.ReferenceKey, meanwhile func()) storetest.Declared {
	return storetest.Declared{
		LockSet: store.LockSet{Accounts: []types.Address{address}, References: []store.ReferenceKey{key}},
		Command: func(tx store.Tx) {
			_, taken := tx.Reference(key)
			meanwhile()
			if !taken {
				e := storetest.Credit(tx, address, 1, storetest.At(0))
				tx.PutReference(key, store.Reference{Address: address, Entry: e.Number, Until: storetest.At(0)})
			}
		},
	}
}

func apply(h *storetest.Harness, batch ...store.Command) {
	h.Helper()
	_, err := h.Store.Apply(context.Background(), batch)
	h.Must(err)
}

// Two nodes take one reference for different accounts, and each finds it free.
func testContestedReference(r *rig) {
	a, b := r.node(), r.node()
	apply(a, creditOnce(ann, storetest.Key(0), sync.OnceFunc(func() { apply(b, creditOnce(bob, storetest.Key(0), func() {})) })))
	storetest.Equal(a, "entries", a.Entries(store.Span{}), []string{"tel:+447700900002 1 EUR 0.0001 "})
}

func testManyReferences(r *rig) {
	h := r.node()
	batch := []store.Command{creditOnce(ann, storetest.Key(0), func() { storetest.Equal(h, "exclusive", r.exclusive(), false) })}
	for n := range 3000 {
		batch = append(batch, creditOnce(ann, storetest.Key(n), func() {}))
	}
	apply(h, batch...)
	storetest.Equal(h, "totals", h.Totals(store.Span{}), []string{"2027 00:00 EUR credit 3000 0.3"})
	h.Apply(func(store.Tx) { storetest.Equal(h, "a batch that locks everything is exclusive", r.exclusive(), true) })
}

// A learner finds its account by a reference, and locks it from then on.
type learner struct {
	r         *rig
	key       store.ReferenceKey
	address   types.Address
	exclusive []bool
}

func (l *learner) Locks(set *store.LockSet) {
	set.References = append(set.References, l.key)
	if l.address != "" {
		set.Accounts = append(set.Accounts, l.address)
	}
}

func (l *learner) Run(tx store.Tx) {
	found, _ := tx.Reference(l.key)
	l.address = found.Address
	l.exclusive = append(l.exclusive, l.r.exclusive())
	storetest.Credit(tx, l.address, 1, storetest.At(0))
}

func testLearntLocks(r *rig) {
	h := r.node()
	apply(h, creditOnce(ann, storetest.Key(0), func() {}), creditOnce(bob, storetest.Key(1), func() {}))
	first, second := &learner{r: r, key: storetest.Key(0)}, &learner{r: r, key: storetest.Key(1)}
	apply(h, first, second)
	storetest.Equal(h, "whether each run was exclusive", [][]bool{first.exclusive, second.exclusive}, [][]bool{{false, false}, {false, false}})
	storetest.Equal(h, "totals", h.Totals(store.Span{}), []string{"2027 00:00 EUR credit 4 0.0004"})
}

func testFoldedTotals(r *rig) {
	a, b := r.node(), r.node()
	for range 2 {
		a.Must(step(a))
		b.Must(step(b))
		pgtest.Await(r, "folding", func() bool { return pgtest.Value[int](r, r.url, "select count(*) from parlay.new_totals") == 0 })
	}
	a.Must(step(a))
	storetest.Equal(a, "totals", a.Totals(store.Span{}), []string{"2027 00:00 EUR credit 5 0.0005"})
}
