package admin

import (
	"cmp"
	"log/slog"
	"net/http"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// The values of [Account.Status].
const (
	Active   = "active"
	Disabled = "disabled"
)

// An Account is an account as the API shows it.
type Account struct {
	Address  types.Address `json:"address"`
	Currency string        `json:"currency"`
	Status   string        `json:"status"`
	Balances []Balance     `json:"balances"`
	// LowThreshold is the one in force, the account's own or the policy's.
	LowThreshold types.Amount `json:"low_threshold"`
	HasPIN       bool         `json:"has_pin"`
}

// A Balance is one balance of an account. An empty Type is the main one.
type Balance struct {
	Type   string       `json:"type"`
	Amount types.Amount `json:"amount"`
	// Held is what open holds set aside, and is not part of Amount. An import ignores it.
	Held    types.Amount `json:"held,omitzero"`
	Expires time.Time    `json:"expires,omitzero"`
	// LastDay is set if Expires is the end of a day in the server's zone. An import ignores it.
	LastDay string `json:"last_day,omitempty"`
}

// An AccountPage is one page of the list of accounts. Next is the "after" of the following page.
type AccountPage struct {
	Accounts []Account     `json:"accounts"`
	Next     types.Address `json:"next,omitempty"`
}

// A NewAccount asks for an account to be opened.
type NewAccount struct {
	Address      string        `json:"address"`
	Currency     string        `json:"currency,omitempty"`
	Balances     []NewBalance  `json:"balances,omitempty"`
	Disabled     bool          `json:"disabled,omitempty"`
	LowThreshold *types.Amount `json:"low_threshold,omitempty"`
	PIN          string        `json:"pin,omitempty"`
}

// A NewBalance is what a new account starts with. Expires is as in [AccountChange].
type NewBalance struct {
	Type    string       `json:"type,omitempty"`
	Amount  types.Amount `json:"amount"`
	Expires string       `json:"expires,omitempty"`
}

// An AccountChange changes the fields that are set, and leaves the others.
type AccountChange struct {
	Disabled            *bool         `json:"disabled,omitempty"`
	LowThreshold        *types.Amount `json:"low_threshold,omitempty"`
	DefaultLowThreshold bool          `json:"default_low_threshold,omitempty"`
	// PIN is empty to remove it.
	PIN *string `json:"pin,omitempty"`
	// Expires is for the balance Type. It is "never", a time, or the last day on which
	// the balance can be spent.
	Expires string `json:"expires,omitempty"`
	Type    string `json:"type,omitempty"`
	Reason  string `json:"reason,omitempty"`
}

// A Renumbering gives an account another address.
type Renumbering struct {
	Address string `json:"address"`
	Reason  string `json:"reason,omitempty"`
}

func (s *Server) accountRoutes() []route {
	return []route{
		{http.MethodGet, "/accounts", query(s.listAccounts)},
		{http.MethodPost, "/accounts", action(s.addAccount)},
		{http.MethodGet, "/accounts/{address}", query(s.showAccount)},
		{http.MethodPatch, "/accounts/{address}", action(s.changeAccount)},
		{http.MethodPost, "/accounts/{address}/close", action(s.closeAccount)},
		{http.MethodPost, "/accounts/{address}/renumber", action(s.renumberAccount)},
	}
}

func (s *Server) view(a *ledger.Account) Account {
	view := Account{Address: a.Address, Currency: a.Currency, Status: Active, LowThreshold: s.service.Policy.Threshold(a), HasPIN: a.PIN != ""}
	if a.Disabled {
		view.Status = Disabled
	}
	for _, b := range a.Balances {
		view.Balances = append(view.Balances, Balance{b.Type, b.Amount, a.Held(b.Type), b.Expires, s.lastDay(b.Expires)})
	}
	return view
}

func (s *Server) listAccounts(r *http.Request) (page AccountPage, err error) {
	var after types.Address
	limit, err := pageSize(r)
	if text := r.URL.Query().Get("after"); err == nil && text != "" {
		after, err = s.address(text)
	}
	if err != nil {
		return page, err
	}
	accounts, err := s.operator.Accounts(r.Context(), after, limit)
	page.Accounts = make([]Account, len(accounts))
	for i := range accounts {
		page.Accounts[i] = s.view(&accounts[i])
	}
	if len(accounts) == limit {
		page.Next = accounts[limit-1].Address
	}
	return page, err
}

func (s *Server) addAccount(r *http.Request, in NewAccount) (Account, error) {
	address, err := s.address(in.Address)
	if err != nil {
		return Account{}, err
	}
	addToLog(r, slog.String("account", string(address)))
	opening := operator.NewAccount{Address: address, Currency: cmp.Or(in.Currency, s.config.Currency), Disabled: in.Disabled, Low: in.LowThreshold, PIN: in.PIN}
	if opening.Currency == "" {
		return Account{}, types.ErrInvalidCurrency.Errorf("name the account's currency, or set accounts.currency")
	}
	for _, b := range in.Balances {
		expires, err := s.operator.ParseExpiry(b.Expires)
		if err != nil {
			return Account{}, err
		}
		opening.Balances = append(opening.Balances, ledger.Balance{Type: b.Type, Amount: b.Amount, Expires: expires})
	}
	a, err := s.operator.OpenAccount(r.Context(), opening)
	return s.view(&a), err
}

func (s *Server) showAccount(r *http.Request) (Account, error) {
	address, err := s.address(r.PathValue("address"))
	if err != nil {
		return Account{}, err
	}
	a, err := s.operator.Account(r.Context(), address)
	return s.view(&a), err
}

func (s *Server) changeAccount(r *http.Request, in AccountChange) (Account, error) {
	address, addressErr := s.address(r.PathValue("address"))
	expires, expiryErr := s.operator.ParseExpiry(in.Expires)
	if err := cmp.Or(addressErr, expiryErr); err != nil {
		return Account{}, err
	}
	if in.LowThreshold != nil && in.DefaultLowThreshold {
		return Account{}, types.ErrInvalidArgument.Errorf("give a low threshold or go back to the default one, not both")
	}
	change := operator.Amendment{Disabled: in.Disabled, Low: in.LowThreshold, DefaultLow: in.DefaultLowThreshold, PIN: in.PIN, Type: in.Type, Reason: in.Reason}
	if in.Expires != "" {
		change.Expires = &expires
	}
	a, err := s.operator.Amend(r.Context(), address, change)
	return s.view(&a), err
}

func (s *Server) closeAccount(r *http.Request, in operator.Closure) (operator.Closed, error) {
	address, err := s.address(r.PathValue("address"))
	if err != nil {
		return operator.Closed{}, err
	}
	return s.operator.CloseAccount(r.Context(), address, in)
}

func (s *Server) renumberAccount(r *http.Request, in Renumbering) (Account, error) {
	from, fromErr := s.address(r.PathValue("address"))
	to, toErr := s.address(in.Address)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return Account{}, err
	}
	addToLog(r, slog.String("to", string(to)))
	a, err := s.operator.Renumber(r.Context(), from, to, in.Reason)
	return s.view(&a), err
}
