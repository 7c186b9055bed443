package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Money is an exact amount in a currency.
type Money struct {
	Amount   decimal.Decimal
	Currency string
}

// String returns m like "EUR 99.70".
func (m Money) String() string {
	if amount, err := types.AmountOf(m.Amount); err == nil {
		return m.Currency + " " + amount.String()
	}
	return m.Currency + " " + m.Amount.String()
}

func moneyOf(info types.TpBalanceInfo) (Money, error) {
	amount, err := info.Amount()
	return Money{amount.Decimal(), info.Currency}, err
}

// An Option adds something to a helper's request. A helper passes over one that its
// request has no place for.
type Option interface{ apply(*options) }

type option func(*options)

func (f option) apply(o *options) { f(o) }

type options struct {
	balanceType, text string
	days              int32
}

// BalanceType picks a balance other than the main one, such as "Voice". Without it
// [Client.History] and [Client.Vouchers] cover all types.
func BalanceType(name string) Option { return option(func(o *options) { o.balanceType = name }) }

// ExpireAfter has a credit or a debit make the balance expire in this many days, as far as
// the operator's policy allows.
func ExpireAfter(days int32) Option { return option(func(o *options) { o.days = days }) }

// Text says what a credit, a debit or a voucher is for. It is kept with that.
func Text(text string) Option { return option(func(o *options) { o.text = text }) }

func optionsOf(given []Option) options {
	if len(given) == 0 {
		return options{} // without the allocation below
	}
	var o options
	for _, each := range given {
		each.apply(&o)
	}
	return o
}

func (o options) user(address string) types.TpAddress {
	user := types.NewTpAddress(address)
	user.SubAddressString = o.balanceType
	return user
}

func (o options) amount(amount decimal.Decimal, currency string) (types.TpBalanceInfo, error) {
	exact, err := types.AmountOf(amount)
	info := exact.Info(currency)
	info.AdditionalInfo = o.text
	return info, err
}

// ask makes a request and returns its Res, or its exception or Err as an error.
func ask[Res op.Callback](ctx context.Context, c *Client, request op.Call) (res Res, err error) {
	pending := &call{request: request, blocking: true}
	if err := c.enqueue(ctx, pending); err != nil {
		return res, err
	}
	return result[Res](ctx, c, pending)
}

// result is the half of ask that waits.
func result[Res op.Callback](ctx context.Context, c *Client, pending *call) (res Res, err error) {
	reply, err := c.wait(ctx, pending)
	if err != nil {
		return res, err
	}
	if reply.Failure != nil {
		return res, failure(reply)
	}
	res, ok := reply.Result.(Res)
	if !ok {
		return res, errUnexpected(pending.request)
	}
	return res, nil
}

func errUnexpected(request op.Call) error {
	return errors.Join(ErrOutcomeUnknown, types.ErrProtocol.Errorf("the server's answer does not fit %s", request.Method()))
}

// Balance returns what an account holds. The address is spelt as for [types.ParseAddress].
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

// An Entry is one step in an account's history.
type Entry struct {
	User          types.Address
	TransactionID int32
	Time          time.Time
	Kind          types.Kind
	BalanceType   string
	// Change is negative for a debit, and Balance is what the balance of this type
	// holds afterwards.
	Change, Balance Money
	// Application, Reference and Text are as in [types.Details].
	Application, Reference, Text string
}

func entryOf(h types.TpTransactionHistory) (Entry, error) {
	at, timeErr := types.ParseTime(h.TimeStamp, nil)
	d, detailsErr := types.ParseDetails(h.AdditionalInfo)
	return Entry{
		User: d.User, TransactionID: h.TransactionID, Time: at, Kind: d.Kind, BalanceType: d.BalanceType,
		Change: Money{d.Amount.Decimal(), d.Currency}, Balance: Money{d.Balance.Decimal(), d.Currency},
		Application: d.Application, Reference: d.Reference, Text: d.Text,
	}, errors.Join(timeErr, detailsErr)
}

// History returns an account's entries between two times, both included, oldest
// first. A zero time reaches as far as the agreement allows. If there are more than
// the server sends at once, it fails with [types.ErrTooMany].
func (c *Client) History(ctx context.Context, address string, from, to time.Time, options ...Option) ([]Entry, error) {
	interval := types.TpTimeInterval{StartTime: types.FormatTime(from), StopTime: types.FormatTime(to)}
	if allowed := c.Property("P_HISTORY_ALLOWED"); len(allowed) == 2 {
		interval = types.TpTimeInterval{StartTime: cmp.Or(interval.StartTime, allowed[0]), StopTime: cmp.Or(interval.StopTime, allowed[1])}
	}
	res, err := ask[*op.RetrieveTransactionHistoryRes](ctx, c, &op.RetrieveTransactionHistoryReq{User: optionsOf(options).user(address), TransactionInterval: interval})
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(res.TransactionHistory))
	for i, h := range res.TransactionHistory {
		entries[i], err = entryOf(h)
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}
