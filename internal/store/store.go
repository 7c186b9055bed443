// Package store defines the interface to durable state, and the [Writer] through
// which it changes. Packages bolt and postgres implement [Store], and storetest
// tests both against one contract. No rule about money or access belongs here.
//
// A store keeps accounts with their history and its totals, the references of
// changes, a mailbox of undelivered messages for each manager, and JSON rows in named
// tables for everything else. The Writer collects commands into batches, and each batch
// is one transaction over all of those. A new kind of record usually needs only a [Table].
package store

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// ErrUnavailable means that an operation failed and changed nothing. It may succeed
// if it is tried again later.
var ErrUnavailable = errors.New("the store is unavailable")

// ErrDamaged means that a store no longer contains what was written to it.
var ErrDamaged = errors.New("the store is damaged")

// A Store is durable state. Call Start first. Apply is called from one goroutine
// at a time; the other methods from any.
type Store interface {
	// Start reports every catalog row to o, and from then on every change to one.
	Start(ctx context.Context, o Observer) error

	// Apply runs the commands in order, as one transaction that is serializable
	// with those of other nodes, and returns once it is durable. It returns the
	// mailboxes that were posted to. After an error other than ErrUnavailable the
	// outcome is unknown, and the store must be closed.
	Apply(ctx context.Context, batch []Command) ([]Mailbox, error)

	// Messages visits the unacknowledged messages of a mailbox whose sequence
	// numbers are above after and at most through, in order, until visit returns
	// false. through must be durable. body is valid during the visit only.
	Messages(ctx context.Context, id MailboxID, after, through uint64, visit func(seq uint64, body []byte) bool) error

	// History returns the latest q.Limit entries that match, oldest first.
	History(ctx context.Context, q HistoryQuery) ([]ledger.Entry, error)

	// Entries visits the entries of all accounts whose time is in a span, as they are
	// at one moment, until visit fails. Those of one account come in order.
	Entries(ctx context.Context, span Span, visit func(*AccountEntry) error) error

	// Totals returns the totals of the quarter hours that start in a span, as they are at
	// one moment. All earlier ones are added up, with the zero time as their start.
	// Trimming history does not change them.
	Totals(ctx context.Context, span Span) (Totals, error)

	// Claim makes this node the only one that pushes a mailbox's messages, or fails
	// with ErrUnavailable. The context ends if the claim is lost; cancel gives it up,
	// and may be called more than once.
	Claim(ctx context.Context, id MailboxID) (_ context.Context, cancel func(), _ error)

	Close() error
}

// An Eraser is a store whose backups contain the earlier values of rows.
type Eraser interface {
	// EraseRows erases the earlier values that match. No current value may match.
	EraseRows(ctx context.Context, match func(id RowID, value []byte) bool) error
}

// A Command is one step of a batch.
type Command interface {
	// Locks adds what Run will use to the batch's lock set, so that a store can take
	// all locks in a fixed order.
	Locks(*LockSet)
	// Run executes the command. A single command cannot be rolled back, so it must
	// do all its checks before its first write.
	//
	// A store may roll a whole batch back and run it again. Run must therefore
	// overwrite its result each time, and keep other effects inside tx. The one
	// exception is an agreement's rate limit: Run spends its tokens in memory, and
	// remembers that it has.
	Run(tx Tx)
}

// A LockSet lists what a batch reads or changes, and may contain duplicates. A new
// row with a random key need not be listed, because no other node can be using it.
type LockSet struct {
	Accounts  []types.Address
	Mailboxes []MailboxID
	Rows      []RowID
	// References can be many without making the batch run alone.
	References []ReferenceKey
	// Everything is set by a command that cannot list its locks in advance, or that
	// changes the catalog. No batch of another node runs at the same time as its batch.
	Everything bool

	// AccountsOnly is set by a store that reads only Accounts. Commands can then skip
	// working out the other fields.
	AccountsOnly bool
}

// An Observer is told of changes to the catalog, and of new messages.
type Observer interface {
	// Mirror reports a row of a catalog table; value is nil if it is deleted. It is
	// called from within Start and Apply: for a command's own write at once, for the
	// writes of other nodes before Locks, and to undo a write after a rollback.
	// value is valid during the call only.
	Mirror(id RowID, value []byte) error
	// Posted says that a mailbox's messages are durable up to the sequence number
	// through. It may be called from any goroutine, and must not block.
	Posted(id MailboxID, through uint64)
}

// A HistoryQuery selects entries of one account.
type HistoryQuery struct {
	Address types.Address
	// ID, if it is set, names the account instead, wherever that has moved since it was read.
	ID ledger.AccountID
	// Through is the highest entry number of interest. It must be durable.
	Through uint64
	// From and To bound the time, both included. A zero To is no bound.
	From, To time.Time
	Limit    int
}

// A Span is the time from From up to, but not including, To. A zero To is no bound.
type Span struct{ From, To time.Time }

// Contains reports whether t is in the span.
func (s Span) Contains(t time.Time) bool {
	return !t.Before(s.From) && (s.To.IsZero() || t.Before(s.To))
}

// An AccountEntry is an entry with the address that its account has now.
type AccountEntry struct {
	Address  types.Address
	Currency string
	ledger.Entry
}
