package bolt

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// addressTable is the store's own index from ID to address, of the accounts that have an
// Identity. It follows from the account and move records, and has no records of its own.
const addressTable = "bolt.addresses"

func addressKey(id ledger.AccountID) string {
	return rowKey(store.RowID{Table: addressTable, Key: string(id)})
}

func (t *tx) noteAddress(a *ledger.Account) {
	if a.Identity != "" {
		t.live.rows.Set(addressKey(a.Identity), []byte(a.Address))
	}
}

// addressOf returns the address that an account has now. No ID gives no address.
func (t *tx) addressOf(id ledger.AccountID) types.Address {
	if id == "" {
		return ""
	}
	if address := t.row(addressKey(id)); address != nil {
		return types.Address(address)
	}
	return types.Address(id)
}

func (t *tx) Locate(ids []ledger.AccountID) []types.Address {
	addresses := make([]types.Address, len(ids))
	for i, id := range ids {
		addresses[i] = t.addressOf(id)
	}
	return addresses
}

// idOf returns the ID of the account at an address. No address gives no ID.
func (t *tx) idOf(address types.Address) ledger.AccountID {
	switch address {
	case "":
		return ""
	case t.recorded.address:
		return t.recorded.id
	}
	a, found := t.Account(address)
	if !found {
		t.Fail(fmt.Errorf("there is no account %s to refer to", address))
	}
	return a.ID()
}

func (t *tx) Move(a *ledger.Account, to types.Address) {
	from := a.Address
	if t.load(to).found || !t.load(from).found {
		t.Fail(fmt.Errorf("the account %s cannot move to %s", from, to))
		return
	}
	for moved := range t.exports {
		moved.note(a)
	}
	s := t.load(from).slot
	a.Identity, a.Address = a.ID(), to
	position := t.journal.append(t.journal.begin(moveRecord).text(string(from)).text(string(to)).slot(&s).account(a))
	t.setMove(from, a, s.heads, position)
	t.moveDue(from, a.NextExpiry(), time.Time{})
	t.moveDue(to, time.Time{}, a.NextExpiry())
}

// setMove applies the move record at a position to the live layer. An unfinished
// checkpoint may have written either end of it.
//
// The old address keeps a slot without an account. That shows replay that the address's
// records are applied, and PutAccount that the address has been in use.
func (t *tx) setMove(from types.Address, a *ledger.Account, heads links, position uint64) {
	if t.load(a.Address).version < position {
		t.live.opened.Set(string(a.Address), []byte{})
		t.save(a, slot{version: position, heads: heads})
	}
	if t.load(from).version < position {
		t.live.opened.Set(string(from), nil)
		t.live.accounts.put(string(from), encoder(nil).slot(&slot{version: position}))
	}
	t.noteAddress(a)
	t.latest = loaded{}
	t.recorded.address = ""
}

// isVacant reports whether a stored value is the slot of an account that has moved away:
// a version, and the 0 that ends the heads.
func isVacant(value []byte) bool {
	_, n := binary.Uvarint(value)
	return len(value) == n+1
}
