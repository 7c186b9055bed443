package main

import (
	"net/url"

	"github.com/osa-am/parlay/internal/importer"
	"github.com/osa-am/parlay/internal/transport/admin"
)

// eachPage visits all accounts, a page at a time. There is always a first page.
func eachPage(t *terminal, f *adminFlags, visit func([]admin.Account) error) error {
	for after := ""; ; {
		page, err := get[admin.AccountPage](t, f, "/accounts?after="+url.QueryEscape(after))
		if err == nil {
			err = visit(page.Accounts)
		}
		after = string(page.Next)
		if err != nil || after == "" {
			return err
		}
	}
}

type accountListCommand struct {
	jsonFlag
	adminFlags
}

func (*accountListCommand) Help() string { return example("parlay account list") }

func (c *accountListCommand) Run(t *terminal) error {
	if c.JSON {
		return listAccountsJSON(t, &c.adminFlags)
	}
	out := newTable(t.out, "ADDRESS", "STATUS", "TYPE", "BALANCE", "EXPIRES")
	return eachPage(t, &c.adminFlags, func(accounts []admin.Account) error {
		for _, a := range accounts {
			for _, b := range a.Balances {
				out.row(a.Address.Short(), a.Status, b.Type, a.Currency+" "+b.Amount.String(), expiryText(b.Expires, b.LastDay))
			}
		}
		return out.Flush()
	})
}

func listAccountsJSON(t *terminal, f *adminFlags) error {
	array := jsonArray[admin.Account]{out: t.out}
	if err := eachPage(t, f, array.add); err != nil {
		return err
	}
	return array.end()
}

type accountExportCommand struct {
	jsonFlag
	adminFlags
}

func (*accountExportCommand) Help() string { return example("parlay account export > accounts.csv") }

// Run writes addresses as URIs, which a spreadsheet keeps as text. No other column
// can start with a sign either, so none can become a formula.
func (c *accountExportCommand) Run(t *terminal) error {
	if c.JSON {
		return listAccountsJSON(t, &c.adminFlags)
	}
	out := newCSV(t.out, importer.AccountHeader)
	return eachPage(t, &c.adminFlags, func(accounts []admin.Account) error {
		for _, a := range accounts {
			for _, b := range a.Balances {
				out.row(string(a.Address), b.Type, a.Currency, b.Amount.String(), expiryCell(b.Expires), a.Status)
			}
		}
		return out.flush()
	})
}
