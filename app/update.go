package app

import (
	"context"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/wire/op"
)

// Debit takes money from an account, and returns the balance that is left.
// If there is too little it fails with [types.ErrInsufficientFunds].
func (c *Client) Debit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (Money, error) {
	return c.update(ctx, &change{address, true, amount, currency, optionsOf(options)})
}

// Credit adds money to an account, and returns the new balance.
func (c *Client) Credit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (Money, error) {
	return c.update(ctx, &change{address, false, amount, currency, optionsOf(options)})
}

// StartDebit is [Client.Debit] without the wait for its outcome, so that one goroutine can
// keep many changes in flight. The server applies them in the order in which they were started,
// each by itself: one that is refused or given up does not stop the next.
//
// It waits only while the session has as many calls unanswered as the server takes, and ctx
// bounds only that. After an error the change has not been started.
func (c *Client) StartDebit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (*Pending, error) {
	return c.startWithRoom(ctx, &change{address, true, amount, currency, optionsOf(options)})
}

// StartCredit is [Client.Credit] in the way of [Client.StartDebit].
func (c *Client) StartCredit(ctx context.Context, address string, amount decimal.Decimal, currency string, options ...Option) (*Pending, error) {
	return c.startWithRoom(ctx, &change{address, false, amount, currency, optionsOf(options)})
}

// A Pending is a debit or a credit that has been started. Only [Pending.Wait] tells of
// its refusal, so wait for each, and before [Client.Close].
type Pending struct {
	client  *Client
	call    call
	request op.UpdateBalanceReq
}

// Wait returns what [Client.Debit] or [Client.Credit] would have.
//
// If ctx ends before the outcome has come, the change is given up: withdrawn if it has not
// been sent, and otherwise left with [ErrOutcomeUnknown]. Each later Wait has the same
// error, so do not poll with short timeouts.
func (p *Pending) Wait(ctx context.Context) (Money, error) {
	res, err := result[*op.UpdateBalanceRes](ctx, p.client, &p.call)
	if err != nil {
		return Money{}, err
	}
	return moneyOf(res.Balance.BalanceInfo)
}

type change struct {
	address  string
	debit    bool
	amount   decimal.Decimal
	currency string
	options  options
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
	info, err := ch.options.amount(ch.amount, ch.currency)
	if err != nil {
		return nil, err
	}
	p := &Pending{client: c, request: op.UpdateBalanceReq{User: ch.options.user(ch.address), Debit: ch.debit, Amount: info, Period: ch.options.days}}
	p.call.request, p.call.blocking = &p.request, true
	if err := c.enqueue(ctx, &p.call); err != nil {
		return nil, err
	}
	return p, nil
}
