package app

import (
	"context"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
)

// Debit takes money from an account, and returns the balance that is left.
// If there is too little it fails with [types.ErrInsufficientFunds].
//
// It takes the options [Reference], [ReceiptTo], [BalanceType], [ExpireAfter] and [Text].
func (c *Client) Debit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (Money, error) {
	return c.update(ctx, &change{address, true, amount, currency, options})
}

// Credit adds money to an account, and returns the new balance. It takes the options of
// [Client.Debit], and [KeepExpiry].
func (c *Client) Credit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (Money, error) {
	return c.update(ctx, &change{address, false, amount, currency, options})
}

// StartDebit is [Client.Debit] without the wait for its outcome, so that one goroutine can
// keep many changes in flight. The server applies them in the order in which they were started,
// each by itself: one that is refused or given up does not stop the next.
//
// It waits only while the session has as many calls unanswered as the server takes, and ctx
// bounds only that. After an error the change has not been started.
func (c *Client) StartDebit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (*Pending, error) {
	return c.startWithRoom(ctx, &change{address, true, amount, currency, options})
}

// StartCredit is [Client.Credit] in the way of [Client.StartDebit].
func (c *Client) StartCredit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (*Pending, error) {
	return c.startWithRoom(ctx, &change{address, false, amount, currency, options})
}

// A Pending is a debit or a credit that has been started. Only [Pending.Wait] tells of
// its refusal, so wait for each, and before [Client.Close].
type Pending struct {
	client *Client
	call   call
	// standard spares a change without a reference the allocation of its request.
	standard op.UpdateBalanceReq
	// reference and receipt are those of the options.
	reference string
	receipt   *Receipt
}

// Wait returns what [Client.Debit] or [Client.Credit] would have.
//
// If ctx ends before the outcome has come, the change is given up: withdrawn if it has not
// been sent, and otherwise left with [ErrOutcomeUnknown]. Each later Wait has the same
// error, so do not poll with short timeouts.
func (p *Pending) Wait(ctx context.Context) (Money, error) {
	if p.call.request != &p.standard {
		return p.waitForPayment(ctx)
	}
	res, err := result[*op.UpdateBalanceRes](ctx, p.client, &p.call)
	if err != nil {
		return Money{}, err
	}
	return moneyOf(res.Balance.BalanceInfo)
}

func (p *Pending) waitForPayment(ctx context.Context) (Money, error) {
	res, err := result[*op.PaymentRes](ctx, p.client, &p.call)
	if err != nil {
		return Money{}, err
	}
	if len(res.Entries) != 1 {
		return Money{}, errUnexpected(p.call.request)
	}
	if p.receipt != nil {
		*p.receipt, err = receiptOf(res, p.call.request, p.reference)
		return p.receipt.Balance, err
	}
	return moneyOf(res.Entries[0].Balance)
}

type change struct {
	address  string
	debit    bool
	amount   decimal.Decimal
	currency string
	options  []Option
}

func (c *Client) update(ctx context.Context, ch *change) (Money, error) {
	p, err := c.startChange(ctx, ch)
	if err != nil {
		return Money{}, err
	}
	return p.Wait(ctx)
}

// startWithRoom waits for room in the queue. Debit and Credit need not, because each
// of their goroutines has only one call in it.
func (c *Client) startWithRoom(ctx context.Context, ch *change) (*Pending, error) {
	if err := c.await(ctx, func() bool { return c.calls.open < c.opened.MaxInFlight }); err != nil {
		return nil, err
	}
	return c.startChange(ctx, ch)
}

func (c *Client) startChange(ctx context.Context, ch *change) (*Pending, error) {
	helper, accepted := "Credit", withReference|withReceipt|withKeepExpiry
	if ch.debit {
		helper, accepted = "Debit", withReference|withReceipt
	}
	o, err := optionsOf(helper, accepted, ch.options)
	if err != nil {
		return nil, err
	}
	info, err := o.info(ch.amount, ch.currency)
	if err != nil {
		return nil, err
	}
	p := &Pending{client: c, call: call{blocking: true}, reference: o.reference, receipt: o.receipt}
	user := o.user(ch.address)
	switch {
	case o.given == withNothing: // any server takes this
		p.standard = op.UpdateBalanceReq{User: user, Debit: ch.debit, Amount: info, Period: o.days}
		p.call.request = &p.standard
	case ch.debit:
		p.call.request = &op.DebitReq{User: user, Amount: info, Period: o.days, Reference: o.reference}
	default:
		p.call.request = &op.CreditReq{User: user, Amount: info, Period: o.days, KeepExpiry: o.has(withKeepExpiry), Reference: o.reference}
	}
	if err := c.enqueue(ctx, &p.call); err != nil {
		return nil, err
	}
	return p, nil
}
