//go:build interop

package postgres_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

// Three nodes keep meeting on accounts, mailboxes and rows, many of them new. The three
// are drawn apart, so that no kind of lock can stand in for another.
func testContention(r *rig) {
	const nodes, batches, size, spread = 3, 80, 2, 4
	var (
		running errgroup.Group
		h       *storetest.Harness
		want    [nodes][batches + spread][3]int
	)
	address := func(n int) types.Address { return types.Address(fmt.Sprint("tel:+4477009", 10000+n)) }
	row := func(n int) store.RowID { return store.RowID{Table: "counters", Key: strconv.Itoa(n)} }
	var all [nodes]*storetest.Harness
	for node := range nodes {
		h = r.node()
		all[node] = h
	}
	for node, h := range all {
		random := rand.New(rand.NewPCG(1, uint64(node)))
		running.Go(func() (err error) {
			for i := 0; i < batches && err == nil; i++ {
				var batch []store.Command
				for range size {
					var n [3]int
					for kind := range n {
						n[kind] = i + random.IntN(spread)
						want[node][n[kind]][kind]++
					}
					s := storetest.Step(address(n[0]), store.MailboxID(1+n[1]), row(n[2]))
					s.Everything = random.IntN(40) == 0
					batch = append(batch, s)
				}
				_, err = h.Store.Apply(context.Background(), batch)
			}
			return err
		})
	}
	h.Must(running.Wait())
	for n := range batches + spread {
		var sum [3]int
		for i := range nodes * len(sum) {
			sum[i/nodes] += want[i%nodes][n][i/nodes]
		}
		storetest.Equal(h, fmt.Sprint("steps of ", n), h.Steps(address(n), store.MailboxID(1+n), row(n)), sum)
	}
	if r.log.Contains("deadlock") {
		r.Error("batches have deadlocked")
	}
}

// Another node changes a row between the read and the write of a command that has not
// declared it. Neither change is lost.
func testUndeclaredRows(r *rig) {
	const counters store.Table[int] = "counters"
	a, b := r.node(), r.node()
	a.Must(step(a))
	for i, read := range []func(store.Tx) int{
		func(tx store.Tx) int { n, _ := counters.Get(tx, counter.Key); return n },
		func(tx store.Tx) int { return maps.Collect(counters.Scan(tx, "", "", 9))[counter.Key] },
	} {
		meanwhile := sync.OnceFunc(func() { b.Must(step(b)) })
		a.Must(a.Try(store.LockSet{}, func(tx store.Tx) {
			n := read(tx)
			meanwhile()
			counters.Put(tx, counter.Key, n+1)
		}))
		storetest.Equal(a, "the count", a.Steps(ann, 1, counter)[2], 3+2*i)
	}
}

const routes store.Table[int] = store.CatalogPrefix + "routes"

// routed posts to the mailbox that the catalog names, as a notification does.
type routed struct {
	h    *storetest.Harness
	runs int
}

func (c *routed) mailbox() store.MailboxID {
	id, _ := strconv.Atoi(c.h.Catalog()[routes.Row("to")])
	return store.MailboxID(id)
}

func (c *routed) Locks(set *store.LockSet) { set.Mailboxes = append(set.Mailboxes, c.mailbox()) }

func (c *routed) Run(tx store.Tx) {
	c.runs++
	tx.Post(c.mailbox(), 0, []byte("x"))
}

func testCatalog(r *rig) {
	a, b := r.node(), r.node()
	put := func(key string, value int) { a.Apply(func(tx store.Tx) { routes.Put(tx, key, value) }) }
	follow := func(to store.MailboxID) {
		r.Helper()
		command := &routed{h: b}
		posted, err := b.Store.Apply(context.Background(), []store.Command{command})
		b.Must(err)
		storetest.Equal(b, "posted", posted, []store.Mailbox{{ID: to, Posted: 1}})
		storetest.Equal(b, "runs", command.runs, 1)
		storetest.Equal(b, "the catalog", b.Catalog(), a.Catalog())
	}
	put("to", 1)
	put("doomed", 0)
	follow(1)
	put("to", 2)
	follow(2)

	// b falls further behind than the changes are kept.
	a.Apply(func(tx store.Tx) { routes.Delete(tx, "doomed") })
	pgtest.Exec(r, r.url, "delete from parlay.catalog_changes")
	put("to", 3)
	follow(3)
}

func testCatalogRollback(r *rig) {
	h, link := r.linked(hasty * 60)
	h.Apply(func(tx store.Tx) { routes.Put(tx, "kept", 1) })
	link.Arm(counter.Key, pgtest.LoseRequest)
	var seen []map[store.RowID]string
	h.Apply(func(tx store.Tx) {
		seen = append(seen, h.Catalog())
		routes.Put(tx, "kept", 2)
		routes.Delete(tx, "kept")
		routes.Put(tx, counter.Key, len(seen))
	})
	before := map[store.RowID]string{routes.Row("kept"): "1"}
	storetest.Equal(h, "what the two runs saw", seen, []map[store.RowID]string{before, before})
	h.Durably(func() {
		storetest.Equal(h, "the catalog", h.Catalog(), map[store.RowID]string{routes.Row(counter.Key): "2"})
	})
}

func testPosts(r *rig) {
	const mailboxes, first = 400, 1 << 62 // more than one signal holds
	a, b := r.node(), r.node()
	post := func(h *storetest.Harness, body string) {
		h.Apply(func(tx store.Tx) {
			for id := range store.MailboxID(mailboxes) {
				tx.Post(first+id, 0, []byte(body))
			}
		})
	}
	post(a, "a")
	post(b, "b")
	post(a, "c")
	for id := range store.MailboxID(mailboxes) {
		pgtest.Await(r, "word of the posts", func() bool { return a.Heard(first+id) == 2 && b.Heard(first+id) == 3 })
	}
	for _, h := range []*storetest.Harness{a, b} {
		storetest.Equal(h, "messages", h.Messages(first, 0, 3), map[uint64]string{1: "a", 2: "b", 3: "c"})
	}
	b.Apply(func(tx store.Tx) {
		for id := range store.MailboxID(mailboxes) {
			tx.Acknowledge(first+id, 3)
		}
	})
	storetest.Equal(a, "rows left", pgtest.Value[int](r, r.url, "select count(*) from parlay.messages"), 0)
	claim(a, first)
	storetest.Equal(a, "what the next owner gets", a.Messages(first, 2, 3), map[uint64]string{})
}

// The keys of the nodes' and the mailboxes' rows change while other nodes wait to lock them.
func testGenerations(r *rig) {
	const nodes, batches, posts = 3, 130, 50
	var (
		running errgroup.Group
		h       *storetest.Harness
	)
	for range nodes {
		node := r.node()
		h = node
		running.Go(func() (err error) {
			for i := 0; i < batches && err == nil; i++ {
				err = node.Try(store.LockSet{Mailboxes: []store.MailboxID{2, 1}}, func(tx store.Tx) {
					for range posts {
						tx.Post(1, 0, []byte("x"))
					}
					tx.Acknowledge(2, tx.Post(2, 0, []byte("y")).Posted)
				})
			}
			return err
		})
	}
	h.Must(running.Wait())
	storetest.Equal(h, "mailboxes", pgtest.Value[[]int](r, r.url, "select array_agg(posted order by id) from parlay.mailboxes"), []int{nodes * batches * posts, nodes * batches})
	storetest.Equal(h, "commits", pgtest.Value[[]int](r, r.url, "select array_agg(batches) from parlay.nodes"), []int{batches, batches, batches})
	storetest.Equal(h, "messages", len(h.Messages(1, 0, nodes*batches*posts)), nodes*batches*posts)

	// A node that has reconnected finds its count, or it would take commits for lost.
	pgtest.Exec(r, r.url, "select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = current_database() and application_name = 'parlay'")
	h.Must(step(h))
}
