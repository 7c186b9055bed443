package am

import (
	"cmp"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A User names an account, and one of its balances.
type User struct {
	Address types.Address
	// BalanceType may be in any letter case. Empty is the main balance.
	BalanceType string

	// plan is the address plan that a standard's call named the account in, and invalid
	// says why that call's address could not be read.
	plan    types.TpAddressPlan
	invalid error
}

// readUser reads a TpAddress, which needs no store.
func (s *Service) readUser(given *types.TpAddress) User {
	u := User{BalanceType: given.SubAddressString, plan: given.Plan}
	u.invalid = s.config.Limits.CheckText(given.AddrString, given.Name, given.SubAddressString)
	if u.invalid == nil {
		u.Address, u.invalid = s.config.Numbering.Address(*given)
	}
	return u
}

// lock adds the user's account to a lock set.
func (u *User) lock(s *Service, locks *store.LockSet) {
	if u.Address != "" {
		s.catalog.LockAccount(locks, u.Address)
	}
}

// balance spells the user's balance type so that equal ones look alike.
func (u *User) balance() string { return strings.ToLower(cmp.Or(u.BalanceType, types.MainBalance)) }

// Money is an amount that is to move.
type Money struct {
	Amount types.Amount
	// Currency is a code in capitals. Empty is the account's own.
	Currency string

	// invalid says why a standard's call's amount could not be read.
	invalid error
}

// spelt is the amount as a part of a request's content. m may be nil.
func (m *Money) spelt() string {
	if m == nil {
		return ""
	}
	return m.Amount.String()
}

// suits refuses money that could not move in or out of an account.
func (m *Money) suits(a *ledger.Account) error {
	return argument("amount", a.Accepts(m.Amount, cmp.Or(m.Currency, a.Currency)))
}

// readMoney reads a TpBalanceInfo, which needs no store.
func (s *Service) readMoney(given *types.TpBalanceInfo) Money {
	if err := s.config.Limits.CheckText(given.AdditionalInfo); err != nil {
		return Money{invalid: err}
	}
	currency, err := types.ParseCurrency(given.Currency)
	if err != nil {
		return Money{invalid: err}
	}
	amount, err := given.Amount()
	return Money{amount, currency, err}
}

// An argumentError is a refusal that concerns one argument of a call. The standard's calls
// raise it as an exception that names the argument. To other callers it reads as the plain refusal.
type argumentError struct {
	error
	name string
}

func (e *argumentError) Unwrap() error { return e.error }

// argument marks a refusal with the IDL name of its argument. It passes nil on.
func argument(name string, err error) error {
	if err == nil {
		return nil
	}
	return &argumentError{err, name}
}
