package am

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/frontend"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// FrontEnd returns the service as it serves an application that acts for end users,
// as those of Parlay X do. Such a call needs no manager: its outcome is its return.
func (s *Service) FrontEnd(c frontend.Caller) frontend.Service { return &frontEnd{s, c} }

type frontEnd struct {
	s *Service
	frontend.Caller
}

// do runs one call as a command, once the agreement has admitted its method.
func (f *frontEnd) do(ctx context.Context, method op.Method, touches func(*store.Footprint), run func(*caller) error) error {
	arrived := time.Now()
	err := f.s.exec(ctx, touches, func(tx store.Tx) error {
		app, err := f.s.catalog.agreed(f.Application)
		if err != nil {
			return types.ErrUnauthorized.Errorf("the application has been removed")
		}
		c, err := f.s.admit(tx, app, nil, method)
		if err != nil {
			return err
		}
		return run(&c)
	})
	if monitor := f.s.config.Monitor; monitor != nil {
		var refusal types.Reason
		if err != nil {
			refusal = reasonOf(err)
		}
		monitor.Answered(method, refusal, time.Since(arrived))
	}
	return err
}

// touching is the footprint of a call for a user that also uses the given rows.
func (f *frontEnd) touching(u frontend.User, rows ...store.RowID) func(*store.Footprint) {
	return func(footprint *store.Footprint) {
		f.s.touchAccount(footprint, u.Address)
		footprint.Rows = append(append(footprint.Rows, wrongPINTable.Row(string(u.Address))), rows...)
	}
}

func userOf(u frontend.User) *user {
	return &user{given: &types.TpAddress{Plan: u.Address.Plan()}, address: u.Address}
}

// open returns the account of a user who is within the agreement and knows its PIN.
func (f *frontEnd) open(c *caller, u frontend.User) (ledger.Account, error) {
	a, _, err := c.open(userOf(u))
	if err != nil {
		return a, err
	}
	if err := f.verify(c, &a, u.PIN); err != nil {
		return a, err
	}
	if f.Currency != "" && a.Currency != f.Currency {
		return a, types.ErrWrongCurrency.Errorf("the account is not in %s, the currency of this service", f.Currency)
	}
	return a, nil
}

func (f *frontEnd) Account(ctx context.Context, method op.Method, u frontend.User) (ledger.Account, error) {
	var a ledger.Account
	err := f.do(ctx, method, f.touching(u), func(c *caller) (err error) {
		a, err = f.open(c, u)
		return err
	})
	if err != nil {
		return ledger.Account{}, err
	}
	return a, nil
}

func (f *frontEnd) BalanceTypes(ctx context.Context, u frontend.User) ([]string, error) {
	a, err := f.Account(ctx, op.MethodQueryBalanceReq, u)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, b := range a.Balances {
		names = append(names, b.Type)
	}
	for _, permitted := range f.s.config.Policy.BalanceTypes {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, permitted) }) {
			names = append(names, permitted)
		}
	}
	return names, nil
}

// History narrows the request to what the agreement and the limit allow. Parlay X has
// it so, where the SCF refuses.
func (f *frontEnd) History(ctx context.Context, u frontend.User, since time.Time, limit int) ([]frontend.Transaction, error) {
	var (
		a      ledger.Account
		agreed *scf.Agreement
	)
	err := f.do(ctx, op.MethodRetrieveTransactionHistoryReq, f.touching(u), func(c *caller) (err error) {
		a, err = f.open(c, u)
		agreed = c.agreement
		return err
	})
	if err != nil {
		return nil, err
	}
	if since = since.Truncate(time.Millisecond); since.Before(agreed.HistoryFrom) {
		since = agreed.HistoryFrom
	}
	most := f.s.config.Limits.History
	entries, err := f.s.store.History(ctx, store.HistoryQuery{
		Address: a.Address, Through: a.Entries, From: since, To: agreed.HistoryTo, Limit: min(cmp.Or(limit, most), most),
	})
	history := make([]frontend.Transaction, len(entries))
	for i := range entries {
		history[i] = frontend.Transaction{Time: entries[i].Time, Details: details(a.Address, a.Currency, &entries[i])}
	}
	return history, err
}
