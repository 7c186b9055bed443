package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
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

type historyLine struct {
	Transaction int32        `json:"transaction"`
	Time        time.Time    `json:"time"`
	Kind        types.Kind   `json:"kind"`
	Type        string       `json:"type"`
	Currency    string       `json:"currency"`
	Amount      types.Amount `json:"amount"`
	Balance     types.Amount `json:"balance"`
	Application string       `json:"application"`
	Reference   string       `json:"reference"`
	Text        string       `json:"text"`
	Actor       string       `json:"actor,omitempty"`
	// Related is as in [types.Details], and Expires is set if the entry moved the expiry date.
	Related int32     `json:"related,omitempty"`
	Expires time.Time `json:"expires,omitzero"`
}

func historyLineOf(e *app.Entry, zone *time.Location) historyLine {
	return historyLine{
		Transaction: e.TransactionID, Time: e.Time.In(zone), Kind: e.Kind, Type: e.BalanceType,
		Currency: e.Balance.Currency, Amount: exact(e.Change), Balance: exact(e.Balance),
		Application: e.Application, Reference: e.Reference, Text: e.Text, Actor: e.Actor, Related: e.Related, Expires: e.NewExpiry,
	}
}

func historyHeader() []string {
	return []string{"ID", "TIME", "KIND", "TYPE", "AMOUNT", "BALANCE", "BY", "NOTE"}
}

func (l historyLine) cells() []string {
	note := strings.TrimSpace(l.Reference + " " + l.Text)
	switch {
	case l.Related == 0:
	case l.Kind == types.KindRefund:
		note += fmt.Sprintf(" (of %d)", l.Related)
	case l.Kind == types.KindDebit, l.Kind == types.KindCapture && l.Related > l.Transaction:
		note += fmt.Sprintf(" (refunded by %d)", l.Related)
	}
	if !l.Expires.IsZero() {
		note += " (" + newExpiryNote(l.Expires) + ")"
	}
	return []string{
		fmt.Sprint(l.Transaction), l.Time.Format("2006-01-02 15:04:05.000Z07:00"), string(l.Kind), l.Type, signed(l.Amount),
		l.Currency + " " + l.Balance.String(), cmp.Or(l.Actor, l.Application), strings.TrimSpace(note),
	}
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
	return c.request(t, func(_ context.Context, client *app.Client) error {
		array := jsonArray[historyLine]{out: t.out}
		out := newTable(t.out, historyHeader()...)
		err := c.eachPage(t.ctx, client, from, to, func(entries []app.Entry) error {
			lines := make([]historyLine, len(entries))
			for i, e := range entries {
				lines[i] = historyLineOf(&e, zone)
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

// eachPage visits the entries between two times, oldest first. The standard's call has no
// cursor, so it halves an interval that has more entries than the server sends at once.
func (c *historyCommand) eachPage(ctx context.Context, client *app.Client, from, to time.Time, visit func([]app.Entry) error) error {
	entries, err := c.read(ctx, client, from, to)
	if len(entries) > 0 {
		return visit(entries)
	}
	if !errors.Is(err, types.ErrTooMany) {
		return err
	}
	// An end that is not given is that of the agreement.
	allowed := slices.Concat(client.Property("P_HISTORY_ALLOWED"), []string{"", ""})
	first, firstErr := types.ParseTime(cmp.Or(types.FormatTime(from), allowed[0]), nil)
	last, lastErr := types.ParseTime(cmp.Or(types.FormatTime(to), allowed[1]), nil)
	if firstErr != nil || lastErr != nil || !first.Before(last) {
		return fmt.Errorf(`too many entries have the time %s; "parlay transaction export --account" lists them`, types.FormatTime(first))
	}
	middle := (first.UnixMilli() + last.UnixMilli()) >> 1
	if err := c.eachPage(ctx, client, from, time.UnixMilli(middle), visit); err != nil {
		return err
	}
	return c.eachPage(ctx, client, time.UnixMilli(middle+1), to, visit)
}

// read asks for one interval, and waits if the agreement's rate has been used up.
func (c *historyCommand) read(ctx context.Context, client *app.Client, from, to time.Time) ([]app.Entry, error) {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	for {
		entries, err := client.History(ctx, c.Address, from, to, app.BalanceType(c.Type))
		if !errors.Is(err, types.ErrRateLimited) {
			return entries, err
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-ctx.Done():
			return nil, err
		}
	}
}
