package console

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const entriesPerPage = 20

type historyView struct {
	operator.HistoryPage
	operator.Days
	Kind types.Kind
	// Problem says why the filter cannot be used.
	Problem string
	// NewestURL and OlderURL are empty if there is no such page.
	NewestURL, OlderURL string
}

// Filtered reports whether entries may have been left out.
func (h *historyView) Filtered() bool { return h.Kind != "" || h.Days != operator.Days{} }

func daysOf(r *http.Request) operator.Days {
	return operator.Days{From: r.URL.Query().Get("from"), To: r.URL.Query().Get("to")}
}

func kindsOf(r *http.Request) []types.Kind {
	if kind := r.URL.Query().Get("kind"); kind != "" {
		return []types.Kind{types.Kind(kind)}
	}
	return nil
}

func (c *console) loadHistory(r *http.Request, a *ledger.Account) (*historyView, error) {
	query := r.URL.Query()
	view := &historyView{Days: daysOf(r), Kind: types.Kind(query.Get("kind"))}
	pageURL := func(through uint64) string {
		values := url.Values{"address": {string(a.Address)}}
		for _, name := range []string{"type", "kind", "from", "to"} {
			if query.Get(name) != "" {
				values.Set(name, query.Get(name))
			}
		}
		if through != 0 {
			values.Set("through", strconv.FormatUint(through, 10))
		}
		return "/account?" + values.Encode() + "#history"
	}
	through, err := strconv.ParseUint(query.Get("through"), 10, 64)
	if err != nil || through >= a.Entries {
		through = a.Entries
	} else {
		view.NewestURL = pageURL(0)
	}
	view.HistoryPage, err = c.operator.HistoryPage(r.Context(), a, operator.HistoryFilter{Days: view.Days, Kinds: kindsOf(r), Through: through, Limit: entriesPerPage})
	if isRefusal(err) {
		view.Problem = c.explain(r, err)
		return view, nil
	}
	if view.Older != 0 {
		view.OlderURL = pageURL(view.Older)
	}
	return view, err
}

// entry returns an entry of an account, or nil if the history has none with that number.
func (c *console) entry(ctx context.Context, a *ledger.Account, number uint64) (*operator.HistoryEntry, error) {
	if number == 0 || number > a.Entries {
		return nil, nil
	}
	found, err := c.operator.HistoryPage(ctx, a, operator.HistoryFilter{Through: number, Limit: 1})
	if len(found.Entries) == 0 {
		return nil, err
	}
	return &found.Entries[0], err
}

// downloadHistory leaves out the number's earlier owners, because the file may go to the subscriber.
func (c *console) downloadHistory(w http.ResponseWriter, r *http.Request) error {
	a, err := c.loadAccount(r)
	if err != nil {
		return err
	}
	name := "history-" + strings.TrimPrefix(a.Address.Short(), "+") + ".csv"
	query := operator.ExportQuery{Days: daysOf(r), Address: a.Address, Kinds: kindsOf(r), OpenOnly: true}
	return c.download(w, r, name, func(file io.Writer) error { return c.operator.Export(r.Context(), file, query) })
}
