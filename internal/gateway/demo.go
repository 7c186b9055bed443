package gateway

import (
	"cmp"
	"context"
	"errors"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// The application that --demo adds.
const (
	DemoApplication = "demo"
	DemoSecret      = "demo-secret"
)

func (s *Settings) applyDemo() {
	a := &s.Accounts
	a.Currency = cmp.Or(a.Currency, "EUR")
	a.LowThreshold.Amount = cmp.Or(a.LowThreshold.Amount, types.Unit)
	a.BalanceTypes = append([]string{"Voice", "SMS"}, a.BalanceTypes...)
}

// fillDemo adds the data of --demo in one commit, if the store has no accounts. Accounts
// are never removed, so it happens once.
func (g *Gateway) fillDemo(ctx context.Context) error {
	if !g.settings.Demo {
		return nil
	}
	mainBalance := func(amount types.Amount) []ledger.Balance { return []ledger.Balance{{Amount: amount}} }
	_, err := am.Run(ctx, g.Service, am.Caller{}, 0, nil, func(tx *am.Tx) (filled bool, err error) {
		if len(tx.Store.Addresses("", 1)) > 0 {
			return false, nil
		}
		if err := g.Framework.Put(tx.Store, framework.Application{ID: DemoApplication, Secret: DemoSecret}); err != nil {
			return false, err
		}
		for _, account := range []operator.NewAccount{
			{Address: "tel:+447700900001", Currency: "EUR", Balances: mainBalance(100 * types.Unit)},
			{Address: "tel:+447700900002", Currency: "EUR", Balances: mainBalance(250 * types.Unit / 100), PIN: "1234"},
			{Address: "tel:+447700900003", Currency: "EUR", Disabled: true},
		} {
			_, openErr := g.Operator.Open(tx, &account)
			err = errors.Join(err, openErr)
		}
		voucher := ledger.Voucher{ID: 1000001, Currency: "EUR", Amount: 10 * types.Unit}
		return true, errors.Join(err, g.Operator.AddVoucher(tx, voucher, "123456789012"))
	})
	return err
}
