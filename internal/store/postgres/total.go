package postgres

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/store"
)

// foldEvery is how often a node folds new totals into the kept ones.
const foldEvery = 5 * time.Second

// total returns what the batch adds to a total.
func (u *unsent) total(key store.TotalKey) *store.Total {
	if u.totals == nil {
		u.totals = make(store.Totals)
	}
	return u.totals.At(key)
}

func queueTotals(b *pgx.Batch, totals store.Totals) {
	if len(totals) == 0 {
		return
	}
	var (
		starts                  []time.Time
		currencies, kinds, sums []string
		entries                 []int64
	)
	for key, total := range totals {
		starts, currencies, kinds = append(starts, key.Start), append(currencies, key.Currency), append(kinds, string(key.Kind))
		entries, sums = append(entries, total.Entries), append(sums, total.Sum().String())
	}
	b.Queue(`insert into parlay.new_totals (start, currency, kind, entries, amount)
		select unnest($1::timestamptz[]), unnest($2::text[]), unnest($3::text[]), unnest($4::bigint[]), unnest($5::text[])::numeric`,
		starts, currencies, kinds, entries, sums)
}

func (s *Store) foldPeriodically() {
	for pause(s.ctx, foldEvery) {
		if err := s.fold(s.ctx); err != nil && s.ctx.Err() == nil {
			s.options.Log.Warn("new totals could not be folded; reports stay right", "error", err)
		}
	}
}

// fold moves the new totals into the kept ones, unless another node is at it.
func (s *Store) fold(ctx context.Context) error {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	_, err := s.reads.Exec(ctx, `with gone as (
			delete from parlay.new_totals where id = any(array(
				select id from parlay.new_totals where (select pg_try_advisory_xact_lock(`+foldLock+`)) order by id limit 200000))
			returning *)
		insert into parlay.totals as kept select start, currency, kind, sum(entries), sum(amount) from gone group by 1, 2, 3
		on conflict (start, currency, kind) do update set entries = kept.entries + excluded.entries, amount = kept.amount + excluded.amount`)
	return err
}

// Totals implements [store.Store].
func (s *Store) Totals(ctx context.Context, span store.Span) (store.Totals, error) {
	totals := make(store.Totals)
	add := func(row pgx.CollectableRow) (struct{}, error) {
		var (
			key     store.TotalKey
			entries int64
			sum     decimal.Decimal
		)
		err := row.Scan(&key.Start, &key.Currency, (*string)(&key.Kind), &entries, &sum)
		key.Start = key.Start.UTC()
		totals.At(key).Add(entries, sum)
		return struct{}{}, err
	}
	_, err := query(ctx, s, add, `select case when start < $1 then '0001-01-01 00:00Z' else start end, currency, kind, sum(entries)::bigint, sum(amount)::text
		from (select * from parlay.totals union all select start, currency, kind, entries, amount from parlay.new_totals) both_tables
		where start < $2 group by 1, 2, 3`, span.From, spanEnd(span))
	return totals, err
}
