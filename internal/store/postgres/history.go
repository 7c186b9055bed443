package postgres

import (
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// entryColumns are entries to write, as an array for each column.
type entryColumns struct {
	number, amount, balance      []int64
	time, expires                []pgtype.Timestamptz
	address, kind, balanceType   []string
	application, reference, text []string
}

func (c *entryColumns) add(address types.Address, e *ledger.Entry) {
	at := toTimestamp(e.Time)
	at.Valid = true
	c.address, c.number, c.time = append(c.address, escape(address)), append(c.number, int64(e.Number)), append(c.time, at)
	c.kind, c.amount = append(c.kind, string(e.Kind)), append(c.amount, int64(e.Amount))
	c.balanceType, c.balance = append(c.balanceType, escape(e.After.Type)), append(c.balance, int64(e.After.Amount))
	c.expires, c.application = append(c.expires, toTimestamp(e.After.Expires)), append(c.application, escape(e.Application))
	c.reference, c.text = append(c.reference, escape(e.Reference)), append(c.text, escape(e.Text))
}

func (c *entryColumns) queue(b *pgx.Batch) {
	if len(c.address) == 0 {
		return
	}
	b.Queue(`insert into parlay.entries (address, number, time, kind, amount, balance_type, balance, expires, application, reference, text)
		select unnest($1::text[]), unnest($2::bigint[]), unnest($3::timestamptz[]), unnest($4::text[]), unnest($5::bigint[]), unnest($6::text[]),
			unnest($7::bigint[]), unnest($8::timestamptz[]), unnest($9::text[]), unnest($10::text[]), unnest($11::text[])`,
		c.address, c.number, c.time, c.kind, c.amount, c.balanceType, c.balance, c.expires, c.application, c.reference, c.text)
}

func readEntry(row pgx.CollectableRow) (e ledger.Entry, err error) {
	var at, expires pgtype.Timestamptz
	err = row.Scan(&e.Number, &at, (*string)(&e.Kind), (*int64)(&e.Amount), &e.After.Type, (*int64)(&e.After.Amount), &expires, &e.Application, &e.Reference, &e.Text)
	e.Time, e.After.Expires, e.After.Type = fromTimestamp(at), fromTimestamp(expires), unescape(e.After.Type)
	e.Cause = ledger.Cause{Application: unescape(e.Application), Reference: unescape(e.Reference), Text: unescape(e.Text)}
	return e, err
}

// History implements [store.Store].
func (s *Store) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	end := toTimestamp(q.To.Add(time.Millisecond))
	end.Valid = !q.To.IsZero()
	// In subqueries the bounds are worked out once, and the index can use them.
	entries, err := query(ctx, s, readEntry, `select number, time, kind, amount, balance_type, balance, expires, application, reference, text
		from parlay.entries where address = $1
			and number > (select case when $3::timestamptz is null then 0 else parlay.last_entry_before($1, $3) end)
			and number <= (select least($2, case when $4::timestamptz is not null then parlay.last_entry_before($1, $4) end))
		order by number desc limit $5`,
		escape(q.Address), clampBigint(q.Through), pgtype.Timestamptz{Time: q.From, Valid: !q.From.IsZero()}, end, q.Limit)
	slices.Reverse(entries)
	return entries, err
}
