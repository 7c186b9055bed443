package storetest

import (
	"context"
	"slices"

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
	d := &draft{tx, r.observer, map[types.Address]ledger.Account{}, map[store.MailboxID]store.Mailbox{}, map[store.RowID][]byte{}}
	r.Command.Run(d)
	for id := range d.rows {
		d.mirror(id, tx.Get(id))
	}
	r.Command.Run(tx)
}

// A draft is a transaction whose writes stay in memory.
type draft struct {
	store.Tx
	observer  store.Observer
	accounts  map[types.Address]ledger.Account
	mailboxes map[store.MailboxID]store.Mailbox
	rows      map[store.RowID][]byte
}

func (d *draft) Account(address types.Address) (ledger.Account, bool) {
	if a, written := d.accounts[address]; written {
		a.Balances = slices.Clone(a.Balances)
		return a, true
	}
	return d.Tx.Account(address)
}

func (d *draft) PutAccount(a *ledger.Account) {
	kept := *a
	kept.Balances = slices.Clone(a.Balances)
	d.accounts[a.Address] = kept
}

func (d *draft) Record(a *ledger.Account, e *ledger.Entry) {
	a.Apply(e)
	d.PutAccount(a)
}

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
