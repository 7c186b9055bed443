package console

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const accountsPerPage = 50

type search struct {
	Query    string
	Accounts []ledger.Account
	// After is where the next page starts, if there is one.
	After types.Address
}

func accountURL(address types.Address) string {
	return "/account?address=" + url.QueryEscape(string(address))
}

// search redirects to the account if the query is its address. Otherwise it lists the
// accounts that start with the query, or that match it as a national number.
func (c *console) search(w http.ResponseWriter, r *http.Request) error {
	view := &search{Query: strings.TrimSpace(r.FormValue("q"))}
	query, after := strings.TrimRight(width.Fold.String(view.Query), "*"), types.Address(r.FormValue("after"))
	if address, err := c.config.Numbering.Parse(query); err == nil && after == "" {
		if found, err := c.existing(r.Context(), address); err != nil {
			return err
		} else if len(found) > 0 {
			http.Redirect(w, r, accountURL(address), http.StatusSeeOther)
			return nil
		}
	}
	var err error
	view.Accounts, err = c.startingWith(r.Context(), query, after)
	if err != nil {
		return err
	}
	// Digits that can be national or international list the accounts of both readings.
	if after == "" {
		national, err := c.national(r.Context(), query)
		if err != nil {
			return err
		}
		view.Accounts = append(national, view.Accounts...)
	}
	if len(view.Accounts) > accountsPerPage {
		view.Accounts, view.After = view.Accounts[:accountsPerPage], view.Accounts[accountsPerPage-1].Address
	}
	c.render(w, r, http.StatusOK, "search", page{Title: "Accounts", Search: view})
	return nil
}

func (c *console) existing(ctx context.Context, addresses ...types.Address) (found []ledger.Account, _ error) {
	for _, address := range addresses {
		if a, err := c.operator.Account(ctx, address); err == nil {
			found = append(found, a)
		} else if !errors.Is(err, types.ErrUnknownSubscriber) {
			return nil, err
		}
	}
	return found, nil
}

// startingWith returns a page of accounts, and the first of the next.
func (c *console) startingWith(ctx context.Context, query string, after types.Address) ([]ledger.Account, error) {
	within, err := c.config.Numbering.Range(types.NewTpAddress(query + "*"))
	if err != nil {
		return nil, nil //nolint:nilerr // no address starts like that
	}
	accounts, err := c.operator.Accounts(ctx, max(after, types.Address(within.Prefix())), accountsPerPage+1)
	return slices.DeleteFunc(accounts, func(a ledger.Account) bool { return !within.Contains(a.Address) }), err
}

// national reads the query as a number without its country code. If the server has no
// country code, it tries the first one, two and three digits of its first telephone number.
func (c *console) national(ctx context.Context, query string) ([]ledger.Account, error) {
	codes := []string{c.config.CountryCode}
	if c.config.CountryCode == "" {
		first, err := c.operator.Accounts(ctx, "tel:", 1)
		if err != nil || len(first) == 0 {
			return nil, err
		}
		number := first[0].Address.Short()
		codes = []string{number[1:2], number[1:3], number[1:4]}
	}
	var addresses []types.Address
	for _, code := range codes {
		if address, err := (types.TpAddress{Plan: types.P_ADDRESS_PLAN_NATIONAL, AddrString: query}).Address(code); err == nil {
			addresses = append(addresses, address)
		}
	}
	return c.existing(ctx, slices.Compact(addresses)...)
}
