package postgres

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A tx implements [store.Tx]. It keeps what it has read and written in memory.
// Anything outside the lock set is read on demand, without a lock, and only an exclusive
// batch may change it. Writes are sent with the commit, or before a scan, which has to see them.
type tx struct {
	*Store
	ctx context.Context
	err error
	// exclusive says that the batch has the gate to itself, so no other is running.
	exclusive bool
	// wrote says that it has queued writes.
	wrote bool
	// lacksLock says that it has written what it had not locked, and will be rolled back.
	lacksLock bool

	accounts   map[types.Address]*account
	references map[store.ReferenceKey]*reference
	mailboxes  map[store.MailboxID]*mailbox
	rows       map[store.RowID][]byte
	// unlocked has the rows that were read without having been declared.
	unlocked map[store.RowID]bool
	unsent   unsent
}

// unsent is what has changed since writes were last sent.
type unsent struct {
	accounts   []*account
	entries    entryColumns
	totals     store.Totals
	references []*reference
	mailboxes  []*mailbox
	rows       map[store.RowID]struct{}
}

func (s *Store) newTx(ctx context.Context, exclusive bool) *tx {
	return &tx{
		Store: s, ctx: ctx, exclusive: exclusive,
		accounts: make(map[types.Address]*account), mailboxes: make(map[store.MailboxID]*mailbox),
		rows: make(map[store.RowID][]byte), unlocked: make(map[store.RowID]bool), references: make(map[store.ReferenceKey]*reference),
	}
}

func (t *tx) Fail(err error) {
	switch {
	case err == nil:
	case t.lacksLock:
		t.abort(errLacksLock) // what it has read without a lock may not fit together
	default:
		t.abort(fatalError{err})
	}
}

// abort keeps the first error. Later ones only follow from the zero values returned after it.
func (t *tx) abort(err error) { t.err = cmp.Or(t.err, err) }

// requireLock dooms a batch that writes what it has not locked. The rest of it still runs,
// so that all its commands learn what to lock the next time.
func (t *tx) requireLock(locked bool) {
	if !locked && !t.exclusive {
		t.lacksLock = true
	}
}

// roundTrip makes a round trip in the middle of a batch.
func (t *tx) roundTrip(queue func(*pgx.Batch)) {
	var b pgx.Batch
	queue(&b)
	if t.err == nil {
		t.abort(t.send(t.ctx, &b))
	}
}

// read returns the rows of a query that need not see the batch's writes.
func read[T any](t *tx, readRow pgx.RowToFunc[T], sql string, parameters ...any) (found []T) {
	t.roundTrip(func(b *pgx.Batch) {
		b.Queue(sql, parameters...).Query(func(rows pgx.Rows) (err error) {
			found, err = pgx.AppendRows(found, rows, readRow)
			return err
		})
	})
	return found
}

// scan returns the rows of a query that sees the batch's writes.
func scan[T any](t *tx, read pgx.RowToFunc[T], queue func(*pgx.Batch) *pgx.QueuedQuery) (found []T) {
	t.roundTrip(func(b *pgx.Batch) {
		t.queueWrites(b)
		queue(b).Query(func(rows pgx.Rows) (err error) {
			found, err = pgx.AppendRows(found, rows, read)
			return err
		})
	})
	return found
}

func (t *tx) queueWrites(b *pgx.Batch) {
	if t.lacksLock {
		t.abort(errLacksLock)
		return
	}
	before := b.Len()
	t.queueAccountWrites(b)
	t.unsent.entries.queue(b)
	queueTotals(b, t.unsent.totals)
	t.queueReferenceWrites(b)
	t.queueMailWrites(b)
	t.queueRowWrites(b)
	t.unsent, t.wrote = unsent{}, t.wrote || b.Len() > before
}

// forUpdate ends a query whose rows are to be locked.
func forUpdate(query string, lock bool) string {
	if lock {
		return query + ` for no key update`
	}
	return query
}
