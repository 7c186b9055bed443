package importer

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/internal/admin"
	"github.com/osa-am/parlay/internal/am"
)

const batchSize = 1000

// A Server creates what it does not have yet, or with dryRun only says what it
// would do. It returns an outcome for each item, in order.
type Server[T Item] func(ctx context.Context, batch []T, dryRun bool) ([]am.Imported, error)

// A Summary counts the outcomes of a file.
type Summary struct {
	New      int `json:"new"`
	Existing int `json:"existing"`
	// Differing are those of Existing that are not as the file has them.
	Differing      int   `json:"differing"`
	DifferingLines []int `json:"differing_lines"` // some of them
	// Spent counts vouchers that were left out because the file marks them as used.
	Spent int `json:"spent"`
	// Expired counts the new balances and vouchers whose date has passed.
	Expired int `json:"expired"`
	// Totals is the new money by currency, for comparison with the old system's.
	Totals map[string]Total `json:"totals"`
}

// A Total is written as an amount is, but may be larger than any.
type Total struct{ sum decimal.Decimal }

func (t Total) String() string {
	_, fraction, _ := strings.Cut(t.sum.String(), ".")
	return t.sum.StringFixed(int32(max(2, len(fraction))))
}

// MarshalText implements [encoding.TextMarshaler].
func (t Total) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// Run checks the whole file, by itself and with the server, and only then applies it.
// Faulty rows are returned as [*Problems].
func (f *File[T]) Run(ctx context.Context, server Server[T], dryRun bool) (Summary, error) {
	summary, err := f.pass(ctx, server, "Checking", true)
	if err != nil || dryRun || summary.New == 0 {
		return summary, err
	}
	if summary, err = f.pass(ctx, server, "Importing", false); err != nil {
		// Not wrapped: Problems promise that nothing was applied.
		return summary, fmt.Errorf("stopped after %d were added; run the same command again to finish: %s", summary.New, err.Error())
	}
	return summary, nil
}

type batch[T Item] struct {
	items []T
	lines []int
	rows  int // of the file, up to and including this batch
}

// pass parses the next batch while the server works on the last.
func (f *File[T]) pass(ctx context.Context, server Server[T], stage string, dryRun bool) (Summary, error) {
	summary := Summary{DifferingLines: []int{}, Totals: map[string]Total{}}
	var refusals Problems
	var spent int
	batches := make(chan batch[T], 1)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		defer close(batches)
		spent, err = f.fill(ctx, batches)
		return err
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
			f.tally(&b, outcomes, &summary, &refusals)
			f.Progress(stage, float64(b.rows)/float64(f.rows))
		}
		return nil
	})
	if err := group.Wait(); err != nil {
		return summary, err
	}
	summary.Spent = spent
	if f.problems.merge(refusals); f.problems.Count > 0 {
		return summary, &f.problems
	}
	return summary, nil
}

// fill sends the sound items of the file, and counts those left out on purpose.
func (f *File[T]) fill(ctx context.Context, batches chan<- batch[T]) (spent int, err error) {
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
			return spent, err
		}
		before := f.problems.Count
		item, wanted := f.build(f.reader, rows)
		b.rows += len(rows)
		if !wanted {
			spent++
		} else if f.problems.Count == before {
			b.items, b.lines = append(b.items, item), append(b.lines, rows[0].Line)
		}
		if len(b.items) == batchSize {
			if err := send(); err != nil {
				return spent, err
			}
		}
	}
	if len(b.items) == 0 {
		return spent, nil
	}
	return spent, send()
}

func (f *File[T]) tally(b *batch[T], outcomes []am.Imported, s *Summary, refusals *Problems) {
	now := time.Now()
	for i, outcome := range outcomes {
		switch {
		case outcome.Refusal != "":
			refusals.add(Problem{Line: b.lines[i], Cause: outcome.Refusal})
		case outcome.Exists:
			s.Existing++
			if outcome.Differs {
				if s.Differing++; s.Differing <= 5 {
					s.DifferingLines = append(s.DifferingLines, b.lines[i])
				}
			}
		default:
			s.New++
			code, balances := f.sums(&b.items[i])
			s.addMoney(code, balances, now)
		}
	}
}

func (s *Summary) addMoney(code string, balances []admin.Balance, now time.Time) {
	for _, b := range balances {
		s.Totals[code] = Total{s.Totals[code].sum.Add(b.Amount.Decimal())}
		if !b.Expires.IsZero() && !b.Expires.After(now) {
			s.Expired++
		}
	}
}
