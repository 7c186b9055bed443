// Package operator is the back office: all that the admin API, the console and so the
// command line can ask of the service. It opens, changes and imports accounts, issues
// vouchers, provisions notifications, and answers questions across accounts, such as
// listings and reports.
//
// No agreement limits the operator. Its changes are commands of package am all the same, so
// they follow the ledger's rules, appear in the history and raise notifications. Input is
// checked here, and not in a transport.
package operator

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Operator works on one service.
type Operator struct {
	service *am.Service
	config  *am.Config
}

// New returns the operator's view of a service.
func New(service *am.Service) Operator {
	return Operator{service: service, config: new(service.Config())}
}

// run executes a function as one of the operator's commands. nil locks stands for everything.
func run[T any](ctx context.Context, o Operator, locks func(*store.LockSet), apply func(*am.Tx) (T, error)) (T, error) {
	return am.Run(ctx, o.service, am.Caller{}, 0, locks, apply)
}

// do is run for an operation that the console can also submit.
func do[T any](ctx context.Context, o Operator, operation *am.Func[T]) (T, error) {
	return run(ctx, o, operation.Locking, operation.Run)
}

// Account returns an account.
func (o Operator) Account(ctx context.Context, address types.Address) (ledger.Account, error) {
	return run(ctx, o, o.service.LockAccounts(address), func(tx *am.Tx) (ledger.Account, error) {
		return tx.Account(address)
	})
}

// Accounts returns up to limit accounts whose addresses sort after the given one. It leaves
// out those that are closed.
func (o Operator) Accounts(ctx context.Context, after types.Address, limit int) ([]ledger.Account, error) {
	for {
		addresses, err := run(ctx, o, am.LockNothing, func(tx *am.Tx) ([]types.Address, error) {
			return slices.DeleteFunc(tx.Store.Addresses(after, limit), ledger.IsClosed), nil
		})
		if err != nil {
			return nil, err
		}
		// A short page would pass for the last one, so it is read again if an account has just moved.
		accounts, err := o.accountsAt(ctx, addresses)
		if err != nil || len(accounts) == len(addresses) {
			return accounts, err
		}
	}
}

// accountsAt returns the accounts that still have these addresses.
func (o Operator) accountsAt(ctx context.Context, addresses []types.Address) ([]ledger.Account, error) {
	return run(ctx, o, o.service.LockAccounts(addresses...), func(tx *am.Tx) ([]ledger.Account, error) {
		accounts := make([]ledger.Account, 0, len(addresses))
		for _, address := range addresses {
			if a, err := tx.Account(address); err == nil {
				accounts = append(accounts, a)
			}
		}
		return accounts, nil
	})
}

// History returns entries of an account that the operator has read.
func (o Operator) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	return o.service.History(ctx, q)
}

// checkText refuses a text that is too long, and says which it is.
func (o Operator) checkText(name, text string) error {
	if err := o.config.Limits.CheckText(text); err != nil {
		return types.ErrTooLong.Errorf("the %s has %d bytes, and the limit is %d", name, len(text), o.config.Limits.Text)
	}
	return nil
}

// ParseExpiry reads an expiry date as a person writes it: "never", the last day, or a time.
func (o Operator) ParseExpiry(text string) (time.Time, error) {
	if text == "" || strings.EqualFold(text, "never") {
		return time.Time{}, nil
	}
	t, err := types.ParseTime(text, o.config.Zone)
	if day, dayErr := calendar.Parse(text); dayErr == nil {
		t, err = day.End(o.config.Zone).UTC(), nil
	}
	switch {
	case err != nil:
		return t, types.ErrInvalidTime.Errorf(`%.64q is not an expiry date; write "never", 2027-03-04 or 2027-03-04 10:30`, text)
	case !t.After(o.service.Now()):
		return t, types.ErrInvalidTime.Errorf("the expiry date %s has passed", text)
	}
	return t, nil
}

// checkExpiry returns an expiry date as it is to be stored. It passes only times that JSON
// can write in any zone.
func checkExpiry(t time.Time) (time.Time, error) {
	switch {
	case t.IsZero(), t.Year() >= 9999: // billing systems write 9999-12-31 for never
		return time.Time{}, nil
	case t.Year() < 1970:
		return t, types.ErrInvalidTime.Errorf("the expiry date %s looks like a placeholder; leave it out for never", types.FormatTime(t))
	}
	return t.UTC().Truncate(time.Millisecond), nil
}
