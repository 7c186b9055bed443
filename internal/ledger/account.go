// Package ledger holds the money rules. Its functions do no I/O and are given
// the time, so every store gets the same results from them.
//
// A rule looks at an [Account] and returns an [Entry] or a refusal. It changes
// nothing: an account moves only when an entry is applied to it, which is why a
// balance always equals the sum of its history.
package ledger

import (
	"cmp"
	"slices"
	"time"

	"github.com/osa-am/parlay/types"
)

// An Account is a subscriber's money, in one currency.
type Account struct {
	Address types.Address
	// Identity is the account's ID if that is not its address. Only a store sets it.
	Identity AccountID
	Currency string
	Disabled bool
	// Low is the account's own low threshold. If it is nil the policy's applies.
	Low *types.Amount
	// PIN is a keyed hash, or empty if the account has none.
	PIN string
	// Balances starts with the main balance.
	Balances []Balance
	// Entries is the number of the latest history entry, and Updated its time.
	Entries uint64
	Updated time.Time
	// LastRefund is the number of the latest refund entry, or 0.
	LastRefund uint64
	// Holds are the open holds, oldest first. Their money is not in Balances.
	Holds []Hold
}

// An AccountID names one account for good, while its address can change and be
// given to somebody else. The first account at an address has that as its ID.
type AccountID string

// ID returns the account's ID.
func (a *Account) ID() AccountID { return cmp.Or(a.Identity, AccountID(a.Address)) }

// Clone returns a copy that shares no memory with a.
func (a *Account) Clone() Account {
	c := *a
	c.Balances = slices.Clone(a.Balances)
	c.Holds = slices.Clone(a.Holds)
	if a.Low != nil {
		c.Low = new(*a.Low)
	}
	return c
}

// A Balance is the part of an account's money that is set aside for one purpose.
type Balance struct {
	Type   string
	Amount types.Amount
	// Expires is the first moment at which the amount is forfeit; zero is never.
	Expires time.Time
}

// NewAccount returns an account with an empty main balance and no history.
func NewAccount(address types.Address, currency string) Account {
	return Account{Address: address, Currency: currency, Balances: []Balance{{Type: types.MainBalance}}}
}

// Balance returns the balance of a type, which is empty if the account lacks it.
func (a *Account) Balance(balanceType string) Balance {
	for _, b := range a.Balances {
		if b.Type == balanceType {
			return b
		}
	}
	return Balance{Type: balanceType}
}

// NextExpiry returns when the first balance expires or the first hold lapses, or
// the zero time.
func (a *Account) NextExpiry() time.Time {
	var next time.Time
	for _, b := range a.Balances {
		if !b.Expires.IsZero() && (next.IsZero() || b.Expires.Before(next)) {
			next = b.Expires
		}
	}
	for i := range a.Holds {
		if deadline := a.Holds[i].Deadline; next.IsZero() || deadline.Before(next) {
			next = deadline
		}
	}
	return next
}

// Apply moves the account past e, which must be its next entry.
func (a *Account) Apply(e *Entry) {
	a.Entries, a.Updated = e.Number, e.Time
	switch e.Kind {
	case types.KindDisable, types.KindEnable:
		a.Disabled = e.Kind == types.KindDisable
	case types.KindClose:
		a.close()
	case types.KindRefund:
		a.LastRefund = e.Number
	case types.KindHold, types.KindExtend, types.KindRelease, types.KindLapse, types.KindExpiry:
		a.applyToHolds(e)
	}
	for i := range a.Balances {
		if a.Balances[i].Type == e.After.Type {
			a.Balances[i] = e.After
			return
		}
	}
	a.Balances = append(a.Balances, e.After)
}
