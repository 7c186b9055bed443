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

type typeFlag struct {
	Type string `placeholder:"T" help:"A balance type other than main."`
}

// requestFlags are those of a command that asks about one balance type.
type requestFlags struct {
	typeFlag
	callFlags
}

// callFlags are those of a command that asks and waits for the answer.
type callFlags struct {
	Timeout time.Duration `default:"30s" help:"How long to wait for a server that has gone away."`
	jsonFlag
	sessionFlags
}

func (f *callFlags) request(t *terminal, run func(context.Context, *app.Client) error) error {
	if f.Timeout <= 0 {
		return misuse("--timeout must be above 0")
	}
	ctx, cancel := f.withTimeout(t.ctx)
	defer cancel()
	return f.withSession(ctx, t, func(client *app.Client) error { return run(ctx, client) })
}

func (f *callFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, f.Timeout, fmt.Errorf("no answer within %s", f.Timeout))
}

type balanceLine struct {
	Address  types.Address `json:"address"`
	Type     string        `json:"type"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
}

// exact converts an amount from the server. That cannot fail, because it was an Amount there.
func exact(m app.Money) types.Amount {
	amount, _ := types.AmountOf(m.Amount)
	return amount
}

// line leaves a number that may be national as it was typed: only the server knows its country.
func (f *requestFlags) line(typed string, m app.Money) balanceLine {
	const longestNational = 11 // digits, as in China and Brazil
	address, err := types.ParseAddress(typed, "")
	isBare := address.Plan() == types.P_ADDRESS_PLAN_E164 && !strings.Contains(typed, "+") && !strings.HasPrefix(typed, "00")
	if err != nil || isBare && len(address.Short()) <= len("+")+longestNational {
		address = types.Address(typed)
	}
	return balanceLine{address, cmp.Or(f.Type, types.MainBalance), m.Currency, exact(m)}
}

func printBalances(t *terminal, lines ...balanceLine) error {
	out := newTable(t.out)
	for _, l := range lines {
		out.row(l.Address.Short(), l.Currency+" "+l.Amount.String())
	}
	return out.Flush()
}

type balanceCommand struct {
	Addresses []string `arg:"" name:"address" help:"Accounts, such as +447700900001 or sip:ann@example.com."`
	requestFlags
}

func (*balanceCommand) Help() string { return example("parlay balance +447700900001 +447700900002") }

func (c *balanceCommand) Run(t *terminal) error {
	return c.request(t, func(ctx context.Context, client *app.Client) error {
		var problems []error
		lines := []balanceLine{}
		for _, address := range c.Addresses {
			if balance, err := client.Balance(ctx, address, app.BalanceType(c.Type)); err != nil {
				problems = append(problems, err)
				if ctx.Err() != nil {
					break
				}
			} else {
				lines = append(lines, c.line(address, balance))
			}
		}
		if c.JSON {
			return errors.Join(append(problems, printJSON(t.out, lines))...)
		}
		return errors.Join(append(problems, printBalances(t, lines...))...)
	})
}
