package ledger

import (
	"cmp"
	"math"
	"time"

	"github.com/osa-am/parlay/types"
)

// An Entry is one step in an account's history.
type Entry struct {
	// Number counts the account's entries from 1.
	Number uint64
	// Time never falls from one entry to the next, whatever the clock does.
	Time time.Time
	Kind types.Kind
	// Amount is the signed change, and After the balance that it leaves.
	Amount types.Amount
	After  Balance
	// Related is a refund's debit, the other end of a transfer, or the entry that
	// placed the hold which this one changes or ends.
	Related Link
	// Deadline is when a hold lapses, in an entry that places or extends it.
	Deadline time.Time
	// ExpiryMoved says that the entry changed the balance's expiry date.
	ExpiryMoved bool
	Cause
}

// Operator is the Application of the operator's changes. No application can have it as its ID.
const Operator = "operator"

// A Link names an entry. The zero Link names none.
type Link struct {
	// Address is empty within one account.
	Address types.Address
	Number  uint64
}

// A Cause says who asked for a change, and why.
type Cause struct {
	Application string
	Reference   string
	Text        string
	// Actor is the member of staff who made an operator's change.
	Actor string
}

// WithText returns the cause with a text.
func (c Cause) WithText(text string) Cause {
	c.Text = text
	return c
}

// By names who asked: the member of staff, or else the application.
func (c *Cause) By() string { return cmp.Or(c.Actor, c.Application) }

// TransactionID returns the entry's number as the standard carries it: positive,
// and starting again at 1 after the largest int32.
func (e *Entry) TransactionID() int32 { return Link{Number: e.Number}.TransactionID() }

// TransactionID returns that of the entry which l names, or 0 if it names none.
func (l Link) TransactionID() int32 {
	if l.Number == 0 {
		return 0
	}
	return int32((l.Number-1)%math.MaxInt32) + 1
}

// EntryNumber returns the number of the latest entry with a transaction ID, or 0 if there is none.
func (a *Account) EntryNumber(id int32) uint64 {
	if id <= 0 || uint64(id) > a.Entries {
		return 0
	}
	return a.Entries - (a.Entries-uint64(id))%math.MaxInt32
}

// setExpiry gives the entry's balance an expiry date, and notes whether that moves it.
func (e *Entry) setExpiry(expires time.Time) {
	e.ExpiryMoved = !expires.Equal(e.After.Expires)
	e.After.Expires = expires
}

// next starts the entry that changes a balance by amount.
func (a *Account) next(kind types.Kind, balanceType string, amount types.Amount, now time.Time) Entry {
	after := a.Balance(balanceType)
	after.Amount += amount
	if now.Before(a.Updated) {
		now = a.Updated
	}
	return Entry{Number: a.Entries + 1, Time: now, Kind: kind, Amount: amount, After: after}
}

// Open returns the entry that gives a new account one of its first balances.
func (a *Account) Open(b Balance, now time.Time) (Entry, error) {
	if b.Amount < 0 || b.Amount > types.MaxAmount {
		return Entry{}, types.ErrInvalidAmount.Errorf("an account cannot open with %s; balances run from 0 to %s", b.Amount, types.MaxAmount)
	}
	if held := a.Balance(b.Type); held.Amount != 0 {
		return Entry{}, types.ErrExists.Errorf("the balance %s is given twice", b.Type)
	}
	e := a.next(types.KindOpening, b.Type, b.Amount, now)
	e.After.Expires = b.Expires
	return e, nil
}

// Expire returns the entry that forfeits a balance whose time has come, if there
// is one. Apply it and ask again before any other use of the account.
func (a *Account) Expire(now time.Time) (Entry, bool) {
	for _, b := range a.Balances {
		if !b.Expires.IsZero() && !now.Before(b.Expires) {
			e := a.next(types.KindExpiry, b.Type, -b.Amount, now)
			e.After.Expires = time.Time{}
			return e, true
		}
	}
	return Entry{}, false
}

// SetDisabled returns the entry that disables or enables the account, unless it
// is in that state already.
func (a *Account) SetDisabled(disabled bool, now time.Time) (Entry, bool) {
	kind := types.KindEnable
	if disabled {
		kind = types.KindDisable
	}
	return a.next(kind, types.MainBalance, 0, now), a.Disabled != disabled
}

// Change returns an entry that moves no money and gives a balance the expiry
// date expires. It records what the operator has set.
func (a *Account) Change(balanceType string, expires, now time.Time) Entry {
	e := a.next(types.KindChange, balanceType, 0, now)
	e.setExpiry(expires)
	return e
}

// Kinds returns every kind of entry: those that add money, those that take it, and the rest.
func Kinds() []types.Kind {
	return []types.Kind{
		types.KindOpening, types.KindCredit, types.KindVoucher, types.KindRefund, types.KindTransferIn,
		types.KindTransferOut, types.KindDebit, types.KindCapture, types.KindExpiry, types.KindPayout, types.KindForfeit,
		types.KindHold, types.KindExtend, types.KindRelease, types.KindLapse,
		types.KindDisable, types.KindEnable, types.KindChange, types.KindRenumber, types.KindClose,
	}
}
