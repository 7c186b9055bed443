package storetest

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Rerun returns a store that runs each command twice and rolls the first run back, as
// PostgreSQL's does after a lost commit. It exposes a command that carries state over
// from an earlier run. Scans in the first run do not see its writes.
func Rerun(s store.Store) store.Store { return &rerunStore{Store: s} }

type rerunStore struct {
	store.Store
	observer store.Observer
}

func (s *rerunStore) Start(ctx context.Context, o store.Observer) error {
	s.observer = o
	return s.Store.Start(ctx, o)
}

func (s *rerunStore) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	twice := make([]store.Command, len(batch))
	for i, command := range batch {
		twice[i] = rerun{command, s.observer}
	}
	return s.Store.Apply(ctx, twice)
}

type rerun struct {
	store.Command
	observer store.Observer
}

func (r rerun) Run(tx store.Tx) {
	d := &draft{
		Tx: tx, observer: r.observer,
		accounts: map[types.Address]*ledger.Account{}, entries: map[ledger.Link]ledger.Entry{}, references: map[store.ReferenceKey]store.Reference{},
		mailboxes: map[store.MailboxID]store.Mailbox{}, rows: map[store.RowID][]byte{},
	}
	r.Command.Run(d)
	for id := range d.rows {
		d.mirror(id, tx.Get(id))
	}
	r.Command.Run(tx)
}

// A draft is a transaction whose writes stay in memory.
type draft struct {
	store.Tx
	observer   store.Observer
	accounts   map[types.Address]*ledger.Account // nil where one has moved away
	entries    map[ledger.Link]ledger.Entry
	references map[store.ReferenceKey]store.Reference
	mailboxes  map[store.MailboxID]store.Mailbox
	rows       map[store.RowID][]byte
}

func (d *draft) Account(address types.Address) (ledger.Account, bool) {
	switch a, written := d.accounts[address]; {
	case !written:
		return d.Tx.Account(address)
	case a == nil:
		return ledger.Account{}, false
	default:
		return a.Clone(), true
	}
}

func (d *draft) PutAccount(a *ledger.Account) { d.accounts[a.Address] = new(a.Clone()) }

func (d *draft) Record(a *ledger.Account, e *ledger.Entry) {
	a.Apply(e)
	d.PutAccount(a)
	d.entries[ledger.Link{Address: a.Address, Number: e.Number}] = *e
}

func (d *draft) Entry(address types.Address, number uint64) (ledger.Entry, bool) {
	if e, written := d.entries[ledger.Link{Address: address, Number: number}]; written {
		return e, true
	}
	return d.Tx.Entry(address, number)
}

func (d *draft) Move(a *ledger.Account, to types.Address) {
	d.accounts[a.Address] = nil
	a.Identity, a.Address = a.ID(), to
	d.PutAccount(a)
}

func (d *draft) Reference(key store.ReferenceKey) (store.Reference, bool) {
	if r, written := d.references[key]; written {
		return r, true
	}
	return d.Tx.Reference(key)
}

func (d *draft) PutReference(key store.ReferenceKey, r store.Reference) { d.references[key] = r }

func (*draft) ReclaimReferences(time.Time) bool { return false }

func (d *draft) Mailbox(id store.MailboxID) store.Mailbox {
	if box, written := d.mailboxes[id]; written {
		return box
	}
	return d.Tx.Mailbox(id)
}

func (d *draft) Post(id store.MailboxID, call uint64, _ []byte) store.Mailbox {
	box := d.Mailbox(id)
	box.Posted, box.LastCall = box.Posted+1, max(box.LastCall, call)
	d.mailboxes[id] = box
	return box
}

func (d *draft) Acknowledge(id store.MailboxID, through uint64) {
	box := d.Mailbox(id)
	box.Acknowledged = max(box.Acknowledged, min(through, box.Posted))
	d.mailboxes[id] = box
}

func (d *draft) DropMailbox(id store.MailboxID) { d.mailboxes[id] = store.Mailbox{ID: id} }

func (d *draft) Get(id store.RowID) []byte {
	if value, written := d.rows[id]; written {
		return value
	}
	return d.Tx.Get(id)
}

func (d *draft) Put(id store.RowID, value []byte) {
	d.rows[id] = value
	d.mirror(id, value)
}

func (d *draft) mirror(id store.RowID, value []byte) {
	if id.InCatalog() {
		d.Fail(d.observer.Mirror(id, value))
	}
}
