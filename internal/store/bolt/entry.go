package bolt

import (
	"slices"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A journalEntry is the content of an entry record. Address is the one that the account
// had at the time, and Related.Address is an account's ID. An old record has no currency.
type journalEntry struct {
	store.AccountEntry
	id       ledger.AccountID
	previous links
}

// follows reports whether e is the account's next entry, and starts from its balance.
func (e *journalEntry) follows(a *ledger.Account) bool {
	return e.Number == a.Entries+1 && a.Balance(e.After.Type).Amount+e.Amount == e.After.Amount
}

// An entry record says in a set of flags which of its optional fields follow.
const (
	hasExpiry = 1 << iota
	hasReference
	hasText
	hasBalanceType
	hasRelated
	hasDeadline
	expiryMoved
	hasActor
	hasID
)

// numberedKinds are stored as their place in this list, from 1. Any other kind is stored
// as 0 and its text.
var numberedKinds = [...]types.Kind{
	types.KindDebit, types.KindCredit, types.KindHold, types.KindRelease, types.KindCapture, types.KindTransferOut, types.KindTransferIn,
	types.KindRefund, types.KindExtend, types.KindLapse, types.KindVoucher, types.KindExpiry, types.KindOpening,
}

func flagIf(set bool, flag uint64) uint64 {
	if set {
		return flag
	}
	return 0
}

func (e encoder) entry(a *ledger.Account, v *ledger.Entry, related ledger.AccountID, previous *links) encoder {
	e = e.text(string(a.Address)).text(a.Currency).uint(v.Number).time(v.Time)
	kind := slices.Index(numberedKinds[:], v.Kind) + 1
	e = e.uint(uint64(kind))
	if kind == 0 {
		e = e.text(string(v.Kind))
	}
	flags := flagIf(!v.After.Expires.IsZero(), hasExpiry) |
		flagIf(v.Reference != "", hasReference) |
		flagIf(v.Text != "", hasText) |
		flagIf(v.After.Type != types.MainBalance, hasBalanceType) |
		flagIf(v.Related != ledger.Link{}, hasRelated) |
		flagIf(!v.Deadline.IsZero(), hasDeadline) |
		flagIf(v.ExpiryMoved, expiryMoved) |
		flagIf(v.Actor != "", hasActor) |
		flagIf(a.Identity != "", hasID)
	e = e.amount(v.Amount).amount(v.After.Amount).text(v.Application).uint(flags)
	if flags&hasExpiry != 0 {
		e = e.time(v.After.Expires)
	}
	if flags&hasReference != 0 {
		e = e.text(v.Reference)
	}
	if flags&hasText != 0 {
		e = e.text(v.Text)
	}
	if flags&hasBalanceType != 0 {
		e = e.text(v.After.Type)
	}
	if flags&hasRelated != 0 {
		e = e.text(string(related)).uint(v.Related.Number)
	}
	if flags&hasDeadline != 0 {
		e = e.time(v.Deadline)
	}
	if flags&hasActor != 0 {
		e = e.text(v.Actor)
	}
	if flags&hasID != 0 {
		e = e.text(string(a.Identity))
	}
	for _, link := range previous[:levels(v.Number)] {
		e = e.uint(link)
	}
	return e
}

// isEntry reports whether a kind of record is one that [decoder.entry] reads. Both start
// with the address.
func isEntry(kind uint64) bool { return kind == entryRecord || kind == oldEntryRecord }

// entry reads a record after its kind.
func (d *decoder) entry(kind uint64) (v journalEntry) {
	v.Address = types.Address(d.text())
	v.id = ledger.AccountID(v.Address)
	if kind == oldEntryRecord {
		v.Entry = ledger.Entry{Number: d.uint(), Time: d.time(), Kind: types.Kind(d.text()), Amount: d.amount(), After: d.balance()}
		v.Cause = ledger.Cause{Application: d.text(), Reference: d.text(), Text: d.text()}
	} else {
		d.entryFields(&v)
	}
	for level := range levels(v.Number) {
		v.previous[level] = d.uint()
	}
	return v
}

func (d *decoder) entryFields(v *journalEntry) {
	v.Currency = d.text()
	v.Entry = ledger.Entry{
		Number: d.uint(), Time: d.time(), Kind: d.kind(), Amount: d.amount(),
		After: ledger.Balance{Type: types.MainBalance, Amount: d.amount()}, Cause: ledger.Cause{Application: d.text()},
	}
	flags := d.uint()
	v.ExpiryMoved = flags&expiryMoved != 0
	if flags&hasExpiry != 0 {
		v.After.Expires = d.time()
	}
	if flags&hasReference != 0 {
		v.Reference = d.text()
	}
	if flags&hasText != 0 {
		v.Text = d.text()
	}
	if flags&hasBalanceType != 0 {
		v.After.Type = d.text()
	}
	if flags&hasRelated != 0 {
		v.Related = ledger.Link{Address: types.Address(d.text()), Number: d.uint()}
	}
	if flags&hasDeadline != 0 {
		v.Deadline = d.time()
	}
	if flags&hasActor != 0 {
		v.Actor = d.text()
	}
	if flags&hasID != 0 {
		v.id = ledger.AccountID(d.text())
	}
}

func (d *decoder) kind() types.Kind {
	if n := d.uint(); n >= 1 && n <= uint64(len(numberedKinds)) {
		return numberedKinds[n-1]
	}
	return types.Kind(d.text())
}
