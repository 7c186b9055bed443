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

// History implements [store.Store].
func (s *Store) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	end := toTimestamp(q.To.Add(time.Millisecond))
	end.Valid = !q.To.IsZero()
	// In subqueries the bounds are worked out once, and the index can use them.
	entries, err := query(ctx, s, readEntry, `with a as (select coalesce(id, address) as id, entries from parlay.accounts
			where address = (select coalesce(parlay.address_of(nullif($6, '')), $1)))
		`+selectEntry+` from parlay.entries e where address = (select id from a)
			and number > (select case when $3::timestamptz is null then 0 else parlay.last_entry_before(id, entries, $3) end from a)
			and number <= (select least($2, case when $4::timestamptz is not null then parlay.last_entry_before(id, entries, $4) end) from a)
		order by number desc limit $5`,
		escape(q.Address), clampBigint(q.Through), pgtype.Timestamptz{Time: q.From, Valid: !q.From.IsZero()}, end, q.Limit, escape(q.ID))
	slices.Reverse(entries)
	return entries, err
}

func (t *tx) Entry(address types.Address, number uint64) (ledger.Entry, bool) {
	known := t.account(address)
	if !known.found || number == 0 || number > known.Entries {
		return ledger.Entry{}, false
	}
	if back := known.Entries - number; back < uint64(len(known.recorded)) {
		return known.recorded[len(known.recorded)-1-int(back)], true
	}
	found := read(t, readEntry, selectEntry+` from parlay.entries e where address = $1 and number = $2`, escape(known.ID()), int64(number))
	if len(found) == 0 {
		return ledger.Entry{}, false
	}
	return found[0], true
}

// spanEnd returns the end of a span as an upper bound.
func spanEnd(span store.Span) pgtype.Timestamptz {
	if span.To.IsZero() {
		return pgtype.Timestamptz{InfinityModifier: pgtype.Infinity, Valid: true}
	}
	return toTimestamp(span.To)
}

// Entries implements [store.Store]. The order is that of time. It is one statement, which
// lasts as long as its reader needs, on a connection of its own.
func (s *Store) Entries(ctx context.Context, span store.Span, visit func(*store.AccountEntry) error) error {
	c, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return unavailable(err)
	}
	defer closeConn(c)
	if _, err := c.Exec(ctx, `set statement_timeout = 0; set tcp_user_timeout = 0`); err != nil {
		return unavailable(err)
	}
	return eachEntry(ctx, c, span, visit)
}

func eachEntry(ctx context.Context, c querier, span store.Span, visit func(*store.AccountEntry) error) error {
	// Closing the rows early would read all the rest of them, unless the context has ended.
	ctx, cancel := context.WithCancel(ctx)
	rows, _ := c.Query(ctx, selectEntry+`, a.address, a.currency from parlay.entries e, lateral (
			select address, currency from parlay.accounts where address = e.address and id is null
			union all
			select address, currency from parlay.accounts where id = e.address
			limit 1
		) a
		where e.time >= $1 and e.time < $2 order by e.time, e.address, e.number`, span.From, spanEnd(span)) // the rows report the error too
	defer rows.Close()
	defer cancel()
	for rows.Next() {
		var (
			e   store.AccountEntry
			err error
		)
		e.Entry, err = scanEntry(rows, (*string)(&e.Address), &e.Currency)
		if err != nil {
			return err
		}
		e.Address = types.Address(unescape(string(e.Address)))
		if err := visit(&e); err != nil {
			return err
		}
	}
	if err := rows.Err(); err != nil {
		return unavailable(err)
	}
	return nil
}
