package am

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// VoucherPage is how many vouchers one command handles. More would hold up other calls.
const VoucherPage = 1000

// AddVoucher stores a voucher under its own ID, within a command that touches everything.
// It fails with [types.ErrExists] if the ID was ever used.
func (o Operator) AddVoucher(tx store.Tx, v ledger.Voucher, pin string) error {
	pin = ungroup(pin)
	switch err := cmp.Or(o.s.checkText(pin), o.s.completeVoucher(tx, &v)); {
	case err != nil:
		return err
	case v.ID <= 0:
		return types.ErrInvalidArgument.Errorf("a voucher's ID must be above 0")
	case pin == "" && v.Owner == "":
		return types.ErrInvalidArgument.Errorf("a voucher needs a PIN or an owner")
	case tx.Get(voucherTable.Row(voucherKey(v.ID))) != nil:
		return types.ErrExists.Errorf("the voucher %d exists already", v.ID)
	}
	v.PIN = o.s.hashPIN(voucherKey(v.ID), pin)
	putVoucher(tx, &v)
	return nil
}

// batchPattern keeps a name from becoming a formula in a spreadsheet.
var batchPattern = regexp.MustCompile(`^([\pL\pN][\pL\pN _.-]{0,63})?$`)

// completeVoucher checks what an operator has said of a new voucher, and fills in the rest.
func (s *Service) completeVoucher(tx store.Tx, v *ledger.Voucher) (err error) {
	v.Currency, err = types.ParseCurrency(v.Currency)
	if err != nil {
		return err
	}
	if !batchPattern.MatchString(v.Batch) {
		return types.ErrInvalidArgument.Errorf("%.64q cannot name a batch; use a letter or digit, then up to 63 of those, spaces and _ . -", v.Batch)
	}
	v.State, v.Application, v.Created = ledger.VoucherActive, appid.Operator, s.now()
	v.Expires = v.Expires.UTC().Truncate(time.Millisecond)
	owner := ledger.NewAccount("", v.Currency)
	if v.Owner != "" {
		owner, err = s.account(tx, v.Owner, v.Created)
		if err != nil {
			return err
		}
	}
	v.Type, err = s.config.Policy.BalanceType(&owner, v.Type)
	return cmp.Or(err, owner.Accepts(v.Amount, v.Currency), s.checkText(v.Text))
}

// IssueVouchers makes count vouchers like the given one, with random IDs and PINs, in one
// commit. The vouchers that it returns hold their PINs in the clear, for the only time.
func (o Operator) IssueVouchers(ctx context.Context, like ledger.Voucher, count int) ([]ledger.Voucher, error) {
	if count < 1 || count > VoucherPage {
		return nil, types.ErrInvalidArgument.Errorf("one request issues 1 to %d vouchers, not %d", VoucherPage, count)
	}
	if !like.Expires.IsZero() && !like.Expires.After(o.s.now()) {
		return nil, types.ErrInvalidTime.Errorf("%s has passed, so the vouchers would be worthless", types.FormatTime(like.Expires))
	}
	// The IDs are drawn first, so that the store can look them all up at once.
	ids := make([]int32, count)
	for i := range ids {
		ids[i] = randomVoucherID()
	}
	return store.Do(ctx, o.s.writer, aloneWithVouchers(ids), func(tx store.Tx) ([]ledger.Voucher, error) {
		v := like
		if err := o.s.completeVoucher(tx, &v); err != nil {
			return nil, err
		}
		issued := make([]ledger.Voucher, count)
		for i := range issued {
			v.ID = ids[i]
			if tx.Get(voucherTable.Row(voucherKey(v.ID))) != nil {
				v.ID = newVoucherID(tx)
			}
			// A PIN has twelve digits. The first is never 0, which a spreadsheet would drop.
			pin := strconv.FormatInt(randomBetween(1e11, 1e12), 10)
			v.PIN = o.s.hashPIN(voucherKey(v.ID), pin)
			putVoucher(tx, &v)
			issued[i] = v
			issued[i].PIN = pin
		}
		return issued, nil
	})
}

// randomBetween returns an unguessable number from low up to, but not including, high.
func randomBetween(low, high int64) int64 {
	n, _ := rand.Int(rand.Reader, big.NewInt(high-low)) // it never fails
	return low + n.Int64()
}

// aloneWithVouchers is the footprint of a command that runs alone and reads these vouchers.
func aloneWithVouchers(ids []int32) func(*store.LockSet) {
	return func(f *store.LockSet) {
		f.Everything = true
		for _, id := range ids {
			f.Rows = append(f.Rows, voucherTable.Row(voucherKey(id)))
		}
	}
}

// Vouchers returns up to limit vouchers whose IDs are above after, in order.
func (o Operator) Vouchers(ctx context.Context, after int32, limit int) ([]ledger.Voucher, error) {
	return store.Do(ctx, o.s.writer, nothing, func(tx store.Tx) (vouchers []ledger.Voucher, _ error) {
		for _, v := range voucherTable.Scan(tx, "", voucherKey(after), limit) {
			vouchers = append(vouchers, v)
		}
		return vouchers, nil
	})
}

// OwnedVouchers returns the usable vouchers that belong to an account, by ID.
func (o Operator) OwnedVouchers(ctx context.Context, owner types.Address) ([]ledger.Voucher, error) {
	return store.Do(ctx, o.s.writer, o.s.touching(owner), func(tx store.Tx) ([]ledger.Voucher, error) {
		return ownedVouchers(tx, owner, o.s.now()), nil
	})
}

// RedeemVoucher spends a voucher on an account. An operator needs no PIN, since a card
// can be damaged, but one that is given must be right. The error tells the exact cause.
func (o Operator) RedeemVoucher(ctx context.Context, id int32, pin string, address types.Address) (ledger.Account, error) {
	touches := func(f *store.LockSet) {
		o.s.touchAccount(f, address)
		f.Rows = append(f.Rows, voucherRows(id, address)...)
	}
	return store.Do(ctx, o.s.writer, touches, func(tx store.Tx) (ledger.Account, error) {
		c := caller{Service: o.s, tx: tx, now: o.s.now(), name: appid.Operator}
		a, err := c.account(tx, address, c.now)
		if err != nil {
			return a, err
		}
		v, found := voucherTable.Get(tx, voucherKey(id))
		switch {
		case !found || !v.Usable(c.now):
			return a, unusable(id, &v)
		case v.Owner != "" && v.Owner != address:
			return a, types.ErrUnknownVoucher.Errorf("the voucher %d belongs to %s", id, v.Owner.Short())
		case pin != "" && !c.unlocks(&v, pin):
			return a, types.ErrUnknownVoucher.Errorf("the PIN is not that of the voucher %d", id)
		}
		err = c.spend(&a, &v, "")
		return a, err
	})
}

// DestroyVouchers destroys all of the vouchers or none, and counts those that were active.
// Those that are destroyed already are passed over, and so are spent ones unless strict is set.
func (o Operator) DestroyVouchers(ctx context.Context, ids []int32, strict bool) (int, error) {
	if len(ids) > VoucherPage {
		return 0, types.ErrTooMany.Errorf("one request destroys at most %d vouchers", VoucherPage)
	}
	return store.Do(ctx, o.s.writer, aloneWithVouchers(ids), func(tx store.Tx) (destroyed int, _ error) {
		for _, id := range ids {
			if v, found := voucherTable.Get(tx, voucherKey(id)); !found || strict && v.State == ledger.VoucherSpent {
				return 0, fmt.Errorf("nothing was destroyed: %w", unusable(id, &v))
			}
		}
		for _, id := range ids {
			if v, _ := voucherTable.Get(tx, voucherKey(id)); v.State == ledger.VoucherActive {
				v.State, v.Closed = ledger.VoucherDestroyed, o.s.now()
				putVoucher(tx, &v)
				destroyed++
			}
		}
		return destroyed, nil
	})
}

// unusable tells an operator why a voucher is worthless.
func unusable(id int32, v *ledger.Voucher) error {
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
