package operator

import (
	"context"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// maxSearched is how many entries one page looks through for those of a kind.
const maxSearched = 25 * entriesAtOnce

// A HistoryFilter selects a page of an account's history.
type HistoryFilter struct {
	Days
	// Kinds is empty for all of them.
	Kinds []types.Kind
	// Through is the number of the newest entry of interest.
	Through uint64
	Limit   int
}

// A HistoryPage has entries, newest first. Older is the Through of the next page, or 0. A page
// can be short, or empty, and still have one.
type HistoryPage struct {
	Entries []HistoryEntry
	Older   uint64
}

// A HistoryEntry is an entry, with what has been given back of it.
type HistoryEntry struct {
	ledger.Entry
	Refunded types.Amount
}

// LeftToRefund is 0 for what is not a charge.
func (e HistoryEntry) LeftToRefund() types.Amount {
	if !e.Refundable() {
		return 0
	}
	return -e.Amount - e.Refunded
}

// HistoryPage returns a page of the history of an account that the operator has read.
func (o Operator) HistoryPage(ctx context.Context, a *ledger.Account, f HistoryFilter) (page HistoryPage, _ error) {
	span, err := f.span(o.config.Zone)
	if err != nil {
		return page, err
	}
	q := store.HistoryQuery{ID: a.ID(), Through: f.Through, From: span.From, Limit: f.Limit + 1}
	if !span.To.IsZero() {
		q.To = span.To.Add(-time.Millisecond)
	}
	if len(f.Kinds) > 0 {
		q.Limit = entriesAtOnce
	}
	for searched := 0; searched < maxSearched; searched += q.Limit {
		entries, err := o.History(ctx, q)
		if err != nil {
			return page, err
		}
		refunds, err := o.service.Refunds(ctx, a, entries)
		if err != nil {
			return page, err
		}
		for _, e := range slices.Backward(entries) {
			switch {
			case len(f.Kinds) > 0 && !slices.Contains(f.Kinds, e.Kind):
			case len(page.Entries) == f.Limit:
				page.Older = e.Number
				return page, nil
			default:
				page.Entries = append(page.Entries, HistoryEntry{e, refunds[e.Number].Total})
			}
		}
		if len(entries) < q.Limit {
			return page, nil
		}
		q.Through = entries[0].Number - 1
	}
	page.Older = q.Through
	return page, nil
}
