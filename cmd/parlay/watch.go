package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

type watchCommand struct {
	Addresses []string `arg:"" name:"address" help:"Accounts, or ranges that end in ? or *. Quote those for the shell."`
	jsonFlag
	sessionFlags
}

func (*watchCommand) Help() string {
	return "It misses nothing while the server restarts.\n\n" + example(`parlay watch "+44770090*"`)
}

// eventWord is an event's name without the standard's prefixes, such as LOW.
func eventWord(event types.TpChargingEventName) string {
	return strings.TrimPrefix(strings.TrimPrefix(event.String(), "P_AM_"), "ACCOUNT_")
}

type eventLine struct {
	Time        time.Time                 `json:"time"`
	Event       types.TpChargingEventName `json:"event"`
	Address     types.Address             `json:"address"`
	Type        string                    `json:"type"`
	Currency    string                    `json:"currency"`
	Amount      types.Amount              `json:"amount"`
	Balance     types.Amount              `json:"balance"`
	Transaction int32                     `json:"transaction"`
}

func (c *watchCommand) print(t *terminal, e app.Event) error {
	l := eventLine{e.Time, e.Name, e.User, e.BalanceType, e.Balance.Currency, exact(e.Change), exact(e.Balance), e.TransactionID}
	if c.JSON {
		return printJSON(t.out, l)
	}
	_, err := fmt.Fprintf(t.out, "%s  %s  %-10s  %-5s  %8s  %s\n",
		types.FormatTime(l.Time), printable(l.Address.Short()), eventWord(l.Event), printable(l.Type), signed(l.Amount), e.Balance)
	return err
}

func (c *watchCommand) Run(t *terminal) error {
	return c.withSession(t.ctx, t, func(client *app.Client) error {
		failed := make(chan error, 1)
		report := func(_ context.Context, e app.Event) error {
			err := c.print(t, e)
			if err != nil && len(failed) == 0 {
				failed <- err
			}
			return err
		}
		if _, err := client.Watch(t.ctx, report, c.Addresses...); err != nil {
			return err
		}
		fmt.Fprintf(t.err, "Watching %s. Ctrl-C stops.\n", strings.Join(c.Addresses, " "))
		select {
		case <-t.ctx.Done():
			return nil
		case <-client.Done():
			return client.Err()
		case err := <-failed:
			return err
		}
	})
}
