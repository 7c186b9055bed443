package main

import (
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

// A receiptLine is what a change prints with --json. Its balance is that of the first account.
type receiptLine struct {
	balanceLine
	Transaction int32 `json:"transaction,omitempty"`
	// Expires is set if the change moved the balance's expiry date.
	Expires  time.Time      `json:"expires,omitzero"`
	Repeated bool           `json:"repeated,omitempty"`
	Entries  []receiptEntry `json:"entries,omitempty"`
	Hold     *holdLine      `json:"hold,omitempty"`
}

// printChange runs a change and prints its receipt. A brief one has only the balance, and an
// expiry date that has moved.
func (f *callFlags) printChange(t *terminal, brief bool, apply func(context.Context, *app.Client) (app.Receipt, error)) error {
	return f.request(t, func(ctx context.Context, client *app.Client) error {
		receipt, err := apply(ctx, client)
		if err != nil {
			return err
		}
		t.changed = true
		if brief {
			return f.printBalanceOf(t, &receipt)
		}
		return f.printReceipt(t, &receipt)
	})
}

func balanceOf(r *app.Receipt) receiptLine {
	line := receiptLine{Expires: r.NewExpiry}
	if len(r.Entries) > 0 {
		line.balanceLine = balanceLine{r.Entries[0].User, r.Entries[0].BalanceType, r.Balance.Currency, exact(r.Balance)}
	}
	return line
}

func (f *jsonFlag) printBalanceOf(t *terminal, r *app.Receipt) error {
	line := balanceOf(r)
	text := fmt.Sprintf("%s  %s %s", printable(line.Address.Short()), line.Currency, line.Amount)
	if !line.Expires.IsZero() {
		text += "  " + newExpiryNote(line.Expires)
	}
	return printResult(t, *f, line, text)
}

func newExpiryNote(expires time.Time) string { return "now expires " + types.FormatTime(expires) }

// printReceipt prints a line for each entry, and one for the hold.
func (f *jsonFlag) printReceipt(t *terminal, r *app.Receipt) error {
	line := balanceOf(r)
	line.Transaction, line.Repeated, line.Entries = r.TransactionID, r.Repeated, entriesOf(r)
	if r.Hold != nil {
		line.Hold = new(holdLineOf(r.Hold))
	}
	if f.JSON {
		if len(line.Entries) == 0 {
			return printJSON(t.out, map[string]*holdLine{"hold": line.Hold})
		}
		return printJSON(t.out, line)
	}
	out := newTable(t.out)
	for _, e := range line.Entries {
		cells := []string{e.Address.Short(), e.Currency + " " + e.Balance.String(), fmt.Sprintf("transaction %d: %s %s", e.Transaction, e.Kind, signed(e.Amount))}
		if e.Type != types.MainBalance {
			cells[2] += " " + e.Type
		}
		if !e.Expires.IsZero() {
			cells = append(cells, newExpiryNote(e.Expires))
		}
		out.row(cells...)
	}
	if err := out.Flush(); err != nil {
		return err
	}
	if line.Hold != nil {
		fmt.Fprintln(t.out, printable(line.Hold.sentence()))
	}
	if r.Repeated {
		fmt.Fprintln(t.out, "This had been done already; nothing was changed now.")
	}
	return nil
}

type transactionShowCommand struct {
	Reference string `arg:"" help:"The reference of a change or a hold. Without --app it can be any application's."`
	callFlags
}

func (*transactionShowCommand) Help() string { return example("parlay transaction show order-1001") }

func (c *transactionShowCommand) Run(t *terminal) error {
	return c.request(t, func(ctx context.Context, client *app.Client) error {
		receipt, err := client.LookUp(ctx, c.Reference)
		if err != nil {
			return err
		}
		if c.JSON {
			return c.printReceipt(t, &receipt)
		}
		out := newTable(t.out, append([]string{"ACCOUNT"}, historyHeader()...)...)
		for _, e := range entriesOf(&receipt) {
			out.row(append([]string{e.Address.Short()}, e.cells()...)...)
		}
		if err := out.Flush(); err != nil || receipt.Hold == nil {
			return err
		}
		_, err = fmt.Fprintln(t.out, printable(holdLineOf(receipt.Hold).sentence()))
		return err
	})
}
