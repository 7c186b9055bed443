package main

import (
	"encoding/csv"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/admin"
)

// eachPage visits all accounts, a page at a time. There is always a first page.
func eachPage(t *terminal, f *adminFlags, visit func([]admin.Account) error) error {
	client, err := f.client()
	for page := new(admin.AccountPage); err == nil; {
		if *page, err = admin.Get[admin.AccountPage](t.ctx, client, "/accounts?after="+url.QueryEscape(string(page.Next))); err == nil {
			err = visit(page.Accounts)
		}
		if page.Next == "" {
			break
		}
	}
	return err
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
				out.row(a.Address.Short(), a.Status, b.Type, a.Currency+" "+b.Amount.String(), expiryText(b.Expires))
			}
		}
		return out.Flush()
	})
}

// listAccountsJSON prints one array without holding it in memory.
func listAccountsJSON(t *terminal, f *adminFlags) error {
	before := "["
	err := eachPage(t, f, func(accounts []admin.Account) error {
		for _, a := range accounts {
			fmt.Fprint(t.out, before)
			if err := printJSON(t.out, a); err != nil {
				return err
			}
			before = ","
		}
		return nil
	})
	if err == nil {
		_, err = fmt.Fprintln(t.out, strings.TrimSuffix(before, ",")+"]")
	}
	return err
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
	rows := [][]string{{"address", "balance_type", "currency", "amount", "expires", "status"}}
	return eachPage(t, &c.adminFlags, func(accounts []admin.Account) error {
		for _, a := range accounts {
			for _, b := range a.Balances {
				expires := ""
				if !b.Expires.IsZero() {
					expires = b.Expires.Format(time.RFC3339Nano)
				}
				rows = append(rows, []string{string(a.Address), b.Type, a.Currency, b.Amount.String(), expires, a.Status})
			}
		}
		defer func() { rows = rows[:0] }()
		return csv.NewWriter(t.out).WriteAll(rows)
	})
}
