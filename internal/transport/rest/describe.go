package rest

import (
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A movement has the members that a transaction and a webhook's event have in common.
type movement struct {
	Transaction int32         `json:"transaction"`
	Account     types.Address `json:"account"`
	Kind        types.Kind    `json:"kind"`
	Amount      types.Amount  `json:"amount"`
	Currency    string        `json:"currency"`
	Balance     types.Amount  `json:"balance"`
	BalanceType string        `json:"balance_type"`
	Application string        `json:"application,omitzero"`
	Reference   string        `json:"reference,omitzero"`
	Text        string        `json:"text,omitzero"`
	Related     int32         `json:"related_transaction,omitzero"`
}

func describeMovement(d types.Details) movement {
	return movement{
		Transaction: d.TransactionID, Account: d.User, Kind: d.Kind, Amount: d.Amount, Currency: d.Currency, Balance: d.Balance,
		BalanceType: d.BalanceType, Application: d.Application, Reference: d.Reference, Text: d.Text, Related: d.RelatedID,
	}
}

// A transaction is an entry of a history.
type transaction struct {
	movement
	RelatedAccount types.Address `json:"related_account,omitzero"`
	Time           time.Time     `json:"time"`
	Expires        time.Time     `json:"expires,omitzero"`
	ExpiryMoved    bool          `json:"expiry_moved,omitzero"`
	Deadline       time.Time     `json:"deadline,omitzero"`
	Refunded       types.Amount  `json:"refunded,omitzero"`
	Refunds        []int32       `json:"refunds,omitzero"`
}

// shown returns an entry of a command's result as the caller may see it.
func (c *call) shown(e ledger.Entry) ledger.Entry {
	return am.ShownTo(c.application.ID, &c.application.Agreement, e)
}

// describeEntry takes an entry that has been through [am.ShownTo].
func describeEntry(a *ledger.Account, e *ledger.Entry, refunds am.Refunds) transaction {
	return transaction{
		movement: describeMovement(am.Details(a.Address, a.Currency, e)), RelatedAccount: e.Related.Address,
		Time: e.Time.UTC(), Expires: e.After.Expires.UTC(), ExpiryMoved: e.ExpiryMoved, Deadline: e.Deadline.UTC(),
		Refunded: refunds.Total, Refunds: refunds.Transactions,
	}
}

// A change answers a request that has moved money. It is the transaction that the caller asked
// for, so a capture's is the charge and not the release before it.
type change struct {
	transaction
	// To is the receiver's end of a transfer.
	To *transaction `json:"to,omitzero"`
	// Forfeited is the freed money whose balance expired while it was held. Balance is without it.
	Forfeited types.Amount `json:"forfeited,omitzero"`
	Hold      *hold        `json:"hold,omitzero"`
}

func (c *call) describeChange(result *am.Result) *change {
	out := &change{Hold: describeHold(result.Hold)}
	for i := range result.Changes {
		e := c.shown(result.Changes[i].Entry)
		t := describeEntry(&result.Changes[i].Account, &e, am.Refunds{})
		switch e.Kind {
		case types.KindTransferIn:
			out.To = new(t)
		case types.KindExpiry:
			out.Forfeited = -t.Amount
			out.Balance = t.Balance
		default:
			out.transaction = t
		}
	}
	return out
}

// A hold has a balance type, an amount and a deadline while it is open.
type hold struct {
	Reference   string        `json:"reference"`
	Account     types.Address `json:"account"`
	State       am.HoldState  `json:"state"`
	Amount      types.Amount  `json:"amount,omitzero"`
	Currency    string        `json:"currency"`
	BalanceType string        `json:"balance_type,omitzero"`
	Deadline    time.Time     `json:"deadline,omitzero"`
	// Transactions are given only where the hold is the whole answer.
	Transactions []transaction `json:"transactions,omitzero"`
}

// describeHold passes nil on.
func describeHold(h *am.Hold) *hold {
	if h == nil {
		return nil
	}
	return &hold{
		Reference: h.Reference, Account: h.Address, State: h.State, Amount: h.Amount, Currency: h.Currency,
		BalanceType: h.Type, Deadline: h.Deadline.UTC(),
	}
}
