package am

import (
	"fmt"
	"math"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const (
	// voucherTable is keyed by voucherKey.
	voucherTable store.Table[ledger.Voucher] = "vouchers"
	// ownedTable has the IDs of each account's active vouchers, keyed by the
	// address, a space and voucherKey.
	ownedTable store.Table[int32] = "vouchers.owned"
)

func voucherKey(id int32) string { return fmt.Sprintf("%010d", id) }

// putVoucher saves a voucher and keeps its owner's list in step.
func putVoucher(tx store.Tx, v *ledger.Voucher) {
	voucherTable.Put(tx, voucherKey(v.ID), *v)
	switch key := string(v.Owner) + " " + voucherKey(v.ID); {
	case v.Owner == "":
	case v.State == ledger.VoucherActive:
		ownedTable.Put(tx, key, v.ID)
	default:
		ownedTable.Delete(tx, key)
	}
}

// randomVoucherID has ten digits, which leaves the shorter IDs to operators' own serial numbers.
func randomVoucherID() int32 { return int32(randomBetween(1e9, math.MaxInt32)) }

// newVoucherID returns an ID that was never used.
func newVoucherID(tx store.Tx) int32 {
	for {
		if id := randomVoucherID(); tx.Get(voucherTable.Row(voucherKey(id))) == nil {
			return id
		}
	}
}

// ownedVouchers returns an account's usable vouchers, by ID.
func ownedVouchers(tx store.Tx, owner types.Address, now time.Time) []ledger.Voucher {
	var vouchers []ledger.Voucher
	for _, id := range ownedTable.Scan(tx, string(owner)+" ", "", 1<<30) {
		if v, _ := voucherTable.Get(tx, voucherKey(id)); v.Usable(now) {
			vouchers = append(vouchers, v)
		}
	}
	return vouchers
}

func (r *request) createVoucher(c *caller, info *types.TpBalanceInfo) error {
	a, balanceType, amount, err := c.openFor(&r.user, info)
	if err != nil {
		return err
	}
	v, err := a.NewVoucher(balanceType, amount, a.Currency, c.now)
	if limit := c.config.Limits.Vouchers; err == nil && len(c.tx.Scan(string(ownedTable), string(a.Address)+" ", "", limit)) == limit {
		err = types.ErrTooMany.Errorf("the account has %d vouchers, which is the limit; destroy some", limit)
	}
	if err != nil {
		r.fail(err)
		return nil
	}
	v.ID, v.Application, v.Text = newVoucherID(c.tx), c.name, info.AdditionalInfo
	putVoucher(c.tx, &v)
	r.reply.Result = &op.CreateVoucherRes{RequestID: r.reply.ID, VoucherID: v.ID}
	return nil
}

// voucher returns a usable voucher of an account within the agreement. Any other
// looks unknown, so that trying IDs teaches nothing.
func (c *caller) voucher(id int32) (ledger.Voucher, error) {
	v, _ := voucherTable.Get(c.tx, voucherKey(id))
	if !v.Usable(c.now) || v.Owner == "" || !agreement.Within(c.agreement, v.Owner) || !agreement.Allows(c.agreement.Currencies, v.Currency) {
		return v, types.ErrUnknownVoucher.Errorf("voucherId: there is no voucher %d", id)
	}
	return v, nil
}

func (r *request) destroyVoucher(c *caller, id int32) error {
	v, err := c.voucher(id)
	if err == nil {
		v.State, v.Closed = ledger.VoucherDestroyed, c.now
		putVoucher(c.tx, &v)
		r.reply.Result = &op.DestroyVoucherRes{RequestID: r.reply.ID, VoucherID: id}
	}
	return err
}

func (r *request) queryVoucher(c *caller, id int32) error {
	v, err := c.voucher(id)
	if err == nil {
		r.reply.Result = &op.QueryVoucherRes{QueryID: r.reply.ID, Voucher: carriedVoucher(&v, v.Owner.TpAddress())}
	}
	return err
}

// queryUserVouchers lists the vouchers of every balance type, unless the address
// names one.
func (r *request) queryUserVouchers(c *caller) error {
	a, balanceType, err := c.open(&r.user)
	if err != nil {
		return about("user", err)
	}
	res := &op.QueryUserVouchersRes{QueryID: r.reply.ID}
	for _, v := range ownedVouchers(c.tx, a.Address, c.now) {
		if r.user.given.SubAddressString == "" || v.Type == balanceType {
			res.Vouchers = append(res.Vouchers, carriedVoucher(&v, *r.user.given))
		}
	}
	r.reply.Result = res
	return nil
}

// carriedVoucher spells a voucher so that its UserID and BalanceInfo can go straight
// into updateBalanceReq.
func carriedVoucher(v *ledger.Voucher, owner types.TpAddress) types.TpVoucher {
	if owner.SubAddressString == "" && v.Type != types.MainBalance {
		owner.SubAddressString = v.Type
	}
	amount := v.Amount.Info(v.Currency)
	amount.AdditionalInfo = v.Text
	return types.TpVoucher{VoucherID: v.ID, UserID: owner, BalanceInfo: amount}
}
