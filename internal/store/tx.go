package store

import (
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A Tx is a batch's view of the store, including the batch's own writes. Its
// methods return no errors: after a failure they return zero values, and the
// batch is not committed. Times are kept to the millisecond.
//
// The address in a [Reference] or a [ledger.Link] is stored as its account's ID, and
// read back as the address that the account has by then.
type Tx interface {
	// Account returns a copy of an account.
	Account(types.Address) (ledger.Account, bool)
	// PutAccount adds an account that has no history, or saves the Low and PIN of one
	// that was read in this command. All else changes through Record. It gives a new
	// account that has no Identity one, if the address has been another account's.
	PutAccount(*ledger.Account)
	// Record applies e to a, saves a and appends e to its history.
	Record(a *ledger.Account, e *ledger.Entry)
	// Entry returns one entry of an account, unless it has been trimmed or is damaged.
	Entry(address types.Address, number uint64) (ledger.Entry, bool)
	// Move gives an account, with its history, an address that no account has. The
	// command must lock everything.
	Move(a *ledger.Account, to types.Address)
	// Locate returns the address that each of some accounts has now.
	Locate(ids []ledger.AccountID) []types.Address
	// Addresses lists up to limit accounts that sort after the given address.
	Addresses(after types.Address, limit int) []types.Address
	// Due lists up to limit accounts whose NextExpiry is at or before now.
	Due(now time.Time, limit int) []types.Address

	// Reference returns a reference, which may have lapsed.
	Reference(ReferenceKey) (Reference, bool)
	// PutReference adds or replaces a reference. It rounds Until up to the second.
	PutReference(ReferenceKey, Reference)
	// ReclaimReferences removes a bounded number of the references that have lapsed, and
	// reports whether it is worth calling again at once. It needs no lock. A removed
	// reference can come back after a crash.
	ReclaimReferences(now time.Time) (more bool)

	// Mailbox returns the state of a mailbox. One that was never used is empty.
	Mailbox(MailboxID) Mailbox
	// Post appends a copy of body, and returns the new state. call is the number of
	// the call that the message answers, or 0.
	Post(id MailboxID, call uint64, body []byte) Mailbox
	// Acknowledge discards the messages up to a sequence number. Unlike any other
	// write, it may become durable up to a second after its batch.
	Acknowledge(id MailboxID, through uint64)
	// DropMailbox discards a mailbox with its messages.
	DropMailbox(MailboxID)
	// Backlog lists the mailboxes that have unacknowledged messages.
	Backlog() []Mailbox

	// Get returns the value of a row, or nil. The caller must not change it.
	Get(RowID) []byte
	// Put writes a row, or deletes it if value is nil. value is JSON, and the caller
	// must not change it afterwards.
	Put(id RowID, value []byte)
	// Scan lists, in the byte order of their keys, up to limit rows of a table whose
	// keys start with prefix and sort after the given key.
	Scan(table, prefix, after string, limit int) []Row

	// Fail rolls the batch back and stops the store. It is for damaged data and
	// broken invariants, never for a refusal.
	Fail(error)
}

// A MailboxID names a mailbox. It is above 0.
type MailboxID uint64

// A Mailbox is a queue of messages, numbered from 1, that are kept until they are
// acknowledged.
type Mailbox struct {
	ID MailboxID
	// Posted and Acknowledged are sequence numbers.
	Posted, Acknowledged uint64
	// LastCall is the latest call that a message answered.
	LastCall uint64
}

// Waiting returns the number of messages in the mailbox.
func (m Mailbox) Waiting() uint64 { return m.Posted - m.Acknowledged }

// A RowID names a row. Both parts are UTF-8 without NUL, and the key is at most
// [MaxKey] bytes.
type RowID struct {
	Table string `json:"table"`
	Key   string `json:"key"`
}

// A Row is one result of a scan.
type Row struct {
	Key   string
	Value []byte
}
