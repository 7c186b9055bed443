package am

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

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
	// Text goes into the history.
	Text string
}

// Method implements [Operation].
func (u *Update) Method() op.Method { return op.MethodUpdateBalanceReq }

// Locks implements [Operation].
func (u *Update) Locks(s *Service, locks *store.LockSet) { u.User.lock(s, locks) }

// Apply implements [Operation].
func (u *Update) Apply(tx *Tx) error {
	a, balanceType, err := tx.openFor(&u.User, &u.Money)
	if err != nil {
		return err
	}
	if err := tx.config.Limits.CheckText(u.Text); err != nil {
		return err
	}
	update := ledger.Update{Kind: types.KindCredit, Type: balanceType, Amount: u.Money.Amount, Currency: a.Currency, Days: u.Days, Cause: tx.cause(u.Text)}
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

func (u *Update) content() (types.Address, []string) {
	balanceType := strings.ToLower(cmp.Or(u.User.BalanceType, types.MainBalance))
	return u.User.Address, []string{"recharge", balanceType, u.Money.Amount.String(), strconv.Itoa(int(u.Days))}
}
