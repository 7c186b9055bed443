package bolt

import (
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// The kinds of journal record, with their fields. Each gives the state that it
// leaves rather than a difference, so replaying one twice does no harm.
const (
	oldEntryRecord    = 1  // address, entry, links; only format 1 wrote it
	accountRecord     = 2  // address, account
	rowRecord         = 3  // key, present, value
	postRecord        = 4  // mailbox, sequence number, call, body up to the end
	acknowledgeRecord = 5  // mailbox, sequence number
	dropRecord        = 6  // mailbox
	entryRecord       = 7  // address, currency, entry, links; see entry.go
	referenceRecord   = 8  // key, reference up to the end
	moveRecord        = 9  // old address, new address, slot, account
	lostRecord        = 10 // position of the account's entry before the lost one, or 0; see gap.go
)

// An account's entries form a skip list, so that finding a time takes few reads
// however long the history is. An entry links to the one before it; every 32nd
// also to the 32nd before it; every 1,024th also to the 1,024th, and so on.
const (
	linkBits  = 5
	maxLevels = 6
)

// links are journal positions by level; 0 is none.
type links [maxLevels]uint64

// levels returns how many links the entry with this number has.
func levels(number uint64) int {
	n := 1
	for ; n < maxLevels && number%(1<<linkBits) == 0; n++ {
		number >>= linkBits
	}
	return n
}

// A slot is the store's bookkeeping for an account: where its records are in the journal.
type slot struct {
	// version is the position of the latest record that changed the account.
	version uint64
	// heads are the latest entries of each level.
	heads links
}

func (e encoder) slot(s *slot) encoder {
	e = e.uint(s.version)
	for _, head := range s.heads {
		if head == 0 {
			break
		}
		e = e.uint(head)
	}
	return e.uint(0)
}

func (d *decoder) slot() (s slot) {
	s.version = d.uint()
	for level, head := 0, d.uint(); head != 0 && level < maxLevels; level, head = level+1, d.uint() {
		s.heads[level] = head
	}
	return s
}

// row reads a row record. The value of a deleted row is nil.
func (d *decoder) row() (key string, value []byte) {
	key = d.text()
	if d.flag() {
		value = append([]byte{}, d.rest...)
	}
	return key, value
}

func (e encoder) balance(b *ledger.Balance) encoder {
	return e.text(b.Type).amount(b.Amount).time(b.Expires)
}

func (d *decoder) balance() ledger.Balance {
	return ledger.Balance{Type: d.text(), Amount: d.amount(), Expires: d.time()}
}

func (e encoder) account(a *ledger.Account) encoder {
	e = e.text(a.Currency).flag(a.Disabled).text(a.PIN).uint(a.Entries).time(a.Updated).flag(a.Low != nil)
	if a.Low != nil {
		e = e.amount(*a.Low)
	}
	e = e.uint(uint64(len(a.Balances)))
	for i := range a.Balances {
		e = e.balance(&a.Balances[i])
	}
	// Most accounts end here, as all did in format 1.
	if a.Identity == "" && a.LastRefund == 0 && len(a.Holds) == 0 {
		return e
	}
	e = e.text(string(a.Identity)).uint(a.LastRefund).uint(uint64(len(a.Holds)))
	for i := range a.Holds {
		e = e.hold(&a.Holds[i])
	}
	return e
}

func (d *decoder) account(address types.Address) ledger.Account {
	a := ledger.Account{Address: address, Currency: d.text(), Disabled: d.flag(), PIN: d.text(), Entries: d.uint(), Updated: d.time()}
	if d.flag() {
		a.Low = new(d.amount())
	}
	a.Balances = make([]ledger.Balance, d.count())
	for i := range a.Balances {
		a.Balances[i] = d.balance()
	}
	if d.rest == "" {
		return a
	}
	a.Identity = ledger.AccountID(d.text())
	a.LastRefund = d.uint()
	for range d.count() {
		a.Holds = append(a.Holds, d.hold())
	}
	return a
}

func (e encoder) hold(h *ledger.Hold) encoder {
	return e.uint(h.Number).text(h.Type).amount(h.Amount).amount(h.Expired).time(h.Deadline).text(h.Application).text(h.Reference)
}

func (d *decoder) hold() ledger.Hold {
	return ledger.Hold{Number: d.uint(), Type: d.text(), Amount: d.amount(), Expired: d.amount(), Deadline: d.time(), Application: d.text(), Reference: d.text()}
}
