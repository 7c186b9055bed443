package app

import (
	"cmp"
	"context"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Voucher is a promise of credit to one account.
type Voucher struct {
	ID int32
	// Owner is an address that reaches the account, in no particular spelling.
	Owner       string
	BalanceType string
	Value       Money
	Text        string
}

func voucherOf(v types.TpVoucher) (Voucher, error) {
	value, err := moneyOf(v.BalanceInfo)
	return Voucher{v.VoucherID, v.UserID.AddrString, cmp.Or(v.UserID.SubAddressString, types.MainBalance), value, v.BalanceInfo.AdditionalInfo}, err
}

// CreateVoucher makes a voucher for an account and returns its ID. No money moves.
func (c *Client) CreateVoucher(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (int32, error) {
	o, err := optionsOf("CreateVoucher", withNothing, options)
	if err != nil {
		return 0, err
	}
	info, err := o.info(amount, currency)
	if err != nil {
		return 0, err
	}
	res, err := ask[*op.CreateVoucherRes](ctx, c, &op.CreateVoucherReq{User: o.user(address), Amount: info})
	if err != nil {
		return 0, err
	}
	return res.VoucherID, nil
}

// Voucher returns a voucher, or fails with [types.ErrUnknownVoucher].
func (c *Client) Voucher(ctx context.Context, id int32) (Voucher, error) {
	res, err := ask[*op.QueryVoucherRes](ctx, c, &op.QueryVoucherReq{VoucherID: id})
	if err != nil {
		return Voucher{}, err
	}
	return voucherOf(res.Voucher)
}

// Vouchers returns an account's vouchers.
func (c *Client) Vouchers(ctx context.Context, address string, options ...Option) ([]Voucher, error) {
	o, err := optionsOf("Vouchers", withNothing, options)
	if err != nil {
		return nil, err
	}
	res, err := ask[*op.QueryUserVouchersRes](ctx, c, &op.QueryUserVouchersReq{User: o.user(address)})
	if err != nil {
		return nil, err
	}
	vouchers := make([]Voucher, len(res.Vouchers))
	for i, v := range res.Vouchers {
		vouchers[i], err = voucherOf(v)
		if err != nil {
			return nil, err
		}
	}
	return vouchers, nil
}

// DestroyVoucher removes a voucher. Of several attempts, exactly one succeeds.
func (c *Client) DestroyVoucher(ctx context.Context, id int32) error {
	_, err := ask[*op.DestroyVoucherRes](ctx, c, &op.DestroyVoucherReq{VoucherID: id})
	return err
}
