package scf

import (
	"context"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// OpenAccount opens an account with a main balance, which may be zero and does not expire.
// The address is like "+447700900001" or "sip:ann@example.com".
//
// If the account exists, it changes nothing and fails with [types.ErrExists].
func (s *Server) OpenAccount(ctx context.Context, address string, balance decimal.Decimal, currency string) error {
	parsed, err := s.gateway.Service.Config().Numbering.ParseAddress(address)
	if err != nil {
		return err
	}
	amount, err := types.AmountOf(balance)
	if err != nil {
		return err
	}
	_, err = s.gateway.Operator.OpenAccount(ctx, operator.NewAccount{Address: parsed, Currency: currency, Balances: []ledger.Balance{{Amount: amount}}})
	return err
}
