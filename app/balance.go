package app

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Balance returns what an account can spend. The address is spelt as for [types.ParseAddress].
func (c *Client) Balance(ctx context.Context, address string, options ...Option) (Money, error) {
	request := &op.QueryBalanceReq{Users: []types.TpAddress{optionsOf(options).user(address)}}
	res, err := ask[*op.QueryBalanceRes](ctx, c, request)
	if err != nil {
		return Money{}, err
	}
	if len(res.Balances) != 1 {
		return Money{}, errUnexpected(request)
	}
	return moneyOf(res.Balances[0].BalanceInfo)
}

// Expiry returns when a balance will be forfeited, or the zero time for never.
func (c *Client) Expiry(ctx context.Context, address string, options ...Option) (time.Time, error) {
	request := &op.QueryBalanceExpiryDateReq{Users: []types.TpAddress{optionsOf(options).user(address)}}
	switch res, err := ask[*op.QueryBalanceExpiryDateRes](ctx, c, request); {
	case err != nil:
		return time.Time{}, err
	case len(res.Dates) != 1:
		return time.Time{}, errUnexpected(request)
	case res.Dates[0].ExpiryDate == "":
		return time.Time{}, nil
	default:
		return types.ParseTime(res.Dates[0].ExpiryDate, nil)
	}
}
