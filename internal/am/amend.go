package am

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Amendment changes an account's settings. What is nil stays as it is.
type Amendment struct {
	Disabled *bool
	// Low sets the account's own threshold, and DefaultLow goes back to the policy's.
	Low        *types.Amount
	DefaultLow bool
	// PIN is empty to remove it.
	PIN *string
	// Expires is the new expiry date of the balance Type; the zero time is never.
	Expires *time.Time
	Type    string
	// Reason goes into the history.
	Reason string
}

// Amend changes an account's settings.
func (o Operator) Amend(ctx context.Context, address types.Address, change Amendment) (ledger.Account, error) {
	s := o.s
	return store.Do(ctx, s.writer, s.touching(address), func(tx store.Tx) (ledger.Account, error) {
		change, now := change, s.now() // a second run starts from what was asked
		a, err := s.account(tx, address, now)
		if err != nil {
			return a, err
		}
		change.Type, err = s.config.Policy.BalanceType(&a, change.Type)
		if err != nil {
			return a, err
		}
		if err := change.check(s, now); err != nil {
			return a, err
		}
		s.amend(tx, &a, &change, now)
		return a, nil
	})
}

func (c *Amendment) check(s *Service, now time.Time) error {
	if c.Expires != nil && !c.Expires.IsZero() && !c.Expires.After(now) {
		return types.ErrInvalidTime.Errorf("%s has passed, and would forfeit the balance; debit it if that is meant", types.FormatTime(*c.Expires))
	}
	if c.PIN != nil {
		if err := s.checkText(*c.PIN); err != nil {
			return about("PIN", err)
		}
	}
	return cmp.Or(checkThreshold(c.Low), about("reason", s.checkText(c.Reason)))
}

func (s *Service) amend(tx store.Tx, a *ledger.Account, change *Amendment, now time.Time) {
	var changed []string
	if change.Low != nil || change.DefaultLow {
		a.Low, changed = change.Low, append(changed, "low")
	}
	if change.PIN != nil {
		a.PIN, changed = s.hashPIN(string(a.Address), *change.PIN), append(changed, "pin")
	}
	if len(changed) > 0 {
		tx.PutAccount(a)
	}
	expires := a.Balance(change.Type).Expires
	if change.Expires != nil {
		expires, changed = change.Expires.UTC().Truncate(time.Millisecond), append(changed, "expiry")
	}
	if len(changed) > 0 {
		e := a.Change(change.Type, expires, now)
		e.Cause = ledger.Cause{Application: appid.Operator, Reference: strings.Join(changed, ","), Text: change.Reason}
		s.record(tx, a, &e)
	}
	if change.Disabled != nil {
		if e, changes := a.SetDisabled(*change.Disabled, now); changes {
			e.Cause = ledger.Cause{Application: appid.Operator, Text: change.Reason}
			s.record(tx, a, &e)
		}
	}
}
