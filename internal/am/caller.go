package am

import (
	"cmp"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A caller is an application in the middle of one command. Accounts are reached
// only through its methods, which hold it to its agreement.
type caller struct {
	*Service
	tx        store.Tx
	now       time.Time
	agreement *types.Agreement
	// name is who the history says it was.
	name string
	// manager is nil for a call that belongs to none.
	manager *manager
}

// admit lets a call of a method begin, if the agreement and the rate allow it.
func (s *Service) admit(tx store.Tx, app *application, m *manager, method op.Method) (caller, error) {
	c := caller{Service: s, tx: tx, now: s.now(), agreement: app.agreement, name: app.id, manager: m}
	if m != nil {
		c.agreement, c.name = m.agreement(), cmp.Or(m.OnBehalfOf, app.id)
	}
	// Without a callback a session can do nothing, so setting one is always allowed.
	if method == op.MethodSetCallback || method == op.MethodSetCallbackWithSessionID {
		return c, nil
	}
	if err := agreement.PermitMethod(c.agreement, method); err != nil {
		return c, err
	}
	return c, app.admit(c.now)
}

// A user is a TpAddress that has been read, which needs no store.
type user struct {
	given   *types.TpAddress
	address types.Address
	err     error
}

func (s *Service) readUser(given *types.TpAddress) user {
	u := user{given: given, err: s.checkText(given.AddrString, given.Name, given.SubAddressString)}
	if u.err == nil {
		u.address, u.err = given.Address(s.config.CountryCode)
	}
	return u
}

// permit checks a user against the agreement. It comes before any look at the
// store, so that a refusal says nothing about who has an account.
func (c *caller) permit(u *user) error {
	if u.err != nil {
		return u.err
	}
	return agreement.PermitAddress(c.agreement, u.given.Plan, u.address)
}

// open returns a user's account and the balance type that the address names.
func (c *caller) open(u *user) (a ledger.Account, balanceType string, err error) {
	if err = c.permit(u); err != nil {
		return a, "", err
	}
	return c.openPermitted(u)
}

// openPermitted is open for a user who has passed permit.
func (c *caller) openPermitted(u *user) (a ledger.Account, balanceType string, err error) {
	a, err = c.account(c.tx, u.address, c.now)
	if err != nil {
		return a, "", err
	}
	if err = agreement.PermitCurrency(c.agreement, a.Currency); err != nil {
		return a, "", err
	}
	balanceType, err = c.config.Policy.BalanceType(&a, u.given.SubAddressString)
	return a, balanceType, err
}

// money checks an amount that is to move.
func (c *caller) money(info *types.TpBalanceInfo) (amount types.Amount, currency string, err error) {
	if err = c.checkText(info.AdditionalInfo); err != nil {
		return 0, "", err
	}
	currency, err = types.ParseCurrency(info.Currency)
	if err != nil {
		return 0, "", err
	}
	if err = agreement.PermitCurrency(c.agreement, currency); err != nil {
		return 0, "", err
	}
	amount, err = info.Amount()
	if err != nil {
		return 0, "", err
	}
	return amount, currency, ledger.CheckAmount(amount)
}

// openFor is open and money together, for a call that has both parameters.
func (c *caller) openFor(u *user, info *types.TpBalanceInfo) (a ledger.Account, balanceType string, amount types.Amount, err error) {
	if err = c.permit(u); err != nil {
		return a, "", 0, about("user", err)
	}
	amount, currency, err := c.money(info)
	if err != nil {
		return a, "", 0, about("amount", err)
	}
	a, balanceType, err = c.openPermitted(u)
	if err != nil {
		return a, "", 0, about("user", err)
	}
	return a, balanceType, amount, about("amount", a.Accepts(amount, currency))
}
