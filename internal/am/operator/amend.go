package operator

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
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
	// PIN is empty to remove it. Setting it ends a lock-out.
	PIN *string
	// Expires is the new expiry date of the balance Type; the zero time is never.
	Expires *time.Time
	Type    string
	// Reason goes into the history.
	Reason string
}

// Amend changes an account's settings.
func (o Operator) Amend(ctx context.Context, address types.Address, change Amendment) (ledger.Account, error) {
	return do(ctx, o, o.Amending(address, change))
}

// Amending is the operation of [Operator.Amend].
func (o Operator) Amending(address types.Address, change Amendment) *am.Func[ledger.Account] {
	return &am.Func[ledger.Account]{Locking: o.lockWithPIN(address), Run: func(tx *am.Tx) (ledger.Account, error) {
		a, balanceType, err := tx.Open(&am.User{Address: address, BalanceType: change.Type})
		if err != nil {
			return a, err
		}
		checked, err := o.checkAmendment(change, tx.Now)
		if err != nil {
			return a, err
		}
		checked.Type = balanceType
		o.amend(tx, &a, &checked)
		return a, nil
	}}
}

// lockWithPIN locks an account, and its count of wrong PINs.
func (o Operator) lockWithPIN(address types.Address) func(*store.LockSet) {
	return func(locks *store.LockSet) {
		o.service.LockAccounts(address)(locks)
		locks.Rows = append(locks.Rows, am.WrongPINTable.Row(string(address)))
	}
}

// PINLockedUntil returns the end of an account's lock-out after wrong PINs, or the zero time.
func (o Operator) PINLockedUntil(ctx context.Context, a *ledger.Account) (time.Time, error) {
	return run(ctx, o, o.lockWithPIN(a.Address), func(tx *am.Tx) (time.Time, error) {
		if wrong, _ := am.WrongPINTable.Get(tx.Store, string(a.Address), tx.Now); wrong.PIN == a.PIN {
			return wrong.LockedUntil, nil
		}
		return time.Time{}, nil
	})
}

// checkAmendment returns the amendment with its date as it is to be stored.
func (o Operator) checkAmendment(change Amendment, now time.Time) (Amendment, error) {
	if change.Expires != nil {
		expires, err := checkExpiry(*change.Expires)
		if err != nil {
			return change, err
		}
		if !expires.IsZero() && !expires.After(now) {
			return change, types.ErrInvalidTime.Errorf("%s has passed, and would forfeit the balance; debit it if that is meant", types.FormatTime(expires))
		}
		change.Expires = &expires
	}
	if change.PIN != nil {
		if err := o.checkText("PIN", *change.PIN); err != nil {
			return change, err
		}
	}
	return change, cmp.Or(checkThreshold(change.Low), o.checkText("reason", change.Reason))
}

func (o Operator) amend(tx *am.Tx, a *ledger.Account, change *Amendment) {
	cause := tx.Cause.WithText(change.Reason)
	var changed []string
	if change.Low != nil || change.DefaultLow {
		a.Low = change.Low
		changed = append(changed, "low")
	}
	if change.PIN != nil {
		a.PIN = o.service.HashPIN(string(a.ID()), *change.PIN)
		am.WrongPINTable.Delete(tx.Store, string(a.Address))
		changed = append(changed, "pin")
	}
	if len(changed) > 0 {
		tx.Store.PutAccount(a)
	}
	expires := a.Balance(change.Type).Expires
	if change.Expires != nil {
		expires = *change.Expires
		changed = append(changed, "expiry")
	}
	if len(changed) > 0 {
		e := a.Change(change.Type, expires, tx.Now)
		e.Cause = cause
		e.Reference = strings.Join(changed, ",")
		tx.Record(a, e)
	}
	if change.Disabled != nil {
		if e, changes := a.SetDisabled(*change.Disabled, tx.Now); changes {
			e.Cause = cause
			tx.Record(a, e)
		}
	}
}
