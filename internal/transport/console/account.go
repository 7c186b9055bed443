package console

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	entriesPerPage = 20
	entriesCharted = 1000
)

type accountView struct {
	ledger.Account
	URL       string
	Threshold types.Amount
	Types     []string // the balance types that it has or may have
	Type      string   // the one that the chart shows and the form starts with
	Chart     *chart
	Vouchers  []ledger.Voucher

	History []ledger.Entry // newest first
	// Newer and Older are the parameter "through" for the neighbouring pages, or 0.
	Newer, Older uint64

	// Key makes this page's forms apply once. Typed has the values of a refused form.
	Key   string
	Typed url.Values
}

func (c *console) account(w http.ResponseWriter, r *http.Request) error {
	notices := map[string]string{
		"credit": "The account was credited.", "debit": "The account was debited.",
		"disable": "The account is disabled.", "enable": "The account is enabled.",
		"again": "That form was sent more than once. It was applied the first time only; the history shows what it did.",
	}
	return c.showAccount(w, r, http.StatusOK, page{Notice: notices[r.FormValue("done")]})
}

func (c *console) showAccount(w http.ResponseWriter, r *http.Request, status int, p page) error {
	address, err := c.config.Numbering.Parse(r.URL.Query().Get("address"))
	if err != nil {
		return err
	}
	a, err := c.operator.Account(r.Context(), address)
	if err != nil {
		return err
	}
	view := &accountView{Account: a, URL: accountURL(address), Threshold: c.config.Policy.Threshold(&a), Key: rand.Text(), Typed: r.PostForm}
	for _, b := range a.Balances {
		view.Types = append(view.Types, b.Type)
	}
	for _, permitted := range c.config.Policy.BalanceTypes {
		if !slices.Contains(view.Types, permitted) {
			view.Types = append(view.Types, permitted)
		}
	}
	view.Type = r.FormValue("type")
	if !slices.Contains(view.Types, view.Type) {
		view.Type = types.MainBalance
	}
	view.Vouchers, err = c.operator.OwnedVouchers(r.Context(), address)
	if err != nil {
		return err
	}
	if err := c.addHistory(r.Context(), view, r.FormValue("through")); err != nil {
		return err
	}
	if err := c.addChart(r.Context(), view); err != nil {
		return err
	}
	p.Title, p.Account = address.Short(), view
	c.render(w, r, status, "account", p)
	return nil
}

func (c *console) addHistory(ctx context.Context, view *accountView, throughText string) error {
	through, err := strconv.ParseUint(throughText, 10, 64)
	if err != nil || through >= view.Entries {
		through = view.Entries
	} else {
		view.Newer = min(through+entriesPerPage, view.Entries)
	}
	entries, err := c.operator.History(ctx, store.HistoryQuery{Address: view.Address, Through: through, Limit: entriesPerPage + 1})
	if len(entries) > entriesPerPage {
		view.Older, entries = entries[0].Number, entries[1:]
	}
	slices.Reverse(entries)
	view.History = entries
	return err
}

func (c *console) addChart(ctx context.Context, view *accountView) error {
	entries, err := c.operator.History(ctx, store.HistoryQuery{Address: view.Address, Through: view.Entries, Limit: entriesCharted})
	var points []point
	for _, e := range entries {
		if e.After.Type != view.Type {
			continue
		}
		if points == nil && e.Kind != types.KindOpening {
			points = append(points, point{entries[0].Time, (e.After.Amount - e.Amount).Decimal().InexactFloat64()})
		}
		points = append(points, point{e.Time, e.After.Amount.Decimal().InexactFloat64()})
	}
	view.Chart = stepChart("The "+view.Type+" balance over time", points, c.config.Now().In(c.config.Zone))
	return err
}
