// Package voucher stores vouchers as rows, and reads and makes their serials and PINs.
// Package ledger says what a voucher is worth, am redeems it, and operator issues it.
package voucher

import (
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// table is keyed by Key.
	table store.Table[ledger.Voucher] = "vouchers"
	// ownedTable has the IDs of each account's active vouchers, keyed by the
	// address, a space and Key.
	ownedTable store.Table[int32] = "vouchers.owned"
)

// Key spells an ID so that keys sort as IDs do. It is also the subject of the PIN's hash.
func Key(id int32) string { return fmt.Sprintf("%010d", id) }

// Row names a voucher's row, for a lock set.
func Row(id int32) store.RowID { return table.Row(Key(id)) }

// OwnedRow names the row that lists a voucher as an account's own, for a lock set.
func OwnedRow(owner types.Address, id int32) store.RowID { return ownedTable.Row(ownedKey(owner, id)) }

func ownedKey(owner types.Address, id int32) string { return string(owner) + " " + Key(id) }

// Get reads a voucher.
func Get(tx store.Tx, id int32) (ledger.Voucher, bool) { return table.Get(tx, Key(id)) }

// Exists reports whether an ID was ever used.
func Exists(tx store.Tx, id int32) bool { return tx.Get(Row(id)) != nil }

// Put saves a voucher and keeps its owner's list in step.
func Put(tx store.Tx, v *ledger.Voucher) {
	table.Put(tx, Key(v.ID), *v)
	switch {
	case v.Owner == "":
	case v.State == ledger.VoucherActive:
		ownedTable.Put(tx, ownedKey(v.Owner, v.ID), v.ID)
	default:
		ownedTable.Delete(tx, ownedKey(v.Owner, v.ID))
	}
}

// List returns up to limit vouchers whose IDs are above after, in order.
func List(tx store.Tx, after int32, limit int) []ledger.Voucher {
	var vouchers []ledger.Voucher
	for _, v := range table.Scan(tx, "", Key(after), limit) {
		vouchers = append(vouchers, v)
	}
	return vouchers
}

// Owned returns an account's usable vouchers, by ID.
func Owned(tx store.Tx, owner types.Address, now time.Time) []ledger.Voucher {
	var vouchers []ledger.Voucher
	for _, id := range ownedTable.Scan(tx, string(owner)+" ", "", 1<<30) {
		if v, _ := Get(tx, id); v.Usable(now) {
			vouchers = append(vouchers, v)
		}
	}
	return vouchers
}

// CountOwned counts an account's active vouchers, up to limit.
func CountOwned(tx store.Tx, owner types.Address, limit int) int {
	return len(tx.Scan(string(ownedTable), string(owner)+" ", "", limit))
}

// WhyUnusable tells an operator why a voucher is worthless.
func WhyUnusable(id int32, v *ledger.Voucher) error {
	switch v.State {
	case ledger.VoucherSpent:
		return types.ErrUnknownVoucher.Errorf("the voucher %d was spent by %s at %s", id, v.SpentBy.Short(), types.FormatTime(v.Closed))
	case ledger.VoucherDestroyed:
		return types.ErrUnknownVoucher.Errorf("the voucher %d was destroyed at %s", id, types.FormatTime(v.Closed))
	case ledger.VoucherActive:
		return types.ErrUnknownVoucher.Errorf("the voucher %d expired at %s", id, types.FormatTime(v.Expires))
	}
	return types.ErrUnknownVoucher.Errorf("there is no voucher %d", id)
}
