package console

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const entriesCharted = 1000

type accountView struct {
	ledger.Account
	Threshold types.Amount
	Types     []string // the balance types that it has or may have
	Type      string   // the one that the chart shows and a form starts with
	// CreditsMoveExpiry says that the policy gives every credit a validity.
	CreditsMoveExpiry bool

	// The rest is only for the account's own page.
	PINLockedUntil time.Time
	// Forfeits are the balances that have expired and had no credit since, by type.
	Forfeits map[string]*forfeit
	Chart    *chart
	Vouchers []ledger.Voucher
	History  *historyView
}

// A forfeit is what a balance lost at its expiry date.
type forfeit struct {
	Amount  types.Amount
	Expired time.Time
}

func accountURL(address types.Address) string {
	return "/account?address=" + url.QueryEscape(string(address))
}

// loadAccount reads the account that the URL names.
func (c *console) loadAccount(r *http.Request) (*accountView, error) {
	address, err := c.service.Numbering.ParseAddress(r.URL.Query().Get("address"))
	if err != nil {
		return nil, err
	}
	a, err := c.operator.Account(r.Context(), address)
	if err != nil {
		return nil, err
	}
	policy := &c.service.Policy
	view := &accountView{Account: a, Threshold: policy.Threshold(&a), Type: r.FormValue("type"), CreditsMoveExpiry: policy.DefaultDays > 0}
	for _, b := range a.Balances {
		view.Types = append(view.Types, b.Type)
	}
	for _, permitted := range policy.BalanceTypes {
		if !slices.Contains(view.Types, permitted) {
			view.Types = append(view.Types, permitted)
		}
	}
	if !slices.Contains(view.Types, view.Type) {
		view.Type = types.MainBalance
	}
	return view, nil
}

func (c *console) showAccount(w http.ResponseWriter, r *http.Request, p page) error {
	ctx := r.Context()
	view, err := c.loadAccount(r)
	if err != nil {
		return err
	}
	view.Vouchers, err = c.operator.OwnedVouchers(ctx, view.Address)
	if err != nil {
		return err
	}
	view.PINLockedUntil, err = c.operator.PINLockedUntil(ctx, &view.Account)
	if err != nil {
		return err
	}
	view.History, err = c.loadHistory(r, &view.Account)
	if err != nil {
		return err
	}
	if err := c.addRecentPast(ctx, view); err != nil {
		return err
	}
	p.Notice, err = c.notice(r, &view.Account)
	if err != nil {
		return err
	}
	p.Title, p.Account = view.Address.Short(), view
	c.render(w, r, "account", p)
	return nil
}

// notice describes the entry that a form has just made. It is read from the history, so a
// link cannot make the page claim what has not happened.
func (c *console) notice(r *http.Request, a *ledger.Account) (string, error) {
	var sentences []string
	query := r.URL.Query()
	if query.Has("again") {
		sentences = append(sentences, sentAgain)
	}
	number, _ := strconv.ParseUint(query.Get("done"), 10, 64) // what is no number names no entry
	e, err := c.entry(r.Context(), a, number)
	if e != nil {
		sentences = append(sentences, c.outcome(a, &e.Entry))
	}
	return strings.Join(sentences, " "), err
}

// addRecentPast adds what the latest entries show: the chart, and the balances that have expired.
func (c *console) addRecentPast(ctx context.Context, view *accountView) error {
	entries, err := c.operator.History(ctx, store.HistoryQuery{ID: view.ID(), Through: view.Entries, Limit: entriesCharted})
	view.Forfeits = forfeits(entries)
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
	view.Chart = stepChart("The "+view.Type+" balance over time", points, c.service.Now().In(c.service.Zone))
	return err
}

func forfeits(entries []ledger.Entry) map[string]*forfeit {
	found := make(map[string]*forfeit)
	// An expiry is recorded a little after its date, which only the entry before it has.
	dates := make(map[string]time.Time)
	for _, e := range entries {
		balance := e.After.Type
		switch {
		case e.Kind == types.KindExpiry && e.Related.Number == 0:
			found[balance] = &forfeit{-e.Amount, cmp.Or(dates[balance], e.Time)}
		case e.Kind == types.KindExpiry && found[balance] != nil:
			found[balance].Amount -= e.Amount // it was held at the expiry date
		case e.Amount > 0 && !ledger.MovesHeld(e.Kind), !e.After.Expires.IsZero():
			delete(found, balance)
		}
		dates[balance] = e.After.Expires
	}
	return found
}
