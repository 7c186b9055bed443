package am

import (
	"errors"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (r *request) queryBalance(tx *Tx, given []types.TpAddress) error {
	res := &op.QueryBalanceRes{QueryID: r.reply.ID}
	r.reply.Result = res
	return r.query(tx, func(user int, currency string, b ledger.Balance) {
		res.Balances = append(res.Balances, types.TpBalance{UserID: given[user], BalanceInfo: b.Amount.Info(currency)})
	})
}

func (r *request) queryExpiry(tx *Tx, given []types.TpAddress) error {
	res := &op.QueryBalanceExpiryDateRes{QueryID: r.reply.ID}
	r.reply.Result = res
	return r.query(tx, func(user int, _ string, b ledger.Balance) {
		res.Dates = append(res.Dates, types.TpBalanceExpiryDate{UserID: given[user], ExpiryDate: types.FormatTime(b.Expires)})
	})
}

// query visits the balances of the valid users. The first user who is not valid
// gives the Err, or the exception if nobody is valid.
func (r *request) query(tx *Tx, visit func(user int, currency string, b ledger.Balance)) error {
	if limit := agreement.Tighter(tx.Agreement.MaxAddresses, tx.config.Limits.Addresses); len(r.users) > limit {
		return argument("users", types.ErrTooMany.Errorf("a query can have %d addresses; split it", limit))
	}
	if len(r.users) == 0 {
		return argument("users", types.ErrInvalidArgument.Errorf("the set is empty"))
	}
	var (
		problem error
		valid   bool
	)
	for i := range r.users {
		a, balanceType, err := tx.Open(&r.users[i])
		switch {
		case err == nil:
			visit(i, a.Currency, a.Balance(balanceType))
			valid = true
		case errors.Is(err, types.ErrTooLong):
			return argument("users", err)
		case problem == nil:
			problem = err
		}
	}
	if !valid {
		return argument("users", problem)
	}
	return problem
}
