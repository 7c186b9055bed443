package parlayx

import (
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
)

// result is the name of each item of a response.
const result = "local:result"

func (c *call) user() frontend.EndUser {
	return frontend.EndUser{Address: c.address("endUserIdentifier", c.numbering), PIN: c.optional("endUserPin")}
}

func (c *call) account(method op.Method) (ledger.Account, error) {
	user := c.user()
	if c.fault != nil {
		return ledger.Account{}, c.fault
	}
	return c.service.Account(c.ctx, method, user)
}

func (c *call) getBalance(w *soap.Writer) error {
	a, err := c.account(op.MethodQueryBalanceReq)
	writeBalances(w, result, a.Balances)
	return err
}

func writeBalances(w *soap.Writer, name string, balances []ledger.Balance) {
	for _, b := range balances {
		w.Open(name)
		w.Leaf("balanceType", b.Type)
		w.Leaf("amount", b.Amount.String())
		w.Close()
	}
}

func (c *call) getCreditExpiryDate(w *soap.Writer) error {
	a, err := c.account(op.MethodQueryBalanceExpiryDateReq)
	for _, b := range a.Balances {
		w.Open(result)
		w.Leaf("balanceType", b.Type)
		if !b.Expires.IsZero() {
			w.Leaf("date", soap.DateTime(b.Expires))
		}
		w.Close()
	}
	return err
}

func (c *call) balanceUpdate(*soap.Writer) error {
	user := c.user()
	recharge := frontend.Recharge{
		Reference: c.optional("referenceCode"), BalanceType: c.present("balanceType"),
		Amount: c.amount("amount"), Days: c.count("period"),
	}
	if c.fault != nil {
		return c.fault
	}
	return c.service.Recharge(c.ctx, user, recharge)
}

func (c *call) voucherUpdate(*soap.Writer) error {
	user := c.user()
	redemption := frontend.Redemption{
		Reference: c.optional("referenceCode"), Voucher: c.required("voucherIdentifier"), PIN: c.optional("voucherPin"),
	}
	if c.fault != nil {
		return c.fault
	}
	return c.service.Redeem(c.ctx, user, redemption)
}

func (c *call) getHistory(w *soap.Writer) error {
	user := c.user()
	since := c.date("date", c.zone)
	limit := c.count("maxEntries")
	if c.fault != nil {
		return c.fault
	}
	history, err := c.service.History(c.ctx, user, since, int(limit))
	for _, t := range history {
		w.Open(result)
		w.Leaf("transactionDate", soap.DateTime(t.Time))
		w.Leaf("transactionDetails", t.Details.String())
		w.Close()
	}
	return err
}

func (c *call) getBalanceTypes(w *soap.Writer) error {
	user := c.user()
	if c.fault != nil {
		return c.fault
	}
	names, err := c.service.BalanceTypes(c.ctx, user)
	for _, name := range names {
		w.Leaf(result, name)
	}
	return err
}
