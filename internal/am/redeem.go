package am

import (
	"context"
	"strconv"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// wrongVoucherTable counts guesses twice: by address, against one user who tries many
// vouchers, and by voucherKey, against many users who try one.
const wrongVoucherTable store.Expiring[int] = "vouchers.wrong"

// A Redemption spends a voucher. Voucher and PIN are as the user entered them.
type Redemption struct {
	Reference    string
	Voucher, PIN string
}

// Redeem credits a voucher to a user and spends it in one commit, once for each reference code.
func (f *FrontEnd) Redeem(ctx context.Context, u EndUser, r Redemption) error {
	id := ParseSerial(r.Voucher)
	guessed := []string{string(u.Address)}
	if id != 0 {
		guessed = append(guessed, voucherKey(id))
	}
	rows := voucherRows(id, u.Address)
	for _, key := range guessed {
		rows = append(rows, wrongVoucherTable.Row(key))
	}
	content := []string{"voucher", voucherKey(id), ungroup(r.PIN)}
	return f.once(ctx, u, r.Reference, content, rows, func(c *caller, a *ledger.Account) error {
		if f.NoVouchers {
			return ErrNoVouchers
		}
		v, err := f.present(c, a, id, r.PIN, guessed)
		if err != nil {
			return err
		}
		return c.spend(a, &v, r.Reference)
	})
}

// present returns a voucher that a can spend. All others are refused alike. Whoever
// holds a spent or expired one has guessed nothing, and is not counted.
func (f *FrontEnd) present(c *caller, a *ledger.Account, id int32, pin string, guessed []string) (ledger.Voucher, error) {
	throttle := store.Throttle{Table: wrongVoucherTable, Failures: f.VoucherAttempts, Lockout: f.Lockout}
	for _, key := range guessed {
		if throttle.Locked(c.tx, key, c.now) {
			return ledger.Voucher{}, ErrTooManyAttempts.Errorf("too many wrong vouchers were tried; try again later")
		}
	}
	v, found := voucherTable.Get(c.tx, voucherKey(id))
	if held := c.unlocks(&v, pin) && found && (v.Owner == "" || v.Owner == a.Address); !held {
		for _, key := range guessed {
			throttle.Fail(c.tx, key, c.now)
		}
		return v, types.ErrUnknownVoucher
	}
	if !v.Usable(c.now) {
		return v, types.ErrUnknownVoucher
	}
	return v, nil
}

// unlocks checks a voucher's PIN, and takes as long for one that does not exist. Only a
// voucher with an owner can lack a PIN.
func (s *Service) unlocks(v *ledger.Voucher, pin string) bool {
	return s.isPIN(v.PIN, voucherKey(v.ID), ungroup(pin)) || v.PIN == ""
}

// spend credits a voucher and closes it.
func (c *caller) spend(a *ledger.Account, v *ledger.Voucher, reference string) error {
	err := c.applyUpdate(c.tx, a, &ledger.Update{
		Kind: types.KindVoucher, Type: v.Type, Amount: v.Amount, Currency: v.Currency,
		Cause: ledger.Cause{Application: c.name, Reference: reference, Text: "voucher " + strconv.Itoa(int(v.ID))},
	}, c.now)
	if err == nil {
		v.State, v.Closed, v.SpentBy = ledger.VoucherSpent, c.now, a.Address
		putVoucher(c.tx, v)
	}
	return err
}

// voucherRows lists the rows that change when an account spends a voucher.
func voucherRows(id int32, address types.Address) []store.RowID {
	key := voucherKey(id)
	return []store.RowID{voucherTable.Row(key), ownedTable.Row(string(address) + " " + key)}
}
