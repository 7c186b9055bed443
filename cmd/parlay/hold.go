package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

type holdCommand struct {
	Place   holdPlaceCommand   `cmd:"" help:"Set money aside, so that nothing else can spend it."`
	Extend  holdExtendCommand  `cmd:"" help:"Set an open hold's total amount or its deadline."`
	Capture holdCaptureCommand `cmd:"" help:"Charge for a hold, and free the rest."`
	Release holdReleaseCommand `cmd:"" help:"Free all of a hold."`
	List    holdListCommand    `cmd:"" help:"List an account's open holds."`
}

func (*holdCommand) Help() string {
	return example("parlay hold place +447700900001 5.00 EUR --reference call-17", "parlay hold capture call-17 3.20")
}

// A holdLine is a hold as it is printed. One that has ended has no type, amount or deadline.
type holdLine struct {
	Reference   string        `json:"reference"`
	State       string        `json:"state"`
	Application string        `json:"application"`
	Address     types.Address `json:"address"`
	Type        string        `json:"type,omitempty"`
	Currency    string        `json:"currency"`
	Amount      types.Amount  `json:"amount,omitzero"`
	Deadline    time.Time     `json:"deadline,omitzero"`
}

func holdLineOf(h *app.Hold) holdLine {
	return holdLine{h.Reference, h.State, h.Application, h.User, h.BalanceType, h.Amount.Currency, exact(h.Amount), h.Deadline}
}

func (l holdLine) sentence() string {
	if l.Deadline.IsZero() {
		return fmt.Sprintf("The hold %s is %s.", l.Reference, l.State)
	}
	return fmt.Sprintf("The hold %s sets %s %s aside until %s.", l.Reference, l.Currency, l.Amount, types.FormatTime(l.Deadline))
}

type holdPlaceCommand struct {
	Address   string        `arg:"" help:"The account."`
	Amount    types.Amount  `arg:"" help:"Such as 12.50, with up to four decimals."`
	Currency  string        `arg:"" help:"The account's currency, such as EUR."`
	Reference string        `required:"" placeholder:"REF" help:"The hold's name, such as an order number."`
	For       time.Duration `default:"5m" help:"How long it lasts, up to 720h."`
	reasonFlag
	requestFlags
}

func (*holdPlaceCommand) Help() string {
	return example("parlay hold place +447700900001 5.00 EUR --reference call-17 --for 30m")
}

func (c *holdPlaceCommand) Run(t *terminal) error {
	return c.step(t, func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		return client.PlaceHold(ctx, c.Reference, c.Address, c.Amount.Decimal(), c.Currency, app.HoldFor(c.For), app.BalanceType(c.Type), app.Text(c.Reason))
	})
}

// step runs one step of a hold. Each can be repeated as it is.
func (f *callFlags) step(t *terminal, apply func(context.Context, *app.Client) (app.Receipt, error)) error {
	t.repeatWith = "run the same command again"
	return f.printChange(t, false, apply)
}

// holdFlags are those of a command that names an existing hold.
type holdFlags struct {
	Reference string `arg:"" name:"ref" help:"The hold's reference. Without --app it can be any application's."`
	callFlags
}

// amountOption returns the option for an amount, if there is one, in the hold's currency.
func (f *holdFlags) amountOption(ctx context.Context, client *app.Client, amount *types.Amount) ([]app.Option, error) {
	if amount == nil {
		return nil, nil
	}
	receipt, err := client.LookUp(ctx, f.Reference)
	if errors.Is(err, types.ErrUnknownReference) || err == nil && receipt.Hold == nil {
		return nil, types.ErrUnknownHold.Errorf("there is no hold %q", f.Reference)
	}
	if err != nil {
		return nil, err
	}
	return []app.Option{app.Amount(amount.Decimal(), receipt.Hold.Amount.Currency)}, nil
}

type holdExtendCommand struct {
	holdFlags
	Amount *types.Amount  `arg:"" optional:"" help:"The new total."`
	For    *time.Duration `placeholder:"5m" help:"How long it lasts from now, up to 720h."`
}

func (*holdExtendCommand) Help() string { return example("parlay hold extend call-17 8.00 --for 10m") }

func (c *holdExtendCommand) Run(t *terminal) error {
	if c.Amount == nil && c.For == nil {
		return misuse("give a new amount, --for or both")
	}
	return c.step(t, func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		options, err := c.amountOption(ctx, client, c.Amount)
		if err != nil {
			return app.Receipt{}, err
		}
		if c.For != nil {
			options = append(options, app.HoldFor(*c.For))
		}
		return client.ExtendHold(ctx, c.Reference, options...)
	})
}

type holdCaptureCommand struct {
	holdFlags
	Amount *types.Amount `arg:"" optional:"" help:"How much to charge (default: all that is held)."`
	reasonFlag
}

func (*holdCaptureCommand) Help() string { return example("parlay hold capture call-17 3.20") }

func (c *holdCaptureCommand) Run(t *terminal) error {
	return c.step(t, func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		options, err := c.amountOption(ctx, client, c.Amount)
		if err != nil {
			return app.Receipt{}, err
		}
		return client.CaptureHold(ctx, c.Reference, append(options, app.Text(c.Reason))...)
	})
}

type holdReleaseCommand struct {
	holdFlags
	reasonFlag
}

func (*holdReleaseCommand) Help() string { return example("parlay hold release call-17") }

func (c *holdReleaseCommand) Run(t *terminal) error {
	return c.step(t, func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		return client.ReleaseHold(ctx, c.Reference, app.Text(c.Reason))
	})
}

type holdListCommand struct {
	Address string `arg:"" help:"The account."`
	Type    string `placeholder:"T" help:"Only the holds on this balance (default: all, or with --app those on main)."`
	callFlags
}

func (*holdListCommand) Help() string { return example("parlay hold list +447700900001") }

func (c *holdListCommand) Run(t *terminal) error {
	return c.request(t, func(ctx context.Context, client *app.Client) error {
		holds, _, err := client.Holds(ctx, c.Address, app.BalanceType(c.Type))
		if err != nil {
			return err
		}
		lines := make([]holdLine, len(holds))
		for i := range holds {
			lines[i] = holdLineOf(&holds[i])
		}
		if c.JSON {
			return printJSON(t.out, lines)
		}
		out := newTable(t.out, "REFERENCE", "BY", "TYPE", "AMOUNT", "UNTIL")
		for _, l := range lines {
			out.row(l.Reference, l.Application, l.Type, l.Currency+" "+l.Amount.String(), types.FormatTime(l.Deadline))
		}
		return out.Flush()
	})
}
