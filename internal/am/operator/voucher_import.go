package operator

import (
	"cmp"
	"context"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An importedVoucher is one item of an import, with what can be worked out before its command.
type importedVoucher struct {
	ledger.Voucher
	codeHash string
	// newID is the ID that it gets if it has none.
	newID int32
}

// ImportVouchers adds, in one commit, the vouchers that the server does not have. Their PINs
// or codes are given in the clear. One without an ID gets a random one, and is recognised
// by its code or its supplier's serial. One that has been spent stays spent. One that is given
// as spent is not added, and is refused if it could still be spent here.
func (o Operator) ImportVouchers(ctx context.Context, vouchers []ledger.Voucher, dryRun bool) ([]Imported, error) {
	items := make([]importedVoucher, len(vouchers))
	for i, v := range vouchers {
		if _, err := checkExpiry(v.Expires); err != nil {
			return nil, err
		}
		items[i] = importedVoucher{Voucher: v, newID: cmp.Or(v.ID, voucher.RandomID())}
		if v.HasCode {
			items[i].codeHash = o.service.HashCode(v.PIN)
		}
	}
	locks := func(locks *store.LockSet) {
		locks.Everything = true // the rows are named all the same, so that a store can fetch them together
		for _, item := range items {
			locks.Rows = append(locks.Rows, voucher.Row(item.newID), voucher.CodeRow(item.codeHash), voucher.SerialRow(item.SupplierSerial))
			if item.Owner != "" {
				locks.Accounts = append(locks.Accounts, item.Owner)
			}
		}
	}
	return importEach(ctx, o, items, dryRun, locks, o.importVoucher)
}

func (o Operator) importVoucher(tx *am.Tx, item importedVoucher) (Imported, error) {
	v := item.Voucher
	stored, found, err := item.find(tx.Store)
	switch {
	case err != nil:
		return Imported{}, err
	case v.State == ledger.VoucherSpent && found && stored.Unspent() && !stored.Expired(tx.Now):
		return Imported{}, types.ErrExists.Errorf("the voucher %d is marked as used, but can still be spent here; destroy it first", stored.ID)
	case v.State == ledger.VoucherSpent:
		return Imported{Exists: found}, nil
	case !found:
		if v.ID == 0 && voucher.Exists(tx.Store, item.newID) {
			item.newID = voucher.NewID(tx.Store)
		}
		v.ID = item.newID
		return Imported{}, o.AddVoucher(tx, v, v.PIN)
	}
	// Passing over another card with this serial or code would leave the new one worthless.
	if stored.Currency != v.Currency || stored.Amount != v.Amount || stored.Owner != v.Owner || stored.PIN == "" || !o.service.IsVoucherPIN(&stored, v.PIN) {
		return Imported{}, types.ErrExists.Errorf("the serial %s belongs to a voucher with another PIN, value or owner", stored.Serial())
	}
	expires, _ := checkExpiry(v.Expires) // ImportVouchers has checked it
	return Imported{Exists: true, Differs: stored.State != ledger.VoucherActive || !stored.Expires.Equal(expires)}, nil
}

// find returns the stored voucher with the item's serial, or with its code if it has no serial.
func (item *importedVoucher) find(tx store.Tx) (stored ledger.Voucher, found bool, _ error) {
	withCode, codeFound := voucher.ByCode(tx, item.codeHash)
	switch {
	case item.ID != 0:
		stored, found = voucher.Get(tx, item.ID)
	case item.SupplierSerial != "":
		stored, found = voucher.BySerial(tx, item.SupplierSerial)
	case item.codeHash == "":
		return stored, false, types.ErrInvalidArgument.Errorf("a voucher needs a serial or a code")
	case codeFound && item.State != ledger.VoucherSpent && (withCode.Currency != item.Currency || withCode.Amount != item.Amount):
		return stored, false, types.ErrExists.Errorf("the code belongs to the voucher %s, which has another value", withCode.Serial())
	default:
		return withCode, codeFound, nil
	}
	if codeFound && item.State == ledger.VoucherSpent && !stored.Unspent() {
		return withCode, true, nil
	}
	if codeFound && withCode.ID != stored.ID {
		return stored, false, types.ErrExists.Errorf("the code belongs to the voucher %s", withCode.Serial())
	}
	return stored, found, nil
}
