package frontend

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Account returns the user's account. method is the query that the agreement must allow.
func (f *FrontEnd) Account(ctx context.Context, method op.Method, u EndUser) (ledger.Account, error) {
	a, _, err := f.service.Account(ctx, f.caller(u), method, u.Address)
	return a, err
}

// BalanceTypes lists the types that the user's account holds or may hold.
func (f *FrontEnd) BalanceTypes(ctx context.Context, u EndUser) ([]string, error) {
	a, err := f.Account(ctx, op.MethodQueryBalanceReq, u)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, b := range a.Balances {
		names = append(names, b.Type)
	}
	for _, permitted := range f.service.Config().Policy.BalanceTypes {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, permitted) }) {
			names = append(names, permitted)
		}
	}
	return names, nil
}

// A Transaction is an entry of a history.
type Transaction struct {
	Time    time.Time
	Details types.Details
}

// History returns the latest transactions since a time, oldest first. A limit of 0 is the
// server's. As Parlay X requires, a request for more than the agreement or the limit allows
// is narrowed; the SCF would refuse it.
func (f *FrontEnd) History(ctx context.Context, u EndUser, since time.Time, limit int) ([]Transaction, error) {
	a, agreed, err := f.service.Account(ctx, f.caller(u), op.MethodRetrieveTransactionHistoryReq, u.Address)
	if err != nil {
		return nil, err
	}
	if since.Before(agreed.HistoryFrom) {
		since = agreed.HistoryFrom
	}
	since = since.Truncate(time.Millisecond)
	most := f.service.Config().Limits.History
	entries, err := f.service.History(ctx, store.HistoryQuery{
		ID: a.ID(), Through: a.Entries, From: since, To: agreed.HistoryTo, Limit: min(cmp.Or(limit, most), most),
	})
	history := make([]Transaction, len(entries))
	for i := range entries {
		history[i] = Transaction{Time: entries[i].Time, Details: am.Details(a.Address, a.Currency, &entries[i])}
	}
	return history, err
}
