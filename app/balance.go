package app

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Balance returns what an account can spend now, without what is held. The address is spelt as for [types.ParseAddress].
func (c *Client) Balance(ctx context.Context, address string, options ...Option) (Money, error) {
	o, err := optionsOf("Balance", withNothing, options)
	if err != nil {
		return Money{}, err
	}
	request := &op.QueryBalanceReq{Users: []types.TpAddress{o.user(address)}}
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
	o, err := optionsOf("Expiry", withNothing, options)
	if err != nil {
		return time.Time{}, err
	}
	request := &op.QueryBalanceExpiryDateReq{Users: []types.TpAddress{o.user(address)}}
	res, err := ask[*op.QueryBalanceExpiryDateRes](ctx, c, request)
	if err != nil {
		return time.Time{}, err
	}
	if len(res.Dates) != 1 {
		return time.Time{}, errUnexpected(request)
	}
	return parseOptionalTime(res.Dates[0].ExpiryDate)
}

// parseOptionalTime returns the zero time for an empty text.
func parseOptionalTime(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	return types.ParseTime(text, nil)
}
