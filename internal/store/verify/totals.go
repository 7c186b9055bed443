package verify

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// totals checks the totals that reports are made from: each against its entries, unless
// some of those are trimmed or lost, and all together against the balances.
func (v *verifier) totals(ctx context.Context) error {
	kept, err := v.store.Totals(ctx, store.Span{})
	if err != nil {
		return err
	}
	for key := range v.counted {
		kept.At(key)
	}
	transferred := make(map[string]decimal.Decimal)
	for key, total := range kept {
		counted := v.counted.At(key)
		partial := (v.trimmed || v.salvaged) && (counted.Entries < total.Entries || key.Start.IsZero())
		if !partial && (counted.Entries != total.Entries || !counted.Sum().Equal(total.Sum())) {
			v.problems = append(v.problems, fmt.Errorf("the total of kind %s for the quarter hour from %s is %s %s in %d entries, but the history has %s in %d",
				key.Kind, types.FormatTime(key.Start), key.Currency, total.Sum(), total.Entries, counted.Sum(), counted.Entries))
		}
		v.balances[key.Currency] = v.balances[key.Currency].Sub(total.Sum())
		if key.Kind == types.KindTransferOut || key.Kind == types.KindTransferIn {
			transferred[key.Currency] = transferred[key.Currency].Add(total.Sum())
		}
	}
	for currency, rest := range v.balances {
		if !rest.IsZero() {
			v.problems = append(v.problems, fmt.Errorf("the balances in %s differ from the sum of the totals by %s", currency, rest))
		}
		if rest := transferred[currency]; !rest.IsZero() {
			v.problems = append(v.problems, fmt.Errorf("the two ends of the transfers in %s differ by %s", currency, rest))
		}
	}
	return nil
}
