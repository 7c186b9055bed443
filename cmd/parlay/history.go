package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

type historyCommand struct {
	Address string `arg:"" help:"The account."`
	From    string `placeholder:"TIME" help:"The first day or time to list, like 2027-03-04 or \"2027-03-04 10:30\", in UTC."`
	To      string `placeholder:"TIME" help:"The last one."`
	requestFlags
}

func (*historyCommand) Help() string {
	return example("parlay history +447700900001 --from 2027-03-01")
}

// bound reads one end of an interval. A day means its first moment, or with last its last.
func bound(flag, text string, last bool) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, text)
	switch {
	case text == "":
		return time.Time{}, nil
	case err == nil && last:
		return day.AddDate(0, 0, 1).Add(-time.Millisecond), nil
	case err == nil:
		return day, nil
	}
	t, err := types.ParseTime(text, nil)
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
}

func (c *historyCommand) Run(t *terminal) error {
	from, fromErr := bound("--from", c.From, false)
	to, toErr := bound("--to", c.To, true)
	if err := errors.Join(fromErr, toErr); err != nil {
		return err
	}
	return c.request(t, func(ctx context.Context, client *app.Client) error {
		entries, err := client.History(ctx, c.Address, from, to, app.BalanceType(c.Type))
		if errors.Is(err, types.ErrTooMany) {
			return fmt.Errorf("%w with --from and --to", err)
		}
		if err != nil {
			return err
		}
		lines := make([]historyLine, len(entries))
		for i, e := range entries {
			lines[i] = historyLine{e.TransactionID, e.Time, e.Kind, e.BalanceType, e.Balance.Currency, exact(e.Change), exact(e.Balance), e.Application, e.Reference, e.Text, e.Actor}
		}
		if c.JSON {
			return printJSON(t.out, lines)
		}
		out := newTable(t.out, "ID", "TIME", "KIND", "TYPE", "AMOUNT", "BALANCE", "BY", "NOTE")
		for _, l := range lines {
			out.row(fmt.Sprint(l.Transaction), types.FormatTime(l.Time), string(l.Kind), l.Type, signed(l.Amount),
				l.Currency+" "+l.Balance.String(), cmp.Or(l.Actor, l.Application), strings.TrimSpace(l.Reference+" "+l.Text))
		}
		return out.Flush()
	})
}
