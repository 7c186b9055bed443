package model

import (
	"fmt"
	"maps"

	"github.com/anishathalye/porcupine"

	"github.com/osa-am/parlay/types"
)

const (
	// opening is small, so that many moves are refused.
	opening = 3 * types.Unit
	// An order costs price. If it is a hold, that sets deposit aside first.
	price, deposit = 2 * types.Unit, 3 * types.Unit
)

type action int

// The actions from place on concern an order.
const (
	read action = iota
	readHeld
	debit
	credit
	transfer
	place
	capture
	release
	refund
)

// A move is one call in the race of [Linearize].
type move struct {
	action         action
	account, order int
	amount         types.Amount
	// charge is the transaction ID that a refund names.
	charge int32
}

// isHold says whether an order is placed as a hold, or else as a debit.
func isHold(order int) bool { return order%2 == 0 }

// A till is the model of that race: two accounts, and the orders that have been placed on them.
type till struct {
	available, held [2]types.Amount
	orders          map[int]order
}

type order struct {
	// state is empty for a debit.
	state string
	// placed and ended are the balances that these steps left.
	placed, ended, refunded types.Amount
}

func tillModel() porcupine.Model {
	return porcupine.Model{
		Init: func() any { return till{available: [2]types.Amount{opening, opening}, orders: map[int]order{}} },
		Step: func(state, input, output any) (bool, any) {
			t := state.(till)
			t.orders = maps.Clone(t.orders)
			answer := t.play(input.(move))
			return answer == output, t
		},
		Equal: func(a, b any) bool {
			x, y := a.(till), b.(till)
			return x.available == y.available && x.held == y.held && maps.Equal(x.orders, y.orders)
		},
	}
}

func leaves(balance types.Amount, repeated bool) string {
	return fmt.Sprintf("%s, repeated %t", balance, repeated)
}

// play makes a move, and returns the reason of its refusal or what it leaves.
func (t *till) play(m move) string {
	switch m.action {
	case read:
		return leaves(t.available[m.account], false)
	case readHeld:
		return leaves(t.held[m.account], false)
	case debit:
		return t.change(m.account, -m.amount)
	case credit:
		return t.change(m.account, m.amount)
	case transfer:
		if t.available[m.account] >= m.amount {
			t.available[1-m.account] += m.amount
		}
		return t.change(m.account, -m.amount)
	case place:
		return t.place(m)
	case capture:
		return t.end(m, captured, price)
	case release:
		return t.end(m, released, 0)
	}
	return t.refund(m)
}

func (t *till) change(account int, by types.Amount) string {
	if t.available[account]+by < 0 {
		return string(types.ErrInsufficientFunds)
	}
	t.available[account] += by
	return leaves(t.available[account], false)
}

func (t *till) place(m move) string {
	if o, found := t.orders[m.order]; found {
		return leaves(o.placed, true)
	}
	amount, held, state := price, types.Amount(0), ""
	if isHold(m.order) {
		amount, held, state = deposit, deposit, open
	}
	if left := t.available[m.account] - amount; left >= 0 {
		t.orders[m.order] = order{state: state, placed: left}
		t.held[m.account] += held
	}
	return t.change(m.account, -amount)
}

func (t *till) end(m move, state string, charged types.Amount) string {
	o := t.orders[m.order]
	switch o.state {
	case "":
		return string(types.ErrUnknownHold)
	case state:
		return leaves(o.ended, true)
	case captured, released:
		return string(types.ErrHoldEnded)
	}
	o.state, o.ended = state, t.available[m.account]+deposit-charged
	t.orders[m.order] = o
	t.held[m.account] -= deposit
	return t.change(m.account, deposit-charged)
}

func (t *till) refund(m move) string {
	o := t.orders[m.order]
	if o.refunded == price {
		return string(types.ErrRefundTooLarge)
	}
	o.refunded += types.Unit
	t.orders[m.order] = o
	return t.change(m.account, types.Unit)
}
