package main

import (
	"cmp"
	"context"
	"crypto/rand"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/types"
)

// changeFlags are those of a command that moves money once for each reference.
type changeFlags struct {
	Reference string `placeholder:"REF" help:"Your own name for the change, such as an order number. It is then made only once, however often you ask."`
	reasonFlag
	callFlags
}

// change makes a change under a reference, and prints its receipt. If none was given it makes
// one up, so that a change with an unknown outcome can always be repeated safely.
func (f *changeFlags) change(t *terminal, brief bool, apply func(context.Context, *app.Client, ...app.Option) (app.Receipt, error)) error {
	reference := cmp.Or(f.Reference, staff.RetryPrefix+rand.Text()[:16])
	t.repeatWith = "run the same command again"
	if f.Reference == "" {
		t.repeatWith += " with --reference " + reference
	}
	return f.printChange(t, brief, func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		return apply(ctx, client, app.Reference(reference), app.Text(f.Reason))
	})
}

// updateFlags are those of credit and debit.
type updateFlags struct {
	Address  string       `arg:"" help:"The account."`
	Amount   types.Amount `arg:"" help:"Such as 12.50, with up to four decimals."`
	Currency string       `arg:"" help:"The account's currency, such as EUR."`
	Days     int32        `placeholder:"N" help:"Let the balance expire in this many days."`
	typeFlag
	changeFlags
}

type updater func(*app.Client, context.Context, string, decimal.Decimal, string, ...app.Option) (app.Money, error)

func (f *updateFlags) update(t *terminal, apply updater, more ...app.Option) error {
	return f.change(t, f.Reference == "", func(ctx context.Context, client *app.Client, options ...app.Option) (app.Receipt, error) {
		var receipt app.Receipt
		options = append(append(options, more...), app.BalanceType(f.Type), app.ExpireAfter(f.Days), app.ReceiptTo(&receipt))
		_, err := apply(client, ctx, f.Address, f.Amount.Decimal(), f.Currency, options...)
		return receipt, err
	})
}

type creditCommand struct {
	updateFlags
	KeepExpiry bool `help:"Leave the balance's expiry date as it is."`
}

func (*creditCommand) Help() string {
	return example("parlay credit +447700900001 10.00 EUR --days 90")
}

func (c *creditCommand) Run(t *terminal) error {
	switch {
	case !c.KeepExpiry:
		return c.update(t, (*app.Client).Credit)
	case c.Days != 0:
		return misuse("give --keep-expiry or --days, not both")
	}
	return c.update(t, (*app.Client).Credit, app.KeepExpiry())
}

type debitCommand struct{ updateFlags }

func (*debitCommand) Help() string {
	return example(`parlay debit +447700900001 0.10 EUR --reference order-1001 --reason "one SMS"`)
}

func (c *debitCommand) Run(t *terminal) error { return c.update(t, (*app.Client).Debit) }

type refundCommand struct {
	Address     string        `arg:"" help:"The account."`
	Transaction int32         `arg:"" help:"The ID of the debit or the capture, as the history has it."`
	Amount      *types.Amount `arg:"" optional:"" help:"How much to give back (default: all that has not been refunded)."`
	changeFlags
}

func (*refundCommand) Help() string {
	return "The money goes to the balance that was charged.\n\n" + example(`parlay refund +447700900001 2 0.05 --reason "dropped call"`)
}

func (c *refundCommand) Run(t *terminal) error {
	return c.change(t, false, func(ctx context.Context, client *app.Client, options ...app.Option) (app.Receipt, error) {
		if c.Amount != nil {
			balance, err := client.Balance(ctx, c.Address)
			if err != nil {
				return app.Receipt{}, err
			}
			options = append(options, app.Amount(c.Amount.Decimal(), balance.Currency))
		}
		return client.Refund(ctx, c.Address, c.Transaction, options...)
	})
}

type transferCommand struct {
	From     string       `arg:"" help:"The account that pays."`
	To       string       `arg:"" help:"The account that receives. With --to-type it can be the same one."`
	Amount   types.Amount `arg:"" help:"Such as 12.50, with up to four decimals."`
	Currency string       `arg:"" help:"The currency of both accounts, such as EUR."`
	Type     string       `placeholder:"T" help:"The balance that pays (default: main)."`
	ToType   string       `placeholder:"T" help:"The balance that receives (default: the same type as pays)."`
	changeFlags
}

func (*transferCommand) Help() string {
	return example("parlay transfer +447700900001 +447700900002 5.00 EUR", "parlay transfer +447700900001 +447700900001 5.00 EUR --to-type SMS")
}

func (c *transferCommand) Run(t *terminal) error {
	return c.change(t, false, func(ctx context.Context, client *app.Client, options ...app.Option) (app.Receipt, error) {
		options = append(options, app.BalanceType(c.Type))
		if c.ToType != "" {
			options = append(options, app.ToBalanceType(c.ToType))
		}
		return client.Transfer(ctx, c.From, c.To, c.Amount.Decimal(), c.Currency, options...)
	})
}
