package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/importer"
	"github.com/osa-am/parlay/internal/transport/admin"
)

type accountTopUpCommand struct {
	importFlags
	Batch      string `required:"" placeholder:"NAME" help:"Names this payment, such as bonus-2027-03. A batch pays each row once."`
	Reason     string `placeholder:"TEXT" help:"For the history (default: the batch's name)."`
	KeepExpiry bool   `help:"Leave the expiry dates alone."`
}

func (*accountTopUpCommand) Help() string {
	return "The file needs the columns address and amount, and may have currency, balance_type and status. All of it is checked first, " +
		"and no account is opened. With the same batch it is safe to run again, also after an interruption or with the rows in another order.\n\n" +
		example("parlay account top-up bonus.xlsx --batch bonus-2027-03 --dry-run")
}

func (c *accountTopUpCommand) Run(t *terminal) error {
	client, err := c.client()
	if err != nil {
		return err
	}
	path := "/top-ups/" + url.PathEscape(c.Batch)
	before, err := admin.Get[operator.Batch](t.ctx, client, path)
	if err != nil {
		return fmt.Errorf("nothing was paid: %w", err)
	}
	read := func(source io.ReaderAt, size int64, options importer.Options) (*importer.File[importer.TopUp], error) {
		file, err := importer.ReadTopUps(source, size, options)
		if err == nil {
			file.Approve = func(checked *importer.Summary) error { return c.checkComplete(before.Paid - checked.Existing) }
		}
		return file, err
	}
	send := func(ctx context.Context, items []importer.TopUp, dryRun bool) ([]operator.Imported, error) {
		body := admin.TopUps{Items: items, Reason: c.Reason, KeepExpiry: c.KeepExpiry, DryRun: dryRun}
		return admin.Send[[]operator.Imported](ctx, client, http.MethodPost, path, body)
	}
	summary, err := applyFile(t, &c.importFlags, dateAndPINFlags{}, client, "paid", read, send)
	if err != nil {
		return err
	}
	return c.report(t, &summary)
}

// checkComplete refuses a file that lacks rows which the batch has paid. A row whose
// address or balance type was corrected looks new, and only this gives it away.
func (c *accountTopUpCommand) checkComplete(missing int) error {
	if missing <= 0 {
		return nil
	}
	return fmt.Errorf("nothing was paid: the batch %q has paid %s that this file does not have, so a row that was changed "+
		"could be paid twice. Put the paid rows back as they were, and take back a wrong one with parlay debit. "+
		"Only if none of these rows has been paid, give them a new --batch", c.Batch, counted(missing, "row"))
}

func (c *accountTopUpCommand) report(t *terminal, s *importer.Summary) error {
	if c.JSON {
		return printJSON(t.out, s)
	}
	text := c.headline("Paid", "pay", "top-up", s)
	if s.Existing > 0 {
		text += fmt.Sprintf("Paid by this batch before, and not again: %d. %s\n", s.Existing, worth(s.LeftOut.Existing))
	}
	if s.Spent > 0 {
		text += fmt.Sprintf("Left out, as their amount is 0 or their status rules them out: %d. %s\n", s.Spent, worth(s.LeftOut.Spent))
	}
	_, err := io.WriteString(t.out, text+skippedMoney(s))
	return err
}
