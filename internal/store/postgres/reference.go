package postgres

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A batch can have thousands of references, too many for advisory locks. Those that exist
// are locked as rows. Those that do not are read after the accounts are locked, which
// orders the copies of one request. If two nodes add the same reference for different
// accounts, the primary key refuses the second, and its batch runs again.

// reclaimAtOnce is how many references one call of ReclaimReferences removes.
const reclaimAtOnce = 2048

// A reference is what a batch knows of a key.
type reference struct {
	store.Reference
	key     store.ReferenceKey
	account ledger.AccountID
	// stored says that the database has a row for it.
	found, stored, locked, unsent bool
}

func compareKeys(a, b store.ReferenceKey) int { return bytes.Compare(a[:], b[:]) }

func fromSecond(second int64) time.Time { return time.Unix(second, 0).UTC() }

func (t *tx) queueReferences(b *pgx.Batch, keys []store.ReferenceKey, lock bool) {
	if len(keys) == 0 {
		return
	}
	wanted, references := make([][]byte, len(keys)), make([]reference, len(keys))
	for i, key := range keys {
		references[i] = reference{key: key, locked: lock}
		wanted[i], t.references[key] = keys[i][:], &references[i]
	}
	const selectReferences = `select key, content, parlay.address_of(account), entry, ending, until from parlay.refs where key = any($1) order by key`
	b.Queue(forUpdate(selectReferences, lock), wanted).Query(func(rows pgx.Rows) error {
		var (
			key, content  []byte
			address       string
			entry, ending uint64
			until         int64
		)
		_, err := pgx.ForEachRow(rows, []any{&key, &content, &address, &entry, &ending, &until}, func() error {
			known := t.references[store.ReferenceKey(key)]
			known.Reference = store.Reference{Content: string(content), Address: types.Address(unescape(address)), Entry: entry, Ending: ending, Until: fromSecond(until)}
			known.found, known.stored = true, true
			return nil
		})
		return err
	})
}

func (t *tx) reference(key store.ReferenceKey) *reference {
	if t.references[key] == nil {
		t.roundTrip(func(b *pgx.Batch) { t.queueReferences(b, []store.ReferenceKey{key}, false) })
	}
	return t.references[key]
}

func (t *tx) Reference(key store.ReferenceKey) (store.Reference, bool) {
	known := t.reference(key)
	return known.Reference, known.found
}

func (t *tx) PutReference(key store.ReferenceKey, r store.Reference) {
	t.saveReference(t.reference(key), r, t.idOf(r.Address))
}

func (t *tx) saveReference(known *reference, r store.Reference, account ledger.AccountID) {
	t.requireLock(known.locked)
	r.Until = fromSecond(r.UntilSecond())
	known.Reference, known.account, known.found = r, account, true
	if !known.unsent {
		known.unsent, t.unsent.references = true, append(t.unsent.references, known)
	}
}

// queueReferenceWrites adds the new references first and in order, so that two batches
// cannot wait for each other's.
func (t *tx) queueReferenceWrites(b *pgx.Batch) {
	slices.SortFunc(t.unsent.references, func(a, b *reference) int { return compareKeys(a.key, b.key) })
	var added, replaced referenceColumns
	for _, known := range t.unsent.references {
		if known.stored {
			replaced.add(known)
		} else {
			added.add(known)
		}
		known.stored, known.unsent = true, false
	}
	added.queue(b, "")
	replaced.queue(b, ` on conflict (key) do update set
		content = excluded.content, account = excluded.account, entry = excluded.entry, ending = excluded.ending, until = excluded.until`)
}

// referenceTaken reports whether another node has added one of a batch's references first.
func referenceTaken(err error) bool {
	e, ok := errors.AsType[*pgconn.PgError](err)
	return ok && e.ConstraintName == "refs_pkey"
}

// referenceColumns are references to write, as an array for each column.
type referenceColumns struct {
	key, content         [][]byte
	account              []string
	entry, ending, until []int64
}

func (c *referenceColumns) add(r *reference) {
	c.key, c.content, c.account = append(c.key, r.key[:]), append(c.content, []byte(r.Content)), append(c.account, escape(r.account))
	c.entry, c.ending, c.until = append(c.entry, int64(r.Entry)), append(c.ending, int64(r.Ending)), append(c.until, r.UntilSecond())
}

func (c *referenceColumns) queue(b *pgx.Batch, onConflict string) {
	if len(c.key) == 0 {
		return
	}
	b.Queue(`insert into parlay.refs (key, content, account, entry, ending, until)
		select unnest($1::bytea[]), unnest($2::bytea[]), unnest($3::text[]), unnest($4::bigint[]), unnest($5::bigint[]), unnest($6::bigint[])`+onConflict,
		c.key, c.content, c.account, c.entry, c.ending, c.until)
}

// ReclaimReferences passes the rows that other batches have locked. One that this batch
// writes again afterwards is added anew.
func (t *tx) ReclaimReferences(now time.Time) (more bool) {
	removed := read(t, pgx.RowTo[int], `with gone as (delete from parlay.refs where ctid = any(array(
			select ctid from parlay.refs where until <= $1 order by until limit $2 for update skip locked)) returning 1)
		select count(*) from gone`, now.Unix(), reclaimAtOnce)
	if len(removed) == 0 || removed[0] == 0 {
		return false
	}
	t.wrote = true
	return removed[0] == reclaimAtOnce
}
