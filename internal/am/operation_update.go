package am

import (
	"errors"
	"strconv"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Update debits or credits one balance.
type Update struct {
	User  User
	Money Money
	Debit bool
	// Days is the standard's period: how long the balance is to last. 0 leaves it to the policy.
	Days int32
	// KeepExpiry leaves the expiry date alone, whatever the policy.
	KeepExpiry bool
	// Text goes into the history.
	Text string
}

// Method implements [Operation].
func (u *Update) Method() op.Method {
	if u.Debit {
		return op.MethodDebitReq
	}
	return op.MethodCreditReq
}

// Locks implements [Operation].
func (u *Update) Locks(s *Service, locks *store.LockSet) { u.User.lock(s, locks) }

// Apply implements [Operation].
func (u *Update) Apply(tx *Tx) error {
	a, balanceType, err := tx.openFor(&u.User, &u.Money)
	if err != nil {
		return err
	}
	if err := tx.checkText(u.Text); err != nil {
		return err
	}
	update := ledger.Update{
		Kind: types.KindCredit, Type: balanceType, Amount: u.Money.Amount, Currency: a.Currency,
		Days: u.Days, KeepExpiry: u.KeepExpiry, Cause: tx.Cause.WithText(u.Text),
	}
	if u.Debit {
		update.Kind = types.KindDebit
	}
	e, err := tx.config.Policy.Update(&a, &update, tx.Now)
	if errors.Is(err, types.ErrInvalidArgument) {
		return argument("period", err)
	}
	if err != nil {
		return err
	}
	tx.Record(&a, e)
	return nil
}

// content spells a plain credit as the references of a format-1 store have it.
func (u *Update) content() content {
	terms := []string{"recharge", u.User.balance(), u.Money.spelt(), strconv.Itoa(int(u.Days))}
	if u.Debit {
		terms[0] = "debit"
	}
	if u.KeepExpiry || u.Text != "" {
		terms = append(terms, strconv.FormatBool(u.KeepExpiry), u.Text)
	}
	return content{u.User.Address, terms, &u.Money}
}
