package ledger

import (
	"strings"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Policy holds the choices that the standard leaves to the operator.
type Policy struct {
	// BalanceTypes are the types that an account may have beside the main one.
	BalanceTypes []string
	// Low is the threshold of accounts without their own. At 0 nothing is low.
	Low types.Amount
	// DefaultDays is the validity of a credit that asks for none; 0 leaves the
	// expiry date as it is. MaxDays caps every validity; 0 is no cap.
	DefaultDays, MaxDays int32
	// Extend keeps a request from bringing an expiry date closer, or putting one
	// on credit that had none.
	Extend bool
}

// An Update asks for a debit or a credit.
type Update struct {
	// Kind is KindDebit, KindCredit or KindVoucher.
	Kind types.Kind
	// Type is spelt as [Policy.BalanceType] returns it.
	Type     string
	Amount   types.Amount
	Currency string
	// Days is the standard's period.
	Days int32
	// KeepExpiry leaves the expiry date alone, whatever the policy.
	KeepExpiry bool
	Cause
}

// BalanceType returns the balance type that name means for a: one that it holds
// or may hold, in any letter case. The empty name is the main balance.
func (p *Policy) BalanceType(a *Account, name string) (string, error) {
	if name == "" || strings.EqualFold(name, types.MainBalance) {
		return types.MainBalance, nil
	}
	for _, b := range a.Balances {
		if strings.EqualFold(b.Type, name) {
			return b.Type, nil
		}
	}
	for _, permitted := range p.BalanceTypes {
		if strings.EqualFold(permitted, name) {
			return permitted, nil
		}
	}
	known := strings.Join(append([]string{types.MainBalance}, p.BalanceTypes...), ", ")
	return "", types.ErrUnknownBalanceType.Errorf("there is no balance type %.64q; the types are %s", name, known)
}

// Update returns the entry that carries out u, or the reason why it cannot be.
func (p *Policy) Update(a *Account, u *Update, now time.Time) (Entry, error) {
	if err := a.Accepts(u.Amount, u.Currency); err != nil {
		return Entry{}, err
	}
	change := u.Amount
	if u.Kind == types.KindDebit {
		change = -change
	}
	switch {
	case u.Days < 0:
		return Entry{}, types.ErrInvalidArgument.Errorf("a period of %d days is negative; send 0 for none", u.Days)
	case u.Days > 0 && u.KeepExpiry:
		return Entry{}, types.ErrInvalidArgument.Errorf("a change cannot both keep the expiry date and set it to %d days; ask for one of them", u.Days)
	}
	if err := a.checkChange(u.Type, change); err != nil {
		return Entry{}, err
	}
	e := a.next(u.Kind, u.Type, change, now)
	e.Cause = u.Cause
	if !u.KeepExpiry {
		e.setExpiry(p.expiry(a, u, now))
	}
	return e, nil
}

// checkChange refuses money that cannot enter or leave a balance. Held money counts towards
// the largest balance, so that a hold can always be freed.
func (a *Account) checkChange(balanceType string, change types.Amount) error {
	available := a.Balance(balanceType).Amount
	switch {
	case a.Disabled:
		return a.errDisabled()
	case available+change < 0:
		return types.ErrInsufficientFunds.Errorf("insufficient funds: the balance is %s %s", a.Currency, available)
	case change > 0 && available+a.Held(balanceType)+change > types.MaxAmount:
		return types.ErrBalanceLimit.Errorf("the balance would pass the largest one, %s", types.MaxAmount)
	}
	return nil
}

// Accepts checks that an amount is one that could move in or out of a.
func (a *Account) Accepts(amount types.Amount, currency string) error {
	if currency != a.Currency {
		return types.ErrWrongCurrency.Errorf("the account is in %s, not %s", a.Currency, currency)
	}
	return CheckAmount(amount)
}

// CheckAmount checks that an amount is one that can move.
func CheckAmount(amount types.Amount) error {
	if amount <= 0 || amount > types.MaxAmount {
		return types.ErrInvalidAmount.Errorf("%s is not above zero and at most %s", amount, types.MaxAmount)
	}
	return nil
}

func (a *Account) errDisabled() error {
	return types.ErrAccountDisabled.Errorf("the account %s is disabled", a.Address.Short())
}

// expiry returns the expiry date that u leaves on a balance.
func (p *Policy) expiry(a *Account, u *Update, now time.Time) time.Time {
	before, days := a.Balance(u.Type), u.Days
	if days == 0 && u.Kind != types.KindDebit {
		days = p.DefaultDays
	}
	if p.MaxDays > 0 {
		days = min(days, p.MaxDays)
	}
	if days == 0 {
		return before.Expires
	}
	asked := now.UTC().AddDate(0, 0, int(days))
	// A TpDateAndTime has four digits for the year.
	if last := time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC); asked.After(last) {
		asked = last
	}
	lasting := before.Expires.IsZero() && (before.Amount > 0 || a.holdsUnexpired(u.Type))
	if p.Extend && (lasting || before.Expires.After(asked)) {
		return before.Expires
	}
	return asked
}
