package importer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/am/operator"
)

const batchSize = 1000

// A Server creates what it does not have yet, or with dryRun only says what it
// would do. It returns an outcome for each item, in order.
type Server[T Item] func(ctx context.Context, batch []T, dryRun bool) ([]operator.Imported, error)

// Run checks the whole file, by itself and with the server, and only then applies it.
// Faulty rows are returned as [*Problems].
func (f *File[T]) Run(ctx context.Context, server Server[T], dryRun bool) (Summary, error) {
	summary, err := f.check(ctx, server)
	if err != nil || dryRun || summary.New == 0 {
		return summary, err
	}
	summary, err = f.pass(ctx, server, "Importing", false)
	if err != nil {
		// Not wrapped: Problems promise that nothing was applied.
		return summary, fmt.Errorf("stopped after %d were added; run the same command again to finish: %s", summary.New, err.Error())
	}
	return summary, nil
}

func (f *File[T]) check(ctx context.Context, server Server[T]) (Summary, error) {
	summary, err := f.pass(ctx, server, "Checking", true)
	if err != nil {
		return summary, err
	}
	if err := f.audit(); err != nil {
		return summary, err
	}
	summary.LeftOut.Skipped = f.skippedMoney
	switch {
	case f.problems.Count > 0:
		return summary, &f.problems
	case f.Approve != nil:
		return summary, f.Approve(&summary)
	}
	return summary, nil
}

type batch[T Item] struct {
	items  []T
	shares [][]share // of each item
	rows   int       // of the file, up to and including this batch
}

// pass parses the next batch while the server works on the last.
func (f *File[T]) pass(ctx context.Context, server Server[T], stage string, dryRun bool) (Summary, error) {
	summary := Summary{DifferingLines: []int{}, Totals: Totals{}, Omitted: f.omitted}
	summary.LeftOut.Skipped = f.skippedMoney
	now := time.Now()
	var refusals Problems
	batches := make(chan batch[T], 1)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(batches)
		return f.fill(ctx, batches)
	})
	group.Go(func() error {
		for b := range batches {
			outcomes, err := server(ctx, b.items, dryRun)
			if err != nil {
				return err
			}
			if len(outcomes) != len(b.items) {
				return errors.New("the server's answer does not match what it was sent")
			}
			for i, outcome := range outcomes {
				if outcome.Refusal != "" {
					refusals.add(Problem{Line: b.shares[i][0].line, Cause: outcome.Refusal})
				} else {
					summary.tally(b.shares[i], outcome, now)
				}
			}
			f.Progress(stage, float64(b.rows)/float64(f.rows))
		}
		return nil
	})
	if err := group.Wait(); err != nil {
		return summary, err
	}
	f.problems.merge(refusals)
	if f.problems.Count > 0 {
		return summary, &f.problems
	}
	return summary, nil
}

// fill builds the items of the file, and sends those without a problem in batches.
func (f *File[T]) fill(ctx context.Context, batches chan<- batch[T]) error {
	var b batch[T]
	send := func() error {
		select {
		case batches <- b:
			b = batch[T]{rows: b.rows}
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	for rows, err := range f.spool.groups() {
		if err != nil {
			return err
		}
		if rows[0].Key == "" {
			continue
		}
		before := f.problems.Count
		item := f.build(f.reader, rows)
		b.rows += len(rows)
		if f.problems.Count == before {
			b.items, b.shares = append(b.items, item), append(b.shares, f.shares(&item, rows))
		}
		if len(b.items) == batchSize {
			if err := send(); err != nil {
				return err
			}
		}
	}
	if len(b.items) == 0 {
		return nil
	}
	return send()
}

func (f *File[T]) shares(item *T, rows []record) []share {
	code, balances := f.sums(item)
	if balances == nil {
		code, value := f.worth(&rows[0])
		return []share{{line: rows[0].Line, currency: code, amount: value, spent: true}}
	}
	shares := make([]share, len(balances))
	for i, b := range balances {
		shares[i] = share{line: rows[i].Line, currency: code, amount: b.Amount, expires: b.Expires}
	}
	return shares
}
