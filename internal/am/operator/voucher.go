package operator

import (
	"cmp"
	"context"
	"fmt"
	"regexp"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// VoucherPage is how many vouchers one command handles. More would hold up other calls.
const VoucherPage = 1000

// AddVoucher stores a voucher under its own ID, within a command that locks everything.
// It fails with [types.ErrExists] if the ID was ever used.
func (o Operator) AddVoucher(tx *am.Tx, v ledger.Voucher, pin string) error {
	pin = voucher.Ungroup(pin)
	switch err := cmp.Or(o.config.Limits.CheckText(pin), o.completeVoucher(tx, &v)); {
	case err != nil:
		return err
	case v.ID <= 0:
		return types.ErrInvalidArgument.Errorf("a voucher's ID must be above 0")
	case pin == "" && v.Owner == "":
		return types.ErrInvalidArgument.Errorf("a voucher needs a PIN or an owner")
	case voucher.Exists(tx.Store, v.ID):
		return types.ErrExists.Errorf("the voucher %d exists already", v.ID)
	}
	v.PIN = o.service.HashPIN(voucher.Key(v.ID), pin)
	voucher.Put(tx.Store, &v)
	return nil
}

// batchPattern keeps a name from becoming a formula in a spreadsheet.
var batchPattern = regexp.MustCompile(`^([\pL\pN][\pL\pN _.-]{0,63})?$`)

// completeVoucher checks what an operator has said of a new voucher, and fills in the rest.
func (o Operator) completeVoucher(tx *am.Tx, v *ledger.Voucher) (err error) {
	v.Currency, err = types.ParseCurrency(v.Currency)
	if err != nil {
		return err
	}
	if !batchPattern.MatchString(v.Batch) {
		return types.ErrInvalidArgument.Errorf("%.64q cannot name a batch; use a letter or digit, then up to 63 of those, spaces and _ . -", v.Batch)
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
	v.Type, err = o.config.Policy.BalanceType(&owner, v.Type)
	return cmp.Or(err, owner.Accepts(v.Amount, v.Currency), o.config.Limits.CheckText(v.Text))
}

// IssueVouchers makes count vouchers like the given one, with random IDs and PINs, in one
// commit. The vouchers that it returns hold their PINs in the clear, for the only time.
func (o Operator) IssueVouchers(ctx context.Context, like ledger.Voucher, count int) ([]ledger.Voucher, error) {
	if count < 1 || count > VoucherPage {
		return nil, types.ErrInvalidArgument.Errorf("one request issues 1 to %d vouchers, not %d", VoucherPage, count)
	}
	if !like.Expires.IsZero() && !like.Expires.After(o.service.Now()) {
		return nil, types.ErrInvalidTime.Errorf("%s has passed, so the vouchers would be worthless", types.FormatTime(like.Expires))
	}
	// The IDs are drawn first, so that the store can look them all up at once.
	ids := make([]int32, count)
	for i := range ids {
		ids[i] = voucher.RandomID()
	}
	return run(ctx, o, lockVouchers(ids), func(tx *am.Tx) ([]ledger.Voucher, error) {
		v := like
		if err := o.completeVoucher(tx, &v); err != nil {
			return nil, err
		}
		issued := make([]ledger.Voucher, count)
		for i := range issued {
			v.ID = ids[i]
			if voucher.Exists(tx.Store, v.ID) {
				v.ID = voucher.NewID(tx.Store)
			}
			pin := voucher.RandomPIN()
			v.PIN = o.service.HashPIN(voucher.Key(v.ID), pin)
			voucher.Put(tx.Store, &v)
			issued[i] = v
			issued[i].PIN = pin
		}
		return issued, nil
	})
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

// Vouchers returns up to limit vouchers whose IDs are above after, in order.
func (o Operator) Vouchers(ctx context.Context, after int32, limit int) ([]ledger.Voucher, error) {
	return run(ctx, o, am.LockNothing, func(tx *am.Tx) ([]ledger.Voucher, error) {
		return voucher.List(tx.Store, after, limit), nil
	})
}

// OwnedVouchers returns the usable vouchers that belong to an account, by ID.
func (o Operator) OwnedVouchers(ctx context.Context, owner types.Address) ([]ledger.Voucher, error) {
	return run(ctx, o, o.service.LockAccounts(owner), func(tx *am.Tx) ([]ledger.Voucher, error) {
		return voucher.Owned(tx.Store, owner, tx.Now), nil
	})
}

// RedeemVoucher spends a voucher on an account. A PIN is not needed, but one that is given must be right.
func (o Operator) RedeemVoucher(ctx context.Context, id int32, pin string, address types.Address) (ledger.Account, error) {
	result, err := o.service.Do(ctx, am.Command{Caller: o.caller, Operation: &am.Redeem{Address: address, Serial: id, PIN: pin}})
	if err != nil {
		return ledger.Account{}, err
	}
	return result.Changes[0].Account, nil
}

// DestroyVouchers destroys all of the vouchers or none, and counts those that were active.
// Those that are destroyed already are passed over, and so are spent ones unless strict is set.
func (o Operator) DestroyVouchers(ctx context.Context, ids []int32, strict bool) (int, error) {
	if len(ids) > VoucherPage {
		return 0, types.ErrTooMany.Errorf("one request destroys at most %d vouchers", VoucherPage)
	}
	return run(ctx, o, lockVouchers(ids), func(tx *am.Tx) (destroyed int, _ error) {
		for _, id := range ids {
			if v, found := voucher.Get(tx.Store, id); !found || strict && v.State == ledger.VoucherSpent {
				return 0, fmt.Errorf("nothing was destroyed: %w", voucher.WhyUnusable(id, &v))
			}
		}
		for _, id := range ids {
			if v, _ := voucher.Get(tx.Store, id); v.State == ledger.VoucherActive {
				v.State, v.Closed = ledger.VoucherDestroyed, tx.Now
				voucher.Put(tx.Store, &v)
				destroyed++
			}
		}
		return destroyed, nil
	})
}
