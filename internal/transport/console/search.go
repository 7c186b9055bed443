package console

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const accountsPerPage = 50

type search struct {
	Query    string
	Accounts []ledger.Account
	// After is where the next page starts, if there is one.
	After      types.Address
	References []operator.Found
	Voucher    *ledger.Voucher
	// MayBeCode says that the query has the form of a voucher's code.
	MayBeCode bool
}

// search redirects to the account if the query is its address and nothing else. Otherwise it
// lists the changes with that reference, the voucher with that serial, and the accounts that match.
func (c *console) search(w http.ResponseWriter, r *http.Request) error {
	view := &search{Query: strings.TrimSpace(r.FormValue("q"))}
	query, after := strings.TrimRight(width.Fold.String(view.Query), "*"), types.Address(r.FormValue("after"))
	if view.Query != "" && after == "" {
		if err := c.addOtherMatches(r.Context(), view); err != nil {
			return err
		}
	}
	if address, err := c.service.Numbering.ParseAddress(query); err == nil && after == "" {
		view.Accounts, err = c.existing(r.Context(), address)
		if err != nil {
			return err
		}
	}
	switch {
	case len(view.Accounts) == 0:
		if err := c.addAccounts(r.Context(), view, query, after); err != nil {
			return err
		}
	case len(view.References) == 0 && view.Voucher == nil:
		http.Redirect(w, r, accountURL(view.Accounts[0].Address), http.StatusSeeOther)
		return nil
	}
	// The search box posts, because a voucher's code must stay out of URLs. Only a query that has
	// found something else is given one, for the browser's Back button.
	found := len(view.Accounts) > 0 || len(view.References) > 0 || view.Voucher != nil
	if r.Method == http.MethodPost && found {
		http.Redirect(w, r, "/accounts?q="+url.QueryEscape(view.Query), http.StatusSeeOther)
		return nil
	}
	c.render(w, r, "search", page{Title: "Accounts", Search: view})
	return nil
}

func (c *console) addOtherMatches(ctx context.Context, view *search) error {
	view.MayBeCode = voucher.CheckCode(view.Query) == nil
	if v, err := c.operator.Voucher(ctx, view.Query); err == nil {
		view.Voucher = &v
	} else if !isRefusal(err) {
		return err
	}
	var err error
	view.References, err = c.operator.FindReference(ctx, view.Query)
	return err
}

// addAccounts adds a page of those that start with the query, or match it as a national number.
func (c *console) addAccounts(ctx context.Context, view *search, query string, after types.Address) (err error) {
	view.Accounts, err = c.startingWith(ctx, query, after)
	if err != nil {
		return err
	}
	// Digits that can be national or international list the accounts of both readings.
	if after == "" {
		national, err := c.national(ctx, query)
		if err != nil {
			return err
		}
		view.Accounts = append(national, view.Accounts...)
	}
	if len(view.Accounts) > accountsPerPage {
		view.Accounts, view.After = view.Accounts[:accountsPerPage], view.Accounts[accountsPerPage-1].Address
	}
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
	within, err := c.service.Numbering.Range(types.NewTpAddress(query + "*"))
	if err != nil {
		return nil, nil //nolint:nilerr // no address starts like that
	}
	// A listing starts after an address, so it lacks the account that has the prefix and no more.
	var first []ledger.Account
	prefix := types.Address(within.Prefix())
	if after < prefix {
		first, err = c.existing(ctx, prefix)
		if err != nil {
			return nil, err
		}
	}
	accounts, err := c.operator.Accounts(ctx, max(after, prefix), accountsPerPage+1)
	return slices.DeleteFunc(append(first, accounts...), func(a ledger.Account) bool { return !within.Contains(a.Address) }), err
}

// national reads the query as a number without its country code. If the server has no
// country code, it tries the first one, two and three digits of its first telephone number.
func (c *console) national(ctx context.Context, query string) ([]ledger.Account, error) {
	codes := []string{c.service.Numbering.CountryCode}
	if c.service.Numbering.CountryCode == "" {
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
