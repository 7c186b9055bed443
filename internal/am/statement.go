package am

import (
	"context"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Account returns an account within the caller's agreement, and that agreement. method is the
// query that it must allow.
func (s *Service) Account(ctx context.Context, caller Caller, method op.Method, address types.Address) (ledger.Account, *types.Agreement, error) {
	var agreed *types.Agreement
	a, err := Run(ctx, s, caller, method, s.LockAccounts(address), func(tx *Tx) (ledger.Account, error) {
		agreed = tx.Agreement
		a, _, err := tx.Open(&User{Address: address})
		return a, err
	})
	if err != nil {
		return a, nil, err
	}
	return a, agreed, nil
}

// A Statement is one page of an account's history, as an application may see it.
type Statement struct {
	Account ledger.Account
	// Entries are newest first, and Refunds is keyed by their numbers.
	Entries []ledger.Entry
	Refunds map[uint64]Refunds
	// Next is the number of the entry that starts the next page, or 0 if there is none.
	Next uint64
}

// Statement returns up to limit entries, from the one with a number back. 0 is the latest.
// It leaves out those that are outside the times of the agreement.
func (s *Service) Statement(ctx context.Context, caller Caller, address types.Address, from uint64, limit int) (Statement, error) {
	a, agreed, err := s.Account(ctx, caller, op.MethodRetrieveTransactionHistoryReq, address)
	if err != nil {
		return Statement{}, err
	}
	if from == 0 || from > a.Entries {
		from = a.Entries
	}
	limit = min(limit, s.config.Limits.History)
	entries, err := s.History(ctx, store.HistoryQuery{
		ID: a.ID(), Through: from, From: agreed.HistoryFrom.Truncate(time.Millisecond), To: agreed.HistoryTo, Limit: limit + 1,
	})
	if err != nil {
		return Statement{}, err
	}
	slices.Reverse(entries)
	page := Statement{Account: a}
	if len(entries) > limit {
		page.Next = entries[limit].Number
		entries = entries[:limit]
	}
	for _, e := range entries {
		page.Entries = append(page.Entries, ShownTo(caller.Application, agreed, e))
	}
	page.Refunds, err = s.Refunds(ctx, &a, entries)
	return page, err
}

// ShownTo returns an entry without what an application may not see: another's reference, the
// name of a member of staff, and a transfer's other account if that is closed or outside the agreement.
func ShownTo(application string, agreed *types.Agreement, e ledger.Entry) ledger.Entry {
	e.Actor = ""
	if e.Application != application {
		e.Reference = ""
	}
	if other := e.Related.Address; other != "" && (ledger.IsClosed(other) || !agreement.Within(agreed, other)) {
		e.Related.Address = ""
	}
	return e
}
