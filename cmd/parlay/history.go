package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/types"
)

type historyCommand struct {
	Address  string `arg:"" help:"The account."`
	From     string `placeholder:"TIME" help:"The first day or time to list, like 2027-03-04 or \"2027-03-04 10:30\"."`
	To       string `placeholder:"TIME" help:"The last one."`
	TimeZone string `default:"UTC" placeholder:"ZONE" help:"The zone of those and of the times listed, like Europe/London or Local (default: UTC)."`
	requestFlags
}

func (*historyCommand) Help() string {
	return example("parlay history +447700900001 --from 2027-03-01 --time-zone Europe/London")
}

// bound reads one end of an interval. A day means its first moment, or with last its last.
func bound(flag, text string, last bool, zone *time.Location) (time.Time, error) {
	day, err := calendar.Parse(text)
	switch {
	case text == "":
		return time.Time{}, nil
	case err == nil && last:
		return day.End(zone).Add(-time.Millisecond), nil
	case err == nil:
		return day.Start(zone), nil
	}
	t, err := types.ParseTime(text, zone)
	if err != nil {
		return t, usageError{fmt.Errorf("%s: %w", flag, err)}
	}
	return t, nil
}

func (c *historyCommand) Run(t *terminal) error {
	zone, err := time.LoadLocation(c.TimeZone)
	if err != nil {
		return misuse(fmt.Sprintf("--time-zone: %q is not a zone such as Europe/London", c.TimeZone))
	}
	from, fromErr := bound("--from", c.From, false, zone)
	to, toErr := bound("--to", c.To, true, zone)
	if err := errors.Join(fromErr, toErr); err != nil {
		return err
	}
	reader := &historyReader{historyCommand: c, answers: make(chan historyAnswer, 1)}
	c.handler = reader
	return c.request(t, func(_ context.Context, client *app.Client) error {
		reader.client = client
		array := jsonArray[historyLine]{out: t.out}
		out := newTable(t.out, historyHeader()...)
		err := reader.eachPage(t.ctx, from, to, func(entries []types.TpTransactionHistory) error {
			lines, err := parseHistory(entries, zone)
			if err != nil {
				return err
			}
			if c.JSON {
				return array.add(lines)
			}
			for _, l := range lines {
				out.row(l.cells()...)
			}
			return out.Flush()
		})
		switch {
		case err != nil:
			return err
		case c.JSON:
			return array.end()
		}
		return out.Flush()
	})
}

// A historyReader makes the standard's call itself, because [app.Client.History] leaves out
// the details that only the command line is told. It has one call in progress at a time.
type historyReader struct {
	app.NopHandler
	*historyCommand
	client  *app.Client
	answers chan historyAnswer
}

type historyAnswer struct {
	entries []types.TpTransactionHistory
	err     error
}

func (r *historyReader) RetrieveTransactionHistoryRes(_ context.Context, _ int32, entries []types.TpTransactionHistory) error {
	r.answers <- historyAnswer{entries: entries}
	return nil
}

func (r *historyReader) RetrieveTransactionHistoryErr(ctx context.Context, _ int32, _ types.TpTransactionHistoryStatus) error {
	r.answers <- historyAnswer{err: app.DeliveryOf(ctx).Err}
	return nil
}

// eachPage visits the entries between two times, oldest first. The standard's call has no
// cursor, so it halves an interval that has more entries than the server sends at once.
func (r *historyReader) eachPage(ctx context.Context, from, to time.Time, visit func([]types.TpTransactionHistory) error) error {
	// An end that is not given is that of the agreement.
	allowed := slices.Concat(r.client.Property("P_HISTORY_ALLOWED"), []string{"", ""})
	interval := types.TpTimeInterval{StartTime: cmp.Or(types.FormatTime(from), allowed[0]), StopTime: cmp.Or(types.FormatTime(to), allowed[1])}
	entries, err := r.read(ctx, interval)
	if len(entries) > 0 {
		return visit(entries)
	}
	if !errors.Is(err, types.ErrTooMany) {
		return err
	}
	first, firstErr := types.ParseTime(interval.StartTime, nil)
	last, lastErr := types.ParseTime(interval.StopTime, nil)
	if firstErr != nil || lastErr != nil || !first.Before(last) {
		return fmt.Errorf(`too many entries have the time %s; "parlay transaction export --account" lists them`, types.FormatTime(first))
	}
	middle := (first.UnixMilli() + last.UnixMilli()) >> 1
	if err := r.eachPage(ctx, from, time.UnixMilli(middle), visit); err != nil {
		return err
	}
	return r.eachPage(ctx, time.UnixMilli(middle+1), to, visit)
}

// read asks for one interval, and waits if the agreement's rate has been used up.
func (r *historyReader) read(ctx context.Context, interval types.TpTimeInterval) ([]types.TpTransactionHistory, error) {
	ctx, cancel := r.withTimeout(ctx)
	defer cancel()
	user := types.NewTpAddress(r.Address)
	user.SubAddressString = r.Type
	for {
		_, err := r.client.RetrieveTransactionHistoryReq(ctx, user, interval)
		if err == nil {
			break
		}
		if !errors.Is(err, types.ErrRateLimited) {
			return nil, err
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-ctx.Done():
			return nil, err
		}
	}
	select {
	case answer := <-r.answers:
		return answer.entries, answer.err
	case <-r.client.Done():
		return nil, r.client.Err()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}
