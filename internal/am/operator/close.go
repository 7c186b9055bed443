package operator

import (
	"context"
	"strings"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A Closure says how an account ends.
type Closure struct {
	// Settlement is KindPayout or KindForfeit. It is needed if money is left.
	Settlement types.Kind `json:"settlement,omitempty"`
	Reason     string     `json:"reason"`
}

// Closed says what closing an account did.
type Closed struct {
	Address  types.Address `json:"address"`
	Currency string        `json:"currency"`
	// Settled has what was paid out or forfeited, for each balance that had money.
	Settled []Settled `json:"settled"`
	// Vouchers is how many of the account's own vouchers were destroyed.
	Vouchers int `json:"destroyed_vouchers"`
}

// Settled is the money that was left in one balance.
type Settled struct {
	Type   string       `json:"type"`
	Amount types.Amount `json:"amount"`
}

// CloseAccount empties an account and frees its address, in one commit. The account is kept
// without its PIN under a [ledger.ClosedAddress], for the export and for references.
func (o Operator) CloseAccount(ctx context.Context, address types.Address, closure Closure) (Closed, error) {
	return do(ctx, o, o.Closing(address, closure))
}

// Closing is the operation of [Operator.CloseAccount].
func (o Operator) Closing(address types.Address, closure Closure) *am.Func[Closed] {
	return &am.Func[Closed]{Run: func(tx *am.Tx) (Closed, error) {
		if strings.TrimSpace(closure.Reason) == "" {
			return Closed{}, types.ErrInvalidArgument.Errorf("give a reason for closing the account")
		}
		if err := o.checkText("reason", closure.Reason); err != nil {
			return Closed{}, err
		}
		a, err := tx.Account(address)
		if err != nil {
			return Closed{}, err
		}
		entries, err := a.Close(closure.Settlement, tx.Now)
		if err != nil {
			return Closed{}, err
		}
		closed := Closed{Address: address, Currency: a.Currency, Settled: []Settled{}}
		for _, e := range entries {
			e.Cause = tx.Cause.WithText(closure.Reason)
			tx.Record(&a, e)
			if e.Amount != 0 {
				closed.Settled = append(closed.Settled, Settled{e.After.Type, -e.Amount})
			}
		}
		for _, v := range voucher.Unspent(tx.Store, address) {
			v.SetState(ledger.VoucherDestroyed, tx.Cause.By(), "its account was closed", tx.Now)
			voucher.Put(tx.Store, &v)
			closed.Vouchers++
		}
		a.PIN, a.Low = "", nil
		tx.Move(&a, ledger.ClosedAddress(address, len(closedAt(tx, address))+1))
		return closed, nil
	}}
}

// closedAt returns the accounts that had an address when they closed, oldest first.
func closedAt(tx *am.Tx, address types.Address) (accounts []ledger.Account) {
	for {
		a, found := tx.Store.Account(ledger.ClosedAddress(address, len(accounts)+1))
		if !found {
			return accounts
		}
		accounts = append(accounts, a)
	}
}

// Renumber gives an account another address, in one commit. Its balances, holds, PIN,
// vouchers, history and references go with it. Notifications stay with the addresses.
func (o Operator) Renumber(ctx context.Context, from, to types.Address, reason string) (ledger.Account, error) {
	return do(ctx, o, o.Renumbering(from, to, reason))
}

// Renumbering is the operation of [Operator.Renumber].
func (o Operator) Renumbering(from, to types.Address, reason string) *am.Func[ledger.Account] {
	return &am.Func[ledger.Account]{Run: func(tx *am.Tx) (ledger.Account, error) {
		if err := o.checkText("reason", reason); err != nil {
			return ledger.Account{}, err
		}
		a, err := tx.Account(from)
		if err != nil {
			return a, err
		}
		if from == to {
			return a, types.ErrInvalidArgument.Errorf("the account has the address %s already", to.Short())
		}
		if _, taken := tx.Store.Account(to); taken {
			return a, types.ErrExists.Errorf("another account has the address %s; close or renumber that one first", to.Short())
		}
		tx.Move(&a, to)
		voucher.Reassign(tx.Store, from, &a)
		e := a.Renumbered(tx.Now)
		e.Cause = tx.Cause.WithText(reason)
		e.Reference = string(from)
		tx.Record(&a, e)
		return a, nil
	}}
}
