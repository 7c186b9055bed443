package am

import (
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// wrongVoucherTable counts guesses twice: by address, against one user who tries many
// vouchers, and by voucher.Key, against many users who try one.
const wrongVoucherTable store.Expiring[int] = "vouchers.wrong"

// Refusals of a redemption.
const (
	ErrNoVouchers      types.Reason = "vouchers-not-accepted"
	ErrTooManyAttempts types.Reason = "too-many-attempts"
)

// A Redeem credits a voucher to an account, and spends the voucher.
//
// The operator needs no PIN, since a card can be damaged, and is told the exact cause of
// a refusal. For an application all wrong vouchers are refused alike, and are counted.
type Redeem struct {
	Address types.Address
	Serial  int32
	// PIN is as the user entered it.
	PIN    string
	Policy VoucherPolicy
}

// A VoucherPolicy limits the redemptions of applications.
type VoucherPolicy struct {
	Disabled bool
	// So many wrong vouchers lock an account, or a voucher, out for Lockout.
	Attempts int
	Lockout  time.Duration
}

// Method implements [Operation].
func (r *Redeem) Method() op.Method { return op.MethodUpdateBalanceReq }

// Locks implements [Operation].
func (r *Redeem) Locks(s *Service, locks *store.LockSet) {
	s.catalog.LockAccount(locks, r.Address)
	locks.Rows = append(locks.Rows, voucher.Row(r.Serial), voucher.OwnedRow(r.Address, r.Serial))
	for _, key := range r.throttleKeys() {
		locks.Rows = append(locks.Rows, wrongVoucherTable.Row(key))
	}
}

// Apply implements [Operation].
func (r *Redeem) Apply(tx *Tx) error {
	if r.Policy.Disabled {
		return ErrNoVouchers
	}
	a, _, err := tx.Open(&User{Address: r.Address})
	if err != nil {
		return err
	}
	find := r.findForApplication
	if tx.isOperator() {
		find = r.findForOperator
	}
	v, err := find(tx)
	if err != nil {
		return err
	}
	balanceType, err := tx.config.Policy.BalanceType(&a, v.Type)
	if err != nil {
		return err
	}
	e, err := tx.config.Policy.Update(&a, &ledger.Update{
		Kind: types.KindVoucher, Type: balanceType, Amount: v.Amount, Currency: v.Currency,
		Cause: tx.cause("voucher " + strconv.Itoa(int(v.ID))),
	}, tx.Now)
	if err != nil {
		return err
	}
	tx.Record(&a, e)
	v.State, v.Closed, v.SpentBy = ledger.VoucherSpent, tx.Now, a.Address
	voucher.Put(tx.Store, &v)
	return nil
}

func (r *Redeem) content() (types.Address, []string) {
	return r.Address, []string{"voucher", voucher.Key(r.Serial), voucher.Ungroup(r.PIN)}
}

func (r *Redeem) throttleKeys() []string {
	if r.Serial == 0 {
		return []string{string(r.Address)}
	}
	return []string{string(r.Address), voucher.Key(r.Serial)}
}

// findForApplication does not count a spent or expired voucher with its right PIN as a guess.
func (r *Redeem) findForApplication(tx *Tx) (ledger.Voucher, error) {
	throttle := store.Throttle{Table: wrongVoucherTable, Failures: r.Policy.Attempts, Lockout: r.Policy.Lockout}
	for _, key := range r.throttleKeys() {
		if throttle.Locked(tx.batch, key, tx.Now) {
			return ledger.Voucher{}, ErrTooManyAttempts.Errorf("too many wrong vouchers were tried; try again later")
		}
	}
	v, found := voucher.Get(tx.Store, r.Serial)
	rightPIN := tx.service.IsVoucherPIN(&v, r.PIN)
	if !found || !rightPIN || v.Owner != "" && v.Owner != r.Address {
		for _, key := range r.throttleKeys() {
			throttle.Fail(tx.batch, key, tx.Now)
		}
		return v, types.ErrUnknownVoucher
	}
	if !v.Usable(tx.Now) {
		return v, types.ErrUnknownVoucher
	}
	return v, nil
}

func (r *Redeem) findForOperator(tx *Tx) (ledger.Voucher, error) {
	v, found := voucher.Get(tx.Store, r.Serial)
	switch {
	case !found || !v.Usable(tx.Now):
		return v, voucher.WhyUnusable(r.Serial, &v)
	case v.Owner != "" && v.Owner != r.Address:
		return v, types.ErrUnknownVoucher.Errorf("the voucher %d belongs to %s", r.Serial, v.Owner.Short())
	case r.PIN != "" && !tx.service.IsVoucherPIN(&v, r.PIN):
		return v, types.ErrUnknownVoucher.Errorf("the PIN is not that of the voucher %d", r.Serial)
	}
	return v, nil
}
