package am

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// refundTable has a row for each charge that has been refunded, keyed by refundKey. An
// entry never changes, so this is how a charge names its refunds.
const refundTable store.Table[Refunds] = "refunds"

func refundKey(account ledger.AccountID, charge uint64) string {
	return fmt.Sprintf("%s %020d", account, charge)
}

// Refunds says what has been given back of one charge.
type Refunds struct {
	Total types.Amount `json:"total"`
	// Transactions are the IDs of the refunds: the latest namedRefunds of them.
	Transactions []int32 `json:"transactions"`

	// The charge is the entry Number, of the time Charged.
	Number  uint64    `json:"number"`
	Charged time.Time `json:"charged"`
}

// namedRefunds bounds the size of a row.
const namedRefunds = 100

func (r *Refunds) add(charge, refund *ledger.Entry) {
	r.Total += refund.Amount
	r.Transactions = append(r.Transactions, refund.TransactionID())
	r.Transactions = r.Transactions[max(0, len(r.Transactions)-namedRefunds):]
	r.Number, r.Charged = charge.Number, charge.Time
}

// Refunds returns the refunds of the charges among some entries of an account, by the
// charges' numbers. The entries are oldest or newest first. The caller has been permitted to read those entries.
func (s *Service) Refunds(ctx context.Context, a *ledger.Account, entries []ledger.Entry) (map[uint64]Refunds, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	first := min(entries[0].Number, entries[len(entries)-1].Number)
	last := max(entries[0].Number, entries[len(entries)-1].Number)
	if a.LastRefund <= first {
		return nil, nil
	}
	return store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) (map[uint64]Refunds, error) {
		refunds := make(map[uint64]Refunds)
		for _, row := range refundTable.Scan(tx, string(a.ID())+" ", refundKey(a.ID(), first-1), int(last-first)+1) {
			refunds[row.Number] = row
		}
		return refunds, nil
	})
}

// sweepRefunds removes the rows of charges that the history no longer has. Age alone is no
// proof of that, and without its row a charge could be refunded again. Each call looks at
// the next part of the table.
func (s *Service) sweepRefunds(ctx context.Context) error {
	if s.config.Retention == 0 {
		return nil
	}
	find := func(tx store.Tx) (trimmed []string) {
		after := s.sweptRefunds
		s.sweptRefunds = ""
		seen := 0
		for key, row := range refundTable.Scan(tx, "", after, sweepBatch) {
			seen++
			if seen == sweepBatch {
				s.sweptRefunds = key
			}
			if s.Now().Sub(row.Charged) > s.config.Retention && row.trimmed(tx, key) {
				trimmed = append(trimmed, key)
			}
		}
		return trimmed
	}
	return sweepAll(ctx, s, find,
		func(locks *store.LockSet, key string) { locks.Rows = append(locks.Rows, refundTable.Row(key)) },
		func(tx *Tx, key string) { refundTable.Delete(tx.Store, key) })
}

func (r *Refunds) trimmed(tx store.Tx, key string) bool {
	id := ledger.AccountID(key[:strings.LastIndexByte(key, ' ')])
	_, kept := tx.Entry(tx.Locate([]ledger.AccountID{id})[0], r.Number)
	return !kept
}
