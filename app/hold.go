package app

import (
	"context"
	"errors"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Hold is money that is set aside, so that nothing else can spend it. It ends once: by
// [Client.CaptureHold], by [Client.ReleaseHold] or at its deadline.
type Hold struct {
	Reference string
	User      types.Address
	// Application placed it.
	Application string
	// State is "open", or how it ended: "captured", "released" or "lapsed". The fields
	// below are set only while it is open.
	State       string
	BalanceType string
	Amount      Money
	Deadline    time.Time
}

func holdOf(h *op.TpHold) (Hold, error) {
	amount, amountErr := moneyOf(h.Amount)
	deadline, timeErr := parseOptionalTime(h.Deadline)
	return Hold{
		Reference: h.Reference, User: types.Address(h.Address), Application: h.Application, State: h.State,
		BalanceType: h.BalanceType, Amount: amount, Deadline: deadline,
	}, errors.Join(amountErr, timeErr)
}

// PlaceHold sets money aside for five minutes. The reference names the hold in its later
// steps, and makes it safe to place it again, as [Reference] describes. It fails
// with [types.ErrInsufficientFunds] or [types.ErrTooManyHolds] if the account cannot take it.
//
// It takes the options [HoldFor], [BalanceType] and [Text].
func (c *Client) PlaceHold(ctx context.Context, reference, address string, amount decimal.Decimal, currency string, options ...Option) (Receipt, error) {
	o, err := optionsOf("PlaceHold", withHoldFor, options)
	if err != nil {
		return Receipt{}, err
	}
	info, err := o.info(amount, currency)
	if err != nil {
		return Receipt{}, err
	}
	return c.askReceipt(ctx, &op.PlaceHoldReq{User: o.user(address), Amount: info, Seconds: o.holdSeconds(), Reference: reference}, reference)
}

// ExtendHold sets an open hold's total with [Amount], its deadline with [HoldFor], or both.
// Neither adds to what was there, so it is safe to repeat. Like a hold's other steps, it fails
// with [types.ErrUnknownHold] or [types.ErrHoldEnded] if the reference names no open hold.
func (c *Client) ExtendHold(ctx context.Context, reference string, options ...Option) (Receipt, error) {
	o, err := optionsOf("ExtendHold", withAmount|withHoldFor, options)
	if err != nil {
		return Receipt{}, err
	}
	info, err := o.optionalInfo()
	if err != nil {
		return Receipt{}, err
	}
	return c.askReceipt(ctx, &op.ExtendHoldReq{Reference: reference, Amount: info, Seconds: o.holdSeconds()}, reference)
}

// CaptureHold charges all that is held, or what [Amount] says, and frees the rest. To charge
// more than is held, the balance must have the difference. It also takes [Text].
//
// Repeating it returns the first outcome. If the hold has ended in any other way it fails
// with [types.ErrHoldEnded].
func (c *Client) CaptureHold(ctx context.Context, reference string, options ...Option) (Receipt, error) {
	o, err := optionsOf("CaptureHold", withAmount, options)
	if err != nil {
		return Receipt{}, err
	}
	info, err := o.optionalInfo()
	if err != nil {
		return Receipt{}, err
	}
	return c.askReceipt(ctx, &op.CaptureHoldReq{Reference: reference, Amount: info}, reference)
}

// ReleaseHold frees all that is held. It can be repeated, and fails, as [Client.CaptureHold] does.
// It takes the option [Text].
func (c *Client) ReleaseHold(ctx context.Context, reference string, options ...Option) (Receipt, error) {
	o, err := optionsOf("ReleaseHold", withNothing, options)
	if err != nil {
		return Receipt{}, err
	}
	return c.askReceipt(ctx, &op.ReleaseHoldReq{Reference: reference, Text: o.text}, reference)
}

// Holds returns the application's open holds on a balance, and the total that all
// applications hold there. [Client.Balance] does not include that total.
//
// It takes the option [BalanceType].
func (c *Client) Holds(ctx context.Context, address string, options ...Option) (own []Hold, held Money, err error) {
	o, err := optionsOf("Holds", withNothing, options)
	if err != nil {
		return nil, Money{}, err
	}
	res, err := ask[*op.QueryHoldsRes](ctx, c, &op.QueryHoldsReq{User: o.user(address)})
	if err != nil {
		return nil, Money{}, err
	}
	own = make([]Hold, len(res.Holds))
	for i := range res.Holds {
		own[i], err = holdOf(&res.Holds[i])
		if err != nil {
			return nil, Money{}, err
		}
	}
	held, err = moneyOf(res.Held)
	return own, held, err
}
