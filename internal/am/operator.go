package am

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/appid"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Operator works on the service with no agreement to hold it back. Its changes
// follow the same rules, appear in the history and raise notifications.
type Operator struct{ s *Service }

// Operator returns the operator's view of the service.
func (s *Service) Operator() Operator { return Operator{s} }

// An Opening describes a new account.
type Opening struct {
	Address  types.Address
	Currency string
	Balances []ledger.Balance
	Disabled bool
	Low      *types.Amount
	PIN      string
}

// OpenAccount adds an account, or fails with [types.ErrExists].
func (o Operator) OpenAccount(ctx context.Context, opening Opening) (ledger.Account, error) {
	return store.Do(ctx, o.s.writer, o.s.touching(opening.Address), func(tx store.Tx) (ledger.Account, error) {
		return o.Open(tx, &opening)
	})
}

// Open is [Operator.OpenAccount] within a command. Opening raises no notification.
func (o Operator) Open(tx store.Tx, opening *Opening) (ledger.Account, error) {
	entries, err := o.s.openingEntries(opening)
	if err != nil {
		return ledger.Account{}, err
	}
	if _, exists := tx.Account(opening.Address); exists {
		return ledger.Account{}, types.ErrExists.Errorf("the account %s exists already", opening.Address.Short())
	}
	currency, _ := types.ParseCurrency(opening.Currency)
	a := ledger.NewAccount(opening.Address, currency)
	a.Low, a.PIN = opening.Low, o.s.hashPIN(string(a.Address), opening.PIN)
	tx.PutAccount(&a)
	for i := range entries {
		entries[i].Application = appid.Operator
		tx.Record(&a, &entries[i])
	}
	return a, nil
}

// openingEntries checks an opening, and returns the history that it starts with.
func (s *Service) openingEntries(opening *Opening) ([]ledger.Entry, error) {
	currency, err := types.ParseCurrency(opening.Currency)
	if err = cmp.Or(err, s.checkText(opening.PIN), checkThreshold(opening.Low)); err != nil {
		return nil, err
	}
	var entries []ledger.Entry
	a, now := ledger.NewAccount(opening.Address, currency), s.now()
	for _, b := range opening.Balances {
		if b.Type, err = s.config.Policy.BalanceType(&a, b.Type); err != nil {
			return nil, err
		}
		b.Expires = b.Expires.UTC().Truncate(time.Millisecond)
		e, err := a.Open(b, now)
		if err != nil {
			return nil, err
		}
		if e.After != a.Balance(b.Type) || b.Type != types.MainBalance {
			a.Apply(&e)
			entries = append(entries, e)
		}
	}
	if e, changed := a.SetDisabled(opening.Disabled, now); changed {
		entries = append(entries, e)
	}
	return entries, nil
}

func checkThreshold(low *types.Amount) error {
	if low != nil && *low < 0 {
		return types.ErrInvalidAmount.Errorf("a low threshold of %s is negative; 0 turns it off", *low)
	}
	return nil
}

// Account returns an account.
func (o Operator) Account(ctx context.Context, address types.Address) (ledger.Account, error) {
	return store.Do(ctx, o.s.writer, o.s.touching(address), func(tx store.Tx) (ledger.Account, error) {
		return o.s.account(tx, address, o.s.now())
	})
}

// Accounts returns up to limit accounts whose addresses sort after the given one.
func (o Operator) Accounts(ctx context.Context, after types.Address, limit int) ([]ledger.Account, error) {
	addresses, err := store.Do(ctx, o.s.writer, nothing, func(tx store.Tx) ([]types.Address, error) {
		return tx.Addresses(after, limit), nil
	})
	if err != nil {
		return nil, err
	}
	return store.Do(ctx, o.s.writer, o.s.touching(addresses...), func(tx store.Tx) (accounts []ledger.Account, err error) {
		accounts = make([]ledger.Account, len(addresses))
		for i := 0; i < len(addresses) && err == nil; i++ {
			accounts[i], err = o.s.account(tx, addresses[i], o.s.now())
		}
		return accounts, err
	})
}

// History returns entries of an account that the operator has read.
func (o Operator) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	return o.s.store.History(ctx, q)
}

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
		now := s.now()
		a, err := s.account(tx, address, now)
		if err != nil {
			return a, err
		}
		if change.Type, err = s.config.Policy.BalanceType(&a, change.Type); err != nil {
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

// A ManagerState is what an operator sees of a session or an agreement.
type ManagerState struct {
	ID          uint64  `json:"id"`
	Application string  `json:"application"`
	Carrier     Carrier `json:"carrier"`
	Name        string  `json:"name,omitempty"`
	// Connected says that a session is attached to this node.
	Connected     bool      `json:"connected"`
	Created       time.Time `json:"created"`
	Notifications int       `json:"notifications"`
	Undelivered   uint64    `json:"undelivered"`
}

// Managers lists the live managers, in no order.
func (o Operator) Managers(ctx context.Context) ([]ManagerState, error) {
	s := o.s
	return store.Do(ctx, s.writer, nothing, func(tx store.Tx) (states []ManagerState, _ error) {
		waiting := make(map[store.MailboxID]uint64)
		for _, box := range tx.Backlog() {
			waiting[box.ID] = box.Waiting()
		}
		s.post.mu.Lock()
		defer s.post.mu.Unlock()
		for id, m := range s.catalog.managers {
			if m.live() {
				states = append(states, ManagerState{
					uint64(id), m.Application, m.Carrier, m.Name, s.post.attachments[id] != nil, m.Created, len(m.notifications), waiting[id],
				})
			}
		}
		return states, nil
	})
}
