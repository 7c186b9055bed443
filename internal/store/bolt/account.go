package bolt

import (
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// dueTable is the store's own index of accounts by their next expiry. A key is the
// time as 16 hex digits, then the address; the value is empty.
const dueTable = "bolt.due"

// loaded is an account in its stored form.
type loaded struct {
	address types.Address
	found   bool
	slot
	// encoded is the account without its slot. It is empty if the account has moved away.
	encoded string
}

func (t *tx) load(address types.Address) *loaded {
	if t.latest.address == address {
		return &t.latest
	}
	value := t.live.accounts.get(string(address))
	if value == nil {
		value = t.frozen.accounts.get(string(address))
	}
	if value == nil {
		value = t.stored(accountsBucket, string(address))
	}
	d := decoder{rest: string(value)}
	t.latest = loaded{address: address, slot: d.slot()}
	t.latest.encoded, t.latest.found = d.rest, d.rest != ""
	return &t.latest
}

func (t *tx) save(a *ledger.Account, s slot) {
	t.scratch = t.scratch[:0].slot(&s).account(a)
	t.live.accounts.put(string(a.Address), t.scratch)
	t.latest = loaded{}
}

func (t *tx) Account(address types.Address) (ledger.Account, bool) {
	l := t.load(address)
	if !l.found {
		return ledger.Account{}, false
	}
	d := decoder{rest: l.encoded}
	a := d.account(address)
	t.Fail(d.end("an account"))
	return a, true
}

func (t *tx) PutAccount(a *ledger.Account) {
	if l := t.load(a.Address); !l.found && l.version != 0 && a.Identity == "" {
		a.Identity = store.NewAccountID()
	}
	t.noteAddress(a)
	t.setAccount(a, t.journal.append(t.journal.begin(accountRecord).text(string(a.Address)).account(a)))
}

// setAccount applies the account record at a position to the live layer.
func (t *tx) setAccount(a *ledger.Account, position uint64) {
	l := t.load(a.Address)
	if !l.found {
		t.live.opened.Set(string(a.Address), []byte{})
	}
	t.save(a, slot{version: position, heads: l.heads})
}

func (t *tx) Record(a *ledger.Account, e *ledger.Entry) {
	related := t.idOf(e.Related.Address)
	l := t.load(a.Address)
	if !l.found || e.Number != a.Entries+1 {
		t.Fail(fmt.Errorf("entry %d is not the next one of %s", e.Number, a.Address))
		return
	}
	before := a.NextExpiry()
	position := t.journal.append(t.journal.begin(entryRecord).entry(a, e, related, &l.heads))
	t.setEntry(a, e, position)
	t.count(a.Currency, e, position)
	t.recorded.address, t.recorded.id = a.Address, a.ID()
	if after := a.NextExpiry(); !after.Equal(before) {
		t.moveDue(a.Address, before, after)
	}
}

// setEntry applies the entry record at a position to the account and the live layer.
func (t *tx) setEntry(a *ledger.Account, e *ledger.Entry, position uint64) {
	s := slot{version: position, heads: t.load(a.Address).heads}
	for level := range levels(e.Number) {
		s.heads[level] = position
	}
	a.Apply(e)
	t.save(a, s)
}

func (t *tx) Addresses(after types.Address, limit int) []types.Address {
	var addresses []types.Address
	for key, value := range t.merged(accountsBucket, "", string(after), &t.live.opened, &t.frozen.opened) {
		if len(addresses) == limit {
			break
		}
		if !isVacant(value) {
			addresses = append(addresses, types.Address(key))
		}
	}
	return addresses
}

func (t *tx) eachAccount(visit func(*ledger.Account)) {
	for address, value := range t.merged(accountsBucket, "", "", &t.live.opened, &t.frozen.opened) {
		if !isVacant(value) {
			a, _ := t.Account(types.Address(address))
			visit(&a)
		}
	}
}

func dueKey(at time.Time, address types.Address) string {
	milli := numberKey(uint64(at.UnixMilli() - epochMilli))
	return string(append(hex.AppendEncode(make([]byte, 0, 64), milli), address...))
}

func (t *tx) moveDue(address types.Address, from, to time.Time) {
	if !from.IsZero() {
		t.Put(store.RowID{Table: dueTable, Key: dueKey(from, address)}, nil)
	}
	if !to.IsZero() {
		t.Put(store.RowID{Table: dueTable, Key: dueKey(to, address)}, []byte{})
		t.dueFloor = min(t.dueFloor, dueKey(to, ""))
	}
}

func (t *tx) Due(now time.Time, limit int) []types.Address {
	var due []types.Address
	prefix, end := rowKey(store.RowID{Table: dueTable}), dueKey(now.Add(time.Millisecond), "")
	// Starting at the floor skips the deleted keys that are still in memory.
	floor := "\xff"
	for key := range t.rows(prefix, prefix+t.dueFloor) {
		key = strings.TrimPrefix(key, prefix)
		floor = min(floor, key[:len(key)-1])
		if key >= end || len(due) == limit {
			break
		}
		due = append(due, types.Address(key[len(end):]))
	}
	t.dueFloor = floor
	return due
}
