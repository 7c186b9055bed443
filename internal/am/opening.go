package am

import (
	"cmp"
	"context"
	"time"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Opening describes a new account.
type Opening struct {
	Address  types.Address
	Currency string
	Balances []ledger.Balance
	Disabled bool
	Low      *types.Amount
	PIN      string
}

// OpenAccount adds an account, or fails with [types.ErrExists].
func (o Operator) OpenAccount(ctx context.Context, opening Opening) (ledger.Account, error) {
	return store.Do(ctx, o.s.writer, o.s.touching(opening.Address), func(tx store.Tx) (ledger.Account, error) {
		return o.Open(tx, &opening)
	})
}

// Open is [Operator.OpenAccount] within a command. Opening raises no notification.
func (o Operator) Open(tx store.Tx, opening *Opening) (ledger.Account, error) {
	entries, err := o.s.openingEntries(opening)
	if err != nil {
		return ledger.Account{}, err
	}
	if _, exists := tx.Account(opening.Address); exists {
		return ledger.Account{}, types.ErrExists.Errorf("the account %s exists already", opening.Address.Short())
	}
	currency, _ := types.ParseCurrency(opening.Currency)
	a := ledger.NewAccount(opening.Address, currency)
	a.Low, a.PIN = opening.Low, o.s.hashPIN(string(a.Address), opening.PIN)
	tx.PutAccount(&a)
	for i := range entries {
		entries[i].Application = appid.Operator
		tx.Record(&a, &entries[i])
	}
	return a, nil
}

// openingEntries checks an opening, and returns the history that it starts with.
func (s *Service) openingEntries(opening *Opening) ([]ledger.Entry, error) {
	currency, err := types.ParseCurrency(opening.Currency)
	if err = cmp.Or(err, s.checkText(opening.PIN), checkThreshold(opening.Low)); err != nil {
		return nil, err
	}
	var entries []ledger.Entry
	a, now := ledger.NewAccount(opening.Address, currency), s.now()
	for _, b := range opening.Balances {
		b.Type, err = s.config.Policy.BalanceType(&a, b.Type)
		if err != nil {
			return nil, err
		}
		b.Expires = b.Expires.UTC().Truncate(time.Millisecond)
		e, err := a.Open(b, now)
		if err != nil {
			return nil, err
		}
		if e.After != a.Balance(b.Type) || b.Type != types.MainBalance {
			a.Apply(&e)
			entries = append(entries, e)
		}
	}
	if e, changed := a.SetDisabled(opening.Disabled, now); changed {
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
