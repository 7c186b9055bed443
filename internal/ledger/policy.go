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
	before, change := a.Balance(u.Type), u.Amount
	if u.Kind == types.KindDebit {
		change = -change
	}
	switch {
	case u.Days < 0:
		return Entry{}, types.ErrInvalidArgument.Errorf("a period of %d days is negative; send 0 for none", u.Days)
	case a.Disabled:
		return Entry{}, a.errDisabled()
	case before.Amount+change < 0:
		return Entry{}, types.ErrInsufficientFunds.Errorf("insufficient funds: the balance is %s %s", a.Currency, before.Amount)
	case before.Amount+change > types.MaxAmount:
		return Entry{}, types.ErrBalanceLimit.Errorf("the balance would pass the largest one, %s", types.MaxAmount)
	}
	e := a.next(u.Kind, u.Type, change, now)
	e.After.Expires, e.Cause = p.expiry(before, u, now), u.Cause
	return e, nil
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
func (p *Policy) expiry(before Balance, u *Update, now time.Time) time.Time {
	days := u.Days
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
	lasting := before.Expires.IsZero() && before.Amount > 0
	if p.Extend && (lasting || before.Expires.After(asked)) {
		return before.Expires
	}
	return asked
}

// Threshold returns the amount below which a's balances are low.
func (p *Policy) Threshold(a *Account) types.Amount {
	if a.Low != nil {
		return *a.Low
	}
	return p.Low
}

// AppendEvents appends the charging events that e raises, in their order.
func (p *Policy) AppendEvents(events []types.TpChargingEventName, a *Account, e *Entry) []types.TpChargingEventName {
	before, after := e.After.Amount-e.Amount, e.After.Amount
	switch e.Kind {
	case types.KindDisable:
		return append(events, types.P_AM_ACCOUNT_DISABLED)
	case types.KindCredit, types.KindVoucher:
		return append(events, types.P_AM_RECHARGING)
	case types.KindDebit:
		events = append(events, types.P_AM_CHARGING)
		if low := p.Threshold(a); before >= low && after < low {
			events = append(events, types.P_AM_ACCOUNT_LOW)
		}
	}
	if before > 0 && after == 0 {
		events = append(events, types.P_AM_ACCOUNT_ZERO)
	}
	return events
}
