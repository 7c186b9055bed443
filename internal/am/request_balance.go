package am

import (
	"errors"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (r *request) updateBalance(c *caller, call *op.UpdateBalanceReq) (err error) {
	a, e := &c.change.account, &c.change.entry
	update := ledger.Update{Kind: types.KindCredit, Days: call.Period, Cause: ledger.Cause{Application: c.name, Text: call.Amount.AdditionalInfo}}
	if call.Debit {
		update.Kind = types.KindDebit
	}
	*a, update.Type, update.Amount, err = c.openFor(&r.user, &call.Amount)
	if err != nil {
		return err
	}
	update.Currency = a.Currency
	*e, err = c.config.Policy.Update(a, &update, c.now)
	switch {
	case err == nil:
		c.tx.Record(a, e)
		after := e.After.Amount.Info(update.Currency)
		after.AdditionalInfo = update.Text
		r.updated = op.UpdateBalanceRes{RequestID: r.reply.ID, Balance: types.TpBalance{UserID: call.User, BalanceInfo: after}}
		r.reply.Result = &r.updated
	case errors.Is(err, types.ErrInvalidArgument):
		return about("period", err)
	default:
		r.fail(err)
	}
	return nil
}

func (r *request) queryBalance(c *caller) error {
	res := &op.QueryBalanceRes{QueryID: r.reply.ID}
	r.reply.Result = res
	return r.query(c, func(given *types.TpAddress, currency string, b ledger.Balance) {
		res.Balances = append(res.Balances, types.TpBalance{UserID: *given, BalanceInfo: b.Amount.Info(currency)})
	})
}

func (r *request) queryExpiry(c *caller) error {
	res := &op.QueryBalanceExpiryDateRes{QueryID: r.reply.ID}
	r.reply.Result = res
	return r.query(c, func(given *types.TpAddress, _ string, b ledger.Balance) {
		res.Dates = append(res.Dates, types.TpBalanceExpiryDate{UserID: *given, ExpiryDate: types.FormatTime(b.Expires)})
	})
}

// query visits the balances of the valid users. The first user who is not valid
// gives the Err, or the exception if nobody is valid.
func (r *request) query(c *caller, visit func(given *types.TpAddress, currency string, b ledger.Balance)) error {
	if limit := agreement.Tighter(c.agreement.MaxAddresses, c.config.Limits.Addresses); len(r.users) > limit {
		return types.ErrTooMany.Errorf("users: a query can have %d addresses; split it", limit)
	}
	if len(r.users) == 0 {
		return types.ErrInvalidArgument.Errorf("users: the set is empty")
	}
	var (
		problem error
		valid   bool
	)
	for i := range r.users {
		a, balanceType, err := c.open(&r.users[i])
		switch {
		case err == nil:
			visit(r.users[i].given, a.Currency, a.Balance(balanceType))
			valid = true
		case errors.Is(err, types.ErrTooLong):
			return about("users", err)
		case problem == nil:
			problem = err
		}
	}
	if !valid {
		return about("users", problem)
	}
	if problem != nil {
		r.fail(problem)
	}
	return nil
}
