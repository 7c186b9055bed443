// Package voucher stores vouchers as rows, and reads and makes their serials, PINs and codes.
// Package ledger says what a voucher is worth, am redeems it, and operator issues it.
package voucher

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// table is keyed by Key.
	table store.Table[ledger.Voucher] = "vouchers"
	// ownedTable has the IDs of each account's unspent vouchers, keyed by the
	// address, a space and Key.
	ownedTable store.Table[int32] = "vouchers.owned"
	// codeTable has the ID for the keyed hash of each code, and serialTable for the serialKey
	// of each supplier's serial. Their rows never change.
	codeTable   store.Table[int32] = "vouchers.codes"
	serialTable store.Table[int32] = "vouchers.serials"
)

// Key spells an ID so that keys sort as IDs do. It is also the subject of the PIN's hash.
func Key(id int32) string { return fmt.Sprintf("%010d", id) }

// Row names a voucher's row, for a lock set.
func Row(id int32) store.RowID { return table.Row(Key(id)) }

// OwnedRow names the row that lists a voucher as an account's own, for a lock set.
func OwnedRow(owner types.Address, id int32) store.RowID { return ownedTable.Row(ownedKey(owner, id)) }

// CodeRow names the row that points from a code's hash to its voucher, for a lock set.
func CodeRow(hash string) store.RowID { return codeTable.Row(hash) }

// SerialRow names the row that points from a supplier's serial to its voucher, for a lock set.
func SerialRow(serial string) store.RowID { return serialTable.Row(serialKey(serial)) }

// serialKey starts with the length, so that the serials of a range are neighbours.
func serialKey(serial string) string {
	serial = Normalize(serial)
	return fmt.Sprintf("%02d %s", len(serial), serial)
}

func ownedKey(owner types.Address, id int32) string { return string(owner) + " " + Key(id) }

// Get reads a voucher.
func Get(tx store.Tx, id int32) (ledger.Voucher, bool) { return table.Get(tx, Key(id)) }

// BySerial reads the voucher with an ID or a supplier's serial, as a person has typed it.
func BySerial(tx store.Tx, serial string) (ledger.Voucher, bool) {
	if id := ParseSerial(serial); id != 0 {
		return Get(tx, id)
	}
	if !isAlphanumeric(Normalize(serial)) { // nor can it be a key
		return ledger.Voucher{}, false
	}
	return byIndex(tx, serialTable, serialKey(serial))
}

// Find is [BySerial] for the operator, who is told that there is no such voucher, and where
// its account is now.
func Find(tx store.Tx, serial string) (ledger.Voucher, error) {
	v, found := BySerial(tx, serial)
	if !found {
		return v, types.ErrUnknownVoucher.Errorf("there is no voucher %s", strings.Trim(fmt.Sprintf("%.64q", serial), `"`))
	}
	return Locate(tx, []ledger.Voucher{v})[0], nil
}

// FindExact is [Find] for a change that cannot be undone. The serial must have no separators,
// or exactly those of its supplier. Otherwise "1-3" and "A1-3" would name the vouchers 13 and A13.
func FindExact(tx store.Tx, serial string) (ledger.Voucher, error) {
	v, err := Find(tx, serial)
	if !strings.EqualFold(serial, Normalize(serial)) && !strings.EqualFold(serial, v.SupplierSerial) {
		return v, types.ErrInvalidArgument.Errorf("no voucher has the serial %.64q, spelt like that: "+
			"write one serial without separators, and a range with two dots, as in 100..199", serial)
	}
	return v, err
}

// ByCode reads the voucher whose code has this hash.
func ByCode(tx store.Tx, hash string) (ledger.Voucher, bool) { return byIndex(tx, codeTable, hash) }

func byIndex(tx store.Tx, index store.Table[int32], key string) (ledger.Voucher, bool) {
	id, found := index.Get(tx, key)
	if !found {
		return ledger.Voucher{}, false
	}
	return Get(tx, id)
}

// CodeExists reports whether a code with this hash was ever used.
func CodeExists(tx store.Tx, hash string) bool { return tx.Get(CodeRow(hash)) != nil }

// Exists reports whether an ID was ever used.
func Exists(tx store.Tx, id int32) bool { return tx.Get(Row(id)) != nil }

// Add saves a new voucher, so that its code and its supplier's serial find it too.
func Add(tx store.Tx, v *ledger.Voucher) {
	if v.HasCode {
		codeTable.Put(tx, v.PIN, v.ID)
	}
	if v.SupplierSerial != "" {
		serialTable.Put(tx, serialKey(v.SupplierSerial), v.ID)
	}
	Put(tx, v)
}

// Put saves a voucher and keeps its owner's list in step.
func Put(tx store.Tx, v *ledger.Voucher) {
	table.Put(tx, Key(v.ID), *v)
	switch {
	case v.Owner == "":
	case v.Unspent():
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

// Unspent returns an account's active and blocked vouchers, by ID. Some may have expired.
func Unspent(tx store.Tx, owner types.Address) []ledger.Voucher {
	var vouchers []ledger.Voucher
	for _, id := range ownedTable.Scan(tx, string(owner)+" ", "", 1<<30) {
		v, _ := Get(tx, id)
		vouchers = append(vouchers, v)
	}
	return vouchers
}

// Reassign gives the unspent vouchers of an address to the account that has moved from it.
func Reassign(tx store.Tx, from types.Address, to *ledger.Account) {
	for _, v := range Unspent(tx, from) {
		ownedTable.Delete(tx, ownedKey(from, v.ID))
		v.Owner, v.Identity = to.Address, to.Identity
		Put(tx, &v)
	}
}

// Locate gives vouchers that are to be shown the addresses that their accounts have now.
func Locate(tx store.Tx, vouchers []ledger.Voucher) []ledger.Voucher {
	ids := make([]ledger.AccountID, len(vouchers))
	for i, v := range vouchers {
		ids[i] = cmp.Or(v.Identity, ledger.AccountID(v.SpentBy), ledger.AccountID(v.Owner))
	}
	for i, address := range tx.Locate(ids) {
		v := &vouchers[i]
		if v.Owner != "" {
			v.Owner = address
		}
		if v.SpentBy != "" {
			v.SpentBy = address
		}
	}
	return vouchers
}

// Owned returns an account's usable vouchers, by ID.
func Owned(tx store.Tx, owner types.Address, now time.Time) []ledger.Voucher {
	return slices.DeleteFunc(Unspent(tx, owner), func(v ledger.Voucher) bool { return !v.Usable(now) })
}

// MakeRoom reports whether an account has fewer than limit usable vouchers. If its list is that
// long, it first takes the expired ones off it, so that the list stays short.
func MakeRoom(tx store.Tx, owner types.Address, limit int, now time.Time) bool {
	if len(tx.Scan(string(ownedTable), string(owner)+" ", "", limit)) < limit {
		return true
	}
	usable := 0
	for _, v := range Unspent(tx, owner) {
		if v.Expired(now) {
			ownedTable.Delete(tx, ownedKey(owner, v.ID))
		} else if v.Usable(now) {
			usable++
		}
	}
	return usable < limit
}

// WhyUnusable tells an operator why a voucher is worthless.
func WhyUnusable(v *ledger.Voucher) error {
	switch v.State {
	case ledger.VoucherSpent:
		return types.ErrUnknownVoucher.Errorf("the voucher %s was spent by %s at %s", v.Serial(), v.SpentBy.Short(), types.FormatTime(v.Closed))
	case ledger.VoucherDestroyed:
		return types.ErrUnknownVoucher.Errorf("the voucher %s was destroyed at %s", v.Serial(), types.FormatTime(v.Closed))
	case ledger.VoucherBlocked:
		return types.ErrUnknownVoucher.Errorf("the voucher %s was blocked at %s: %q", v.Serial(), types.FormatTime(v.Changed), v.Reason)
	}
	return types.ErrUnknownVoucher.Errorf("the voucher %s expired at %s", v.Serial(), types.FormatTime(v.Expires))
}
