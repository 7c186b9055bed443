package am

import (
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (r *request) createVoucher(tx *Tx, info *types.TpBalanceInfo) error {
	money := r.service.readMoney(info)
	a, balanceType, err := tx.openFor(&r.users[0], &money)
	if err != nil {
		return err
	}
	v, err := a.NewVoucher(balanceType, money.Amount, a.Currency, tx.Now)
	if err != nil {
		return err
	}
	limit := tx.config.Limits.Vouchers
	if !voucher.MakeRoom(tx.Store, a.Address, limit, tx.Now) {
		return types.ErrTooMany.Errorf("the account has %d vouchers, which is the limit; destroy some", limit)
	}
	v.ID, v.Application, v.Text = voucher.NewID(tx.Store), tx.Cause.Application, info.AdditionalInfo
	voucher.Put(tx.Store, &v)
	r.reply.Result = &op.CreateVoucherRes{RequestID: r.reply.ID, VoucherID: v.ID}
	return nil
}

// ownedVoucher returns a usable voucher of an account within the agreement. Any other
// looks unknown, so that trying IDs teaches nothing.
func (tx *Tx) ownedVoucher(id int32) (ledger.Voucher, error) {
	v, _ := voucher.Get(tx.Store, id)
	if !v.Usable(tx.Now) || v.Owner == "" || !agreement.Within(tx.Agreement, v.Owner) || !agreement.Allows(tx.Agreement.Currencies, v.Currency) {
		return v, argument("voucherId", types.ErrUnknownVoucher.Errorf("there is no voucher %d", id))
	}
	return v, nil
}

func (r *request) destroyVoucher(tx *Tx, id int32) error {
	v, err := tx.ownedVoucher(id)
	if err == nil {
		v.SetState(ledger.VoucherDestroyed, tx.Cause.Application, "", tx.Now)
		voucher.Put(tx.Store, &v)
		r.reply.Result = &op.DestroyVoucherRes{RequestID: r.reply.ID, VoucherID: id}
	}
	return err
}

func (r *request) queryVoucher(tx *Tx, id int32) error {
	v, err := tx.ownedVoucher(id)
	if err == nil {
		r.reply.Result = &op.QueryVoucherRes{QueryID: r.reply.ID, Voucher: standardVoucher(&v, v.Owner.TpAddress())}
	}
	return err
}

// queryUserVouchers lists the vouchers of every balance type, unless the address
// names one.
func (r *request) queryUserVouchers(tx *Tx, given types.TpAddress) error {
	a, balanceType, err := tx.Open(&r.users[0])
	if err != nil {
		return argument("user", err)
	}
	res := &op.QueryUserVouchersRes{QueryID: r.reply.ID}
	for _, v := range voucher.Owned(tx.Store, a.Address, tx.Now) {
		if given.SubAddressString == "" || v.Type == balanceType {
			res.Vouchers = append(res.Vouchers, standardVoucher(&v, given))
		}
	}
	r.reply.Result = res
	return nil
}

// standardVoucher spells a voucher so that its UserID and BalanceInfo can go straight
// into updateBalanceReq.
func standardVoucher(v *ledger.Voucher, owner types.TpAddress) types.TpVoucher {
	if owner.SubAddressString == "" && v.Type != types.MainBalance {
		owner.SubAddressString = v.Type
	}
	amount := v.Amount.Info(v.Currency)
	amount.AdditionalInfo = v.Text
	return types.TpVoucher{VoucherID: v.ID, UserID: owner, BalanceInfo: amount}
}
