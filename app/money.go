package app

import (
	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/types"
)

// Money is an exact amount in a currency.
type Money struct {
	Amount   decimal.Decimal
	Currency string
}

// String returns m like "EUR 99.70".
func (m Money) String() string {
	if amount, err := types.AmountOf(m.Amount); err == nil {
		return m.Currency + " " + amount.String()
	}
	return m.Currency + " " + m.Amount.String()
}

func moneyOf(info types.TpBalanceInfo) (Money, error) {
	amount, err := info.Amount()
	return Money{amount.Decimal(), info.Currency}, err
}
