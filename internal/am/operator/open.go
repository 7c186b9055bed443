package operator

import (
	"cmp"
	"context"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A NewAccount describes an account that is to be opened.
type NewAccount struct {
	Address  types.Address
	Currency string
	Balances []ledger.Balance
	Disabled bool
	Low      *types.Amount
	PIN      string
}

// OpenAccount adds an account, or fails with [types.ErrExists].
func (o Operator) OpenAccount(ctx context.Context, account NewAccount) (ledger.Account, error) {
	return do(ctx, o, o.Opening(account))
}

// Opening is the operation of [Operator.OpenAccount].
func (o Operator) Opening(account NewAccount) *am.Func[ledger.Account] {
	return &am.Func[ledger.Account]{Locking: o.service.LockAccounts(account.Address), Run: func(tx *am.Tx) (ledger.Account, error) {
		return o.Open(tx, &account)
	}}
}

// Open is [Operator.OpenAccount] within a command. It raises no notification.
func (o Operator) Open(tx *am.Tx, account *NewAccount) (ledger.Account, error) {
	entries, err := o.openingEntries(account, tx.Now)
	if err != nil {
		return ledger.Account{}, err
	}
	if _, exists := tx.Store.Account(account.Address); exists {
		return ledger.Account{}, types.ErrExists.Errorf("the account %s exists already", account.Address.Short())
	}
	currency, _ := types.ParseCurrency(account.Currency)
	a := ledger.NewAccount(account.Address, currency)
	a.Low, a.PIN = account.Low, o.service.HashPIN(string(a.ID()), account.PIN)
	tx.Store.PutAccount(&a)
	if a.Identity != "" && a.PIN != "" {
		// The address has been another account's, so the store has chosen another ID.
		a.PIN = o.service.HashPIN(string(a.ID()), account.PIN)
		tx.Store.PutAccount(&a)
	}
	for i := range entries {
		entries[i].Cause = tx.Cause
		tx.Store.Record(&a, &entries[i])
	}
	return a, nil
}

// openingEntries checks a new account, and returns the history that it starts with.
func (o Operator) openingEntries(account *NewAccount, now time.Time) ([]ledger.Entry, error) {
	currency, err := types.ParseCurrency(account.Currency)
	if err = cmp.Or(err, o.config.Limits.CheckText(account.PIN), checkThreshold(account.Low)); err != nil {
		return nil, err
	}
	var entries []ledger.Entry
	a := ledger.NewAccount(account.Address, currency)
	for _, b := range account.Balances {
		b.Type, err = o.config.Policy.BalanceType(&a, b.Type)
		if err != nil {
			return nil, err
		}
		b.Expires, err = checkExpiry(b.Expires)
		if err != nil {
			return nil, err
		}
		e, err := a.Open(b, now)
		if err != nil {
			return nil, err
		}
		if e.After != a.Balance(b.Type) || b.Type != types.MainBalance {
			a.Apply(&e)
			entries = append(entries, e)
		}
	}
	if e, changed := a.SetDisabled(account.Disabled, now); changed {
		entries = append(entries, e)
	}
	return entries, nil
}

func checkThreshold(low *types.Amount) error {
	if low != nil && *low < 0 {
		return types.ErrInvalidAmount.Errorf("a low threshold of %s is negative; 0 turns it off", *low)
	}
	return nil
}
