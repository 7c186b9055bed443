package operator

import (
	"context"
	"errors"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Imported says what became of one account or voucher of an import.
type Imported struct {
	// Exists says that it was there before, and is left as it is.
	Exists bool `json:"exists,omitempty"`
	// Differs adds that it is not, or no longer, as the import has it.
	Differs bool `json:"differs,omitempty"`
	// Refusal says why it cannot be added.
	Refusal string `json:"refusal,omitempty"`
}

// ImportAccounts opens, in one commit, the accounts that do not exist yet. It never
// changes one that does, so an import can be repeated at any time.
func (o Operator) ImportAccounts(ctx context.Context, accounts []NewAccount, dryRun bool) ([]Imported, error) {
	for i := range accounts {
		for _, b := range accounts[i].Balances {
			if _, err := checkExpiry(b.Expires); err != nil {
				return nil, err
			}
		}
	}
	locks := func(locks *store.LockSet) {
		for i := range accounts {
			locks.Accounts = append(locks.Accounts, accounts[i].Address)
		}
	}
	return importEach(ctx, o, accounts, dryRun, locks, o.importAccount)
}

// importEach adds the items in one command. A refusal concerns only its own item.
func importEach[T NewAccount | importedVoucher](
	ctx context.Context, o Operator, items []T, dryRun bool, locks func(*store.LockSet), add func(*am.Tx, T) (Imported, error),
) ([]Imported, error) {
	operation := &am.Func[[]Imported]{Locking: locks, Run: func(tx *am.Tx) ([]Imported, error) {
		results := make([]Imported, len(items))
		for i, item := range items {
			var err error
			results[i], err = add(tx, item)
			if err != nil {
				results[i].Refusal = err.Error()
			}
		}
		return results, nil
	}}
	if _, err := o.service.Do(ctx, am.Command{DryRun: dryRun, Operation: operation}); err != nil {
		return nil, err
	}
	return operation.Result, nil
}

func (o Operator) importAccount(tx *am.Tx, account NewAccount) (Imported, error) {
	_, err := o.Open(tx, &account)
	// ErrExists can also mean that a balance was given twice.
	if errors.Is(err, types.ErrExists) {
		if stored, found := tx.Store.Account(account.Address); found {
			return Imported{Exists: true, Differs: account.differs(&stored)}, nil
		}
	}
	return Imported{}, err
}

func (account *NewAccount) differs(stored *ledger.Account) bool {
	for _, b := range account.Balances {
		expires, _ := checkExpiry(b.Expires) // ImportAccounts has checked it
		if current := stored.Balance(b.Type); current.Amount != b.Amount || !current.Expires.Equal(expires) {
			return true
		}
	}
	return stored.Currency != account.Currency || stored.Disabled != account.Disabled
}
