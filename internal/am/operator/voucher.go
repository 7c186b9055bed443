package operator

import (
	"cmp"
	"context"
	"regexp"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// VoucherPage is how many vouchers one command handles. More would hold up other calls.
const VoucherPage = 1000

// AddVoucher stores a voucher under its own ID, within a command that locks everything. secret
// is its PIN, or its code if it has one. It fails with [types.ErrExists] if the ID was ever used.
// The caller has checked that its code and its supplier's serial are free.
func (o Operator) AddVoucher(tx *am.Tx, v ledger.Voucher, secret string) error {
	if err := cmp.Or(o.config.Limits.CheckText(secret), o.completeVoucher(tx, &v)); err != nil {
		return err
	}
	if v.HasCode {
		if err := voucher.CheckCode(secret); err != nil {
			return err
		}
	}
	v.PIN = o.service.HashVoucherPIN(&v, secret)
	switch {
	case v.ID <= 0:
		return types.ErrInvalidArgument.Errorf("a voucher's ID must be above 0")
	case v.PIN == "" && v.Owner == "":
		return types.ErrInvalidArgument.Errorf("a voucher needs a PIN, a code or an owner")
	case voucher.Exists(tx.Store, v.ID):
		return types.ErrExists.Errorf("the voucher %d exists already", v.ID)
	}
	voucher.Add(tx.Store, &v)
	return nil
}

// batchPattern keeps a name from becoming a formula in a spreadsheet.
var batchPattern = regexp.MustCompile(`^([\pL\pN#(][\pL\pM\pN\pP\pS ]{0,63})?$`)

// completeVoucher checks what an operator has said of a new voucher, and fills in the rest.
func (o Operator) completeVoucher(tx *am.Tx, v *ledger.Voucher) (err error) {
	v.Currency, err = types.ParseCurrency(v.Currency)
	if err != nil {
		return err
	}
	if !batchPattern.MatchString(v.Batch) {
		return types.ErrInvalidArgument.Errorf("%.64q cannot name a batch; use up to 64 characters, with a letter or a digit first", v.Batch)
	}
	if v.SupplierSerial != "" {
		if err := voucher.CheckSupplierSerial(v.SupplierSerial); err != nil {
			return err
		}
	}
	v.State, v.Application, v.Created = ledger.VoucherActive, ledger.Operator, tx.Now
	v.Expires, err = checkExpiry(v.Expires)
	if err != nil {
		return err
	}
	owner := ledger.NewAccount("", v.Currency)
	if v.Owner != "" {
		owner, err = tx.Account(v.Owner)
		if err != nil {
			return err
		}
	}
	v.Identity = owner.Identity
	v.Type, err = o.config.Policy.BalanceType(&owner, v.Type)
	return cmp.Or(err, owner.Accepts(v.Amount, v.Currency), o.config.Limits.CheckText(v.Text))
}

// lockVouchers locks everything, and names the vouchers so that a store can fetch them together.
func lockVouchers(ids []int32) func(*store.LockSet) {
	return func(locks *store.LockSet) {
		locks.Everything = true
		for _, id := range ids {
			locks.Rows = append(locks.Rows, voucher.Row(id))
		}
	}
}

// Voucher returns the voucher with a serial, ours or its supplier's.
func (o Operator) Voucher(ctx context.Context, serial string) (ledger.Voucher, error) {
	return run(ctx, o, am.LockNothing, func(tx *am.Tx) (ledger.Voucher, error) {
		return voucher.Find(tx.Store, serial)
	})
}

// VoucherByCode returns the voucher with a code. Wrong codes are counted.
func (o Operator) VoucherByCode(ctx context.Context, code string) (ledger.Voucher, error) {
	guessKey := am.OperatorsGuessKey(staff.FromContext(ctx).Name, "")
	return run(ctx, o, am.LockGuesses(guessKey), func(tx *am.Tx) (ledger.Voucher, error) {
		v, err := tx.VoucherByCode(code, guessKey)
		return voucher.Locate(tx.Store, []ledger.Voucher{v})[0], err
	})
}

// Vouchers returns up to limit vouchers whose IDs are above after, in order.
func (o Operator) Vouchers(ctx context.Context, after int32, limit int) ([]ledger.Voucher, error) {
	return run(ctx, o, am.LockNothing, func(tx *am.Tx) ([]ledger.Voucher, error) {
		return voucher.Locate(tx.Store, voucher.List(tx.Store, after, limit)), nil
	})
}

// OwnedVouchers returns the usable vouchers that belong to an account, by ID.
func (o Operator) OwnedVouchers(ctx context.Context, owner types.Address) ([]ledger.Voucher, error) {
	return run(ctx, o, o.service.LockAccounts(owner), func(tx *am.Tx) ([]ledger.Voucher, error) {
		return voucher.Owned(tx.Store, owner, tx.Now), nil
	})
}

// RedeemVoucher spends a voucher on an account. A PIN is not needed, but one that is given must be right.
func (o Operator) RedeemVoucher(ctx context.Context, redeem am.Redeem) (ledger.Account, error) {
	if (redeem.Serial == "") == (redeem.Code == "") {
		return ledger.Account{}, types.ErrInvalidArgument.Errorf("name the voucher by either its serial or its code")
	}
	result, err := o.service.Do(ctx, am.Command{Operation: &redeem})
	if err != nil {
		return ledger.Account{}, err
	}
	return result.Changes[0].Account, nil
}
