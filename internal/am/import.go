package am

import (
	"context"
	"errors"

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

// rehearsal is a transaction that forgets what is written to it, so that a dry run
// takes the very steps of the real one.
type rehearsal struct{ store.Tx }

func (rehearsal) PutAccount(*ledger.Account)                {}
func (rehearsal) Record(a *ledger.Account, e *ledger.Entry) { a.Apply(e) }
func (rehearsal) Put(store.RowID, []byte)                   {}

func rehearsed(tx store.Tx, dryRun bool) store.Tx {
	if dryRun {
		return rehearsal{tx}
	}
	return tx
}

// ImportAccounts opens, in one commit, the accounts that do not exist yet. It never
// changes one that does, so an import can be repeated at any time.
func (o Operator) ImportAccounts(ctx context.Context, openings []Opening, dryRun bool) ([]Imported, error) {
	touches := func(f *store.LockSet) {
		for i := range openings {
			f.Accounts = append(f.Accounts, openings[i].Address)
		}
	}
	return store.Do(ctx, o.s.writer, touches, func(tx store.Tx) ([]Imported, error) {
		results := make([]Imported, len(openings))
		for i := range openings {
			switch _, err := o.Open(rehearsed(tx, dryRun), &openings[i]); {
			case errors.Is(err, types.ErrExists):
				if held, found := tx.Account(openings[i].Address); found {
					results[i] = Imported{Exists: true, Differs: openings[i].differs(&held)}
					continue
				}
				fallthrough // it is a balance that was given twice
			case err != nil:
				results[i].Refusal = err.Error()
			}
		}
		return results, nil
	})
}

func (opening *Opening) differs(held *ledger.Account) bool {
	for _, b := range opening.Balances {
		if now := held.Balance(b.Type); now.Amount != b.Amount || !now.Expires.Equal(b.Expires) {
			return true
		}
	}
	return held.Currency != opening.Currency || held.Disabled != opening.Disabled
}

// ImportVouchers adds, in one commit, the vouchers whose IDs were never used. Their
// PINs are given in the clear. One that has been spent stays spent. One that is given
// as spent is not added, and is refused if it could still be spent here.
func (o Operator) ImportVouchers(ctx context.Context, vouchers []ledger.Voucher, dryRun bool) ([]Imported, error) {
	touches := func(f *store.LockSet) {
		f.Everything = true // the rows are named all the same, so that a store can fetch them together
		for i := range vouchers {
			f.Rows = append(f.Rows, voucherTable.Row(voucherKey(vouchers[i].ID)))
			if owner := vouchers[i].Owner; owner != "" {
				f.Accounts = append(f.Accounts, owner)
			}
		}
	}
	return store.Do(ctx, o.s.writer, touches, func(tx store.Tx) ([]Imported, error) {
		results := make([]Imported, len(vouchers))
		for i := range vouchers {
			var err error
			results[i], err = o.importVoucher(tx, &vouchers[i], dryRun)
			if err != nil {
				results[i].Refusal = err.Error()
			}
		}
		return results, nil
	})
}

func (o Operator) importVoucher(tx store.Tx, v *ledger.Voucher, dryRun bool) (Imported, error) {
	held, found := voucherTable.Get(tx, voucherKey(v.ID))
	if v.State == ledger.VoucherSpent {
		if found && held.Usable(o.s.now()) {
			return Imported{}, types.ErrExists.Errorf("the voucher %d is marked as used, but can still be spent here; destroy it first", v.ID)
		}
		return Imported{Exists: found}, nil
	}
	if found {
		// Passing over another card with this serial would leave the new one worthless.
		if held.Currency != v.Currency || held.Amount != v.Amount || held.Owner != v.Owner || held.PIN == "" || !o.s.unlocks(&held, v.PIN) {
			return Imported{}, types.ErrExists.Errorf("the serial %d belongs to a voucher with another PIN, value or owner", v.ID)
		}
		return Imported{Exists: true, Differs: held.State != ledger.VoucherActive || !held.Expires.Equal(v.Expires)}, nil
	}
	if v.Owner != "" {
		// Reading an account can expire it, which must not happen in a rehearsal.
		if _, err := o.s.account(tx, v.Owner, o.s.now()); err != nil {
			return Imported{}, err
		}
	}
	return Imported{}, o.AddVoucher(rehearsed(tx, dryRun), *v, v.PIN)
}
