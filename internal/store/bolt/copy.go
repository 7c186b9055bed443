package bolt

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Addresses has the address of each account whose ID is something else.
type Addresses map[ledger.AccountID]types.Address

func (m Addresses) of(id ledger.AccountID) types.Address { return cmp.Or(m[id], types.Address(id)) }

func (m Addresses) note(a *ledger.Account) {
	if a.Identity != "" {
		m[a.Identity] = a.Address
	}
}

// Addresses returns those of the store's accounts.
func (s *Store) Addresses() (Addresses, error) {
	addresses := make(Addresses)
	return addresses, s.transact(func(t *tx) error {
		for key, address := range t.rows(addressKey(""), "") {
			addresses[ledger.AccountID(rowID(key).Key)] = types.Address(address)
		}
		return nil
	})
}

func (c *Changes) eachRecord(visit func(kind uint64, d *decoder)) {
	for i := range c.blocks {
		c.blocks[i].eachRecord(func(record string, _ uint64) {
			d := decoder{rest: record}
			visit(d.uint(), &d)
		})
	}
}

// Locks adds what [Changes.Apply] uses. That needs everything, and the rest of the set lets
// a store read ahead.
func (c *Changes) Locks(set *store.LockSet) {
	set.Everything = true
	c.eachRecord(func(kind uint64, d *decoder) {
		switch kind {
		case entryRecord, accountRecord:
			set.Accounts = append(set.Accounts, types.Address(d.text()))
		case referenceRecord:
			set.References = append(set.References, store.ReferenceKey([]byte(d.text())))
		case postRecord, acknowledgeRecord, dropRecord:
			set.Mailboxes = append(set.Mailboxes, store.MailboxID(d.uint()))
		}
	})
}

// Apply makes the same changes in a store of any kind that is a copy of theirs up to From.
// addresses are those at that point, and it keeps them current.
func (c *Changes) Apply(tx store.Tx, addresses Addresses) {
	c.eachRecord(func(kind uint64, d *decoder) {
		switch kind {
		case entryRecord:
			applyEntry(tx, new(d.entry(kind)), addresses)
		case accountRecord:
			a := d.account(types.Address(d.text()))
			addresses.note(&a)
			tx.PutAccount(&a)
		case moveRecord:
			// A move can also change the account, as closing it does.
			from, to, _ := types.Address(d.text()), types.Address(d.text()), d.slot()
			a := d.account(from)
			tx.Move(&a, to)
			addresses.note(&a)
		case referenceRecord:
			key := store.ReferenceKey([]byte(d.text()))
			tx.PutReference(key, d.reference(addresses.of))
		case rowRecord:
			if key, value := d.row(); !strings.HasPrefix(key, ownTables) {
				tx.Put(rowID(key), value)
			}
		case postRecord:
			id, seq, call := store.MailboxID(d.uint()), d.uint(), d.uint()
			if tx.Post(id, call, []byte(d.rest)).Posted != seq {
				tx.Fail(fmt.Errorf("message %d of mailbox %d does not follow from the copy", seq, id))
			}
		case acknowledgeRecord:
			tx.Acknowledge(store.MailboxID(d.uint()), d.uint())
		case dropRecord:
			tx.DropMailbox(store.MailboxID(d.uint()))
		default:
			tx.Fail(fmt.Errorf("a record of kind %d cannot be applied to a copy", kind))
		}
	})
}

func applyEntry(tx store.Tx, e *journalEntry, addresses Addresses) {
	a, found := tx.Account(e.Address)
	if !found || !e.follows(&a) {
		tx.Fail(fmt.Errorf("entry %d of %s does not follow from the copy", e.Number, e.Address))
		return
	}
	e.Related.Address = addresses.of(ledger.AccountID(e.Related.Address))
	tx.Record(&a, &e.Entry)
}
