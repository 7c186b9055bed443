package rest

import (
	"cmp"
	"net/http"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

type account struct {
	Address  types.Address `json:"address"`
	Currency string        `json:"currency"`
	Status   string        `json:"status"`
	Balances []balance     `json:"balances"`
}

type balance struct {
	Type    string       `json:"balance_type"`
	Balance types.Amount `json:"balance"`
	Held    types.Amount `json:"held"`
	Expires time.Time    `json:"expires,omitzero"`
}

func (c *call) getAccount() error {
	address, err := c.address()
	if err != nil {
		return err
	}
	a, _, err := c.service.Account(c.ctx, c.caller(), op.MethodQueryBalanceReq, address)
	if err != nil {
		return err
	}
	out := account{Address: a.Address, Currency: a.Currency, Status: "active"}
	if a.Disabled {
		out.Status = "disabled"
	}
	for _, b := range a.Balances {
		out.Balances = append(out.Balances, balance{b.Type, b.Amount, a.Held(b.Type), b.Expires.UTC()})
	}
	return reply(c, http.StatusOK, &out)
}

const defaultPage, maxPage = 100, 1000

// A page's cursor is the number of the entry that starts the next one. So new entries move nothing.
type page struct {
	Transactions []transaction `json:"transactions"`
	NextCursor   uint64        `json:"next_cursor,string,omitzero"`
}

func (c *call) listTransactions() error {
	address, err := c.address()
	if err != nil {
		return err
	}
	query := c.r.URL.Query()
	limit, err := strconv.Atoi(cmp.Or(query.Get("limit"), strconv.Itoa(defaultPage)))
	if err != nil || limit < 1 || limit > maxPage {
		return types.ErrInvalidArgument.Errorf("the limit %.64q is not a number from 1 to %d", query.Get("limit"), maxPage)
	}
	from, err := strconv.ParseUint(cmp.Or(query.Get("cursor"), "0"), 10, 64)
	if err != nil {
		return types.ErrInvalidArgument.Errorf("the cursor %.64q is not a page's next_cursor", query.Get("cursor"))
	}
	statement, err := c.service.Statement(c.ctx, c.caller(), address, from, limit)
	if err != nil {
		return err
	}
	out := page{NextCursor: statement.Next}
	for _, e := range statement.Entries {
		out.Transactions = append(out.Transactions, describeEntry(&statement.Account, &e, statement.Refunds[e.Number]))
	}
	return reply(c, http.StatusOK, &out)
}

// An applied is what has been done under a reference.
type applied struct {
	Reference    string        `json:"reference"`
	Account      types.Address `json:"account"`
	Transactions []transaction `json:"transactions"`
	Hold         *hold         `json:"hold,omitzero"`
}

func (c *call) getReference() error {
	found, err := c.lookUp(op.MethodQueryReferenceReq)
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, found)
}

// lookUp finds the reference in the path.
func (c *call) lookUp(method op.Method) (*applied, error) {
	lookUp := &am.LookUp{Named: c.named()}
	result, err := c.service.Do(c.ctx, am.Command{Caller: c.caller(), Method: method, Operation: lookUp})
	if err != nil {
		return nil, err
	}
	found := &applied{Reference: lookUp.Reference, Hold: describeHold(result.Hold)}
	// An open hold can outlast its entry.
	if found.Hold != nil {
		found.Account = found.Hold.Account
	}
	for _, change := range result.Changes {
		e := c.shown(change.Entry)
		refunds, err := c.service.Refunds(c.ctx, &change.Account, []ledger.Entry{e})
		if err != nil {
			return nil, err
		}
		found.Account = cmp.Or(found.Account, change.Account.Address)
		found.Transactions = append(found.Transactions, describeEntry(&change.Account, &e, refunds[e.Number]))
	}
	return found, nil
}
