package app

import (
	"context"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Refund gives back a debit or a capture, which it names by its account and transaction ID.
// It refunds all that has not been refunded yet, or the part that [Amount] says. The money
// goes to the balance that it came from, whose expiry date stays. More than is left of the
// charge is refused with [types.ErrRefundTooLarge].
//
// It takes the options [Amount], [Reference] and [Text].
func (c *Client) Refund(ctx context.Context, address string, transactionID int32, options ...Option) (Receipt, error) {
	o, err := optionsOf("Refund", withReference|withAmount, options)
	if err != nil {
		return Receipt{}, err
	}
	info, err := o.optionalInfo()
	if err != nil {
		return Receipt{}, err
	}
	request := &op.RefundReq{User: types.NewTpAddress(address), TransactionID: transactionID, Amount: info, Reference: o.reference}
	return c.askReceipt(ctx, request, o.reference)
}

// Transfer moves money from one account to another, or between two balances of one account.
// Both ends change, or neither. The receiver's expiry date stays.
//
// It takes the options [Reference], [BalanceType], [ToBalanceType] and [Text].
func (c *Client) Transfer(ctx context.Context, from, to string, amount decimal.Decimal, currency string, options ...Option) (Receipt, error) {
	o, err := optionsOf("Transfer", withReference|withToBalanceType, options)
	if err != nil {
		return Receipt{}, err
	}
	info, err := o.info(amount, currency)
	if err != nil {
		return Receipt{}, err
	}
	request := &op.TransferReq{From: o.user(from), To: o.user(to), Amount: info, Reference: o.reference}
	if o.has(withToBalanceType) {
		request.To.SubAddressString = o.toBalanceType
	}
	return c.askReceipt(ctx, request, o.reference)
}
