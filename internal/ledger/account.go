// Package ledger holds the money rules. Its functions do no I/O and are given
// the time, so every store gets the same results from them.
//
// A rule looks at an [Account] and returns an [Entry] or a refusal. It changes
// nothing: an account moves only when an entry is applied to it, which is why a
// balance always equals the sum of its history.
package ledger

import (
	"time"

	"github.com/osa-am/parlay/types"
)

// An Account is a subscriber's money, in one currency.
type Account struct {
	Address  types.Address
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

// NextExpiry returns when the first of the balances expires, or the zero time.
func (a *Account) NextExpiry() time.Time {
	var next time.Time
	for _, b := range a.Balances {
		if !b.Expires.IsZero() && (next.IsZero() || b.Expires.Before(next)) {
			next = b.Expires
		}
	}
	return next
}

// Apply moves the account past e, which must be its next entry.
func (a *Account) Apply(e *Entry) {
	a.Entries, a.Updated = e.Number, e.Time
	if e.Kind == types.KindDisable || e.Kind == types.KindEnable {
		a.Disabled = e.Kind == types.KindDisable
	}
	for i := range a.Balances {
		if a.Balances[i].Type == e.After.Type {
			a.Balances[i] = e.After
			return
		}
	}
	a.Balances = append(a.Balances, e.After)
}
