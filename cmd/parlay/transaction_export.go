package main

import (
	"fmt"
	"io"
	"net/http"
	"strings"
)

type transactionCommand struct {
	Show   transactionShowCommand   `cmd:"" help:"Show what was done under a reference."`
	Export transactionExportCommand `cmd:"" help:"Write transactions to standard output as CSV."`
}

func (*transactionCommand) Help() string { return example("parlay transaction export > all.csv") }

type transactionExportCommand struct {
	dayFlags
	Account string   `placeholder:"ADDRESS" help:"Only this account, and the closed ones that last had its address."`
	Kind    []string `placeholder:"K" help:"Only these kinds of entry, such as credit,voucher."`
	App     string   `placeholder:"ID" help:"Only this application's changes; \"operator\" for the operator's."`
	jsonFlag
	adminFlags
}

func (*transactionExportCommand) Help() string {
	return example("parlay transaction export --from 2027-03-01 --to 2027-03-31 > march.csv")
}

func (c *transactionExportCommand) Run(t *terminal) error {
	parameters := c.parameters()
	for _, kind := range c.Kind {
		parameters.Add("kind", strings.ToLower(strings.TrimSpace(kind)))
	}
	if c.Account != "" {
		parameters.Set("account", c.Account)
	}
	if c.App != "" {
		parameters.Set("application", c.App)
	}
	if c.JSON {
		parameters.Set("format", "json")
	}
	client, err := c.client()
	if err != nil {
		return err
	}
	body, err := client.Open(t.ctx, http.MethodGet, "/transactions?"+parameters.Encode(), nil)
	if err != nil {
		return err
	}
	defer body.Close()
	exported := &meter{Reader: body, progress: newProgress(t, "Bytes exported")}
	defer exported.finish()
	if _, err := io.Copy(t.out, exported); err != nil {
		return fmt.Errorf("the export is incomplete: %w", err)
	}
	return nil
}
