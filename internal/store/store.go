// Package store says what is durable and how it changes. The packages below it
// implement [Store], and storetest holds them to one contract.
//
// A store keeps three things: accounts with their history, a mailbox of
// undelivered messages for each manager, and rows in named tables for all that
// changes seldom. They change together or not at all, through batches of commands
// that a [Writer] collects.
package store

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// ErrUnavailable means that a store could not do something now, that it is known
// to have changed nothing, and that it may work again later.
var ErrUnavailable = errors.New("the store is unavailable")

// ErrDamaged means that a store does not hold what was written to it.
var ErrDamaged = errors.New("the store is damaged")

// A Store is durable state. Start comes first. Apply is called from one goroutine
// at a time; the other methods from any.
type Store interface {
	// Start shows the catalog to o and keeps it informed from then on.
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

	// Claim makes this node the only one that pushes a mailbox's messages, or fails
	// with ErrUnavailable. The context ends if the claim is lost; cancel gives it up,
	// and may be called more than once.
	Claim(ctx context.Context, id MailboxID) (_ context.Context, cancel func(), _ error)

	Close() error
}

// A Command is one step of a batch.
type Command interface {
	// Locks adds what Run will use, so that a store can lock it in a fixed order.
	Locks(*LockSet)
	// Run does the step. There is no undoing one command, so it checks first and
	// writes afterwards. A store may run a batch again after rolling it back, so Run
	// changes nothing but tx and its own result.
	Run(tx Tx)
}

// A LockSet lists what a batch reads or changes, with repeats. Writing a row
// with a key that nobody else can know needs no mention.
type LockSet struct {
	Accounts  []types.Address
	Mailboxes []MailboxID
	Rows      []RowID
	// Everything is set by a command that cannot tell in advance, or that changes
	// the catalog. Its batch runs alone among all nodes.
	Everything bool

	// AccountsOnly is set by a store that will look at nothing else, to spare commands
	// the search for the rest.
	AccountsOnly bool
}

// An Observer follows what a store holds.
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
	// Through is the highest entry number of interest. It must be durable.
	Through uint64
	// From and To bound the time, both included. A zero To is no bound.
	From, To time.Time
	Limit    int
}
