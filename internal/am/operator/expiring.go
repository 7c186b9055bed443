package operator

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/types"
)

const (
	// maxExpiringDays is ten years.
	maxExpiringDays = 3660
	// accountsAtOnce is how many accounts one command of a long list reads.
	accountsAtOnce = 1000
)

// An ExpiringBalance is money that its owner is about to lose.
type ExpiringBalance struct {
	Address  types.Address `json:"address"`
	Type     string        `json:"type"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
	// LastDay is the last day, in the server's zone, on which it can be spent.
	LastDay calendar.Day `json:"last_day"`
	Expires time.Time    `json:"expires"`
}

// Expiring lists the balances with money whose last day is today or one of the next days,
// soonest first.
func (o Operator) Expiring(ctx context.Context, days int) ([]ExpiringBalance, error) {
	if days < 0 || days > maxExpiringDays {
		return nil, types.ErrInvalidArgument.Errorf("%d is not a number of days from 0 to %d", days, maxExpiringDays)
	}
	zone := o.config.Zone
	until := (calendar.DayOf(o.service.Now().In(zone)) + calendar.Day(days)).End(zone)
	due, err := run(ctx, o, am.LockNothing, func(tx *am.Tx) ([]types.Address, error) {
		return tx.Store.Due(until, math.MaxInt32), nil
	})
	if err != nil {
		return nil, err
	}
	expiring := []ExpiringBalance{}
	for addresses := range slices.Chunk(due, accountsAtOnce) {
		accounts, err := o.accountsAt(ctx, addresses)
		if err != nil {
			return nil, err
		}
		for _, a := range accounts {
			for _, b := range a.Balances {
				if b.Amount > 0 && !b.Expires.IsZero() && !b.Expires.After(until) {
					lastDay, _ := calendar.LastDay(b.Expires, zone)
					expiring = append(expiring, ExpiringBalance{a.Address, b.Type, a.Currency, b.Amount, lastDay, b.Expires})
				}
			}
		}
	}
	slices.SortFunc(expiring, func(a, b ExpiringBalance) int {
		return cmp.Or(a.Expires.Compare(b.Expires), cmp.Compare(a.Address, b.Address), cmp.Compare(a.Type, b.Type))
	})
	return expiring, nil
}
