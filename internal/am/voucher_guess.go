package am

import (
	"cmp"
	"errors"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// ErrTooManyAttempts refuses a voucher, unchecked, after too many wrong ones.
const ErrTooManyAttempts types.Reason = "too-many-attempts"

// wrongVoucherTable counts wrong guesses at PINs and codes.
const wrongVoucherTable store.Expiring[int] = "vouchers.wrong"

// guessVoucher calls find, unless one of the keys is locked out. It counts a miss for each key,
// even in a dry run.
func (tx *Tx) guessVoucher(keys []string, find func() (ledger.Voucher, bool)) (ledger.Voucher, error) {
	limits := &tx.config.Limits
	throttle := store.Throttle{Table: wrongVoucherTable, Failures: limits.VoucherAttempts, Lockout: limits.VoucherLockout}
	for _, key := range keys {
		if throttle.Locked(tx.batch, key, tx.Now) {
			return ledger.Voucher{}, ErrTooManyAttempts.Errorf("too many wrong vouchers were tried; try again later")
		}
	}
	v, found := find()
	if found {
		return v, nil
	}
	for _, key := range keys {
		throttle.Fail(tx.batch, key, tx.Now)
	}
	return ledger.Voucher{}, wrongVoucher()
}

// wrongVoucher is the one refusal for all that is wrong with a voucher, so a guesser learns nothing.
func wrongVoucher() error {
	return types.ErrUnknownVoucher.Errorf("the voucher is unknown, spent, blocked, expired or another account's, or its PIN is wrong")
}

// OperatorsGuessKey says under which key the back office's wrong vouchers are counted: for the
// member of staff, or with the admin token for the account, if there is one. That is apart from
// the count of the account's user, so that support can help one who is locked out.
func OperatorsGuessKey(actor string, account types.Address) string {
	return ledger.Operator + " " + cmp.Or(actor, string(account))
}

// VoucherByCode finds a voucher for the operator. Wrong codes are counted under guessKey,
// which [LockGuesses] adds to a lock set.
func (tx *Tx) VoucherByCode(code, guessKey string) (ledger.Voucher, error) {
	v, err := tx.guessVoucher([]string{guessKey}, func() (ledger.Voucher, bool) {
		return voucher.ByCode(tx.Store, tx.service.HashCode(code))
	})
	if errors.Is(err, types.ErrUnknownVoucher) {
		return v, types.ErrUnknownVoucher.Errorf("no voucher has that code; one with a PIN needs its serial")
	}
	return v, err
}

// LockGuesses returns the lock set of a command that counts wrong vouchers under these keys.
func LockGuesses(keys ...string) func(*store.LockSet) {
	return func(locks *store.LockSet) {
		for _, key := range keys {
			locks.Rows = append(locks.Rows, wrongVoucherTable.Row(key))
		}
	}
}
