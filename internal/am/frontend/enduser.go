package frontend

import (
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// ErrWrongPIN refuses an end user whose PIN is missing, wrong or locked.
const ErrWrongPIN types.Reason = "wrong-pin"

// An EndUser is an account's address, and the PIN that was given for it.
type EndUser struct {
	Address types.Address
	PIN     string
}

// A pinCheck implements [am.EndUser].
type pinCheck struct {
	service *am.Service
	spec    Spec
	user    EndUser
}

func (p *pinCheck) PIN() string { return p.user.PIN }

func (p *pinCheck) Locks(locks *store.LockSet) {
	locks.Rows = append(locks.Rows, am.WrongPINTable.Row(string(p.user.Address)))
}

// Verify admits a user who is within the agreement and knows the account's PIN.
func (p *pinCheck) Verify(tx *am.Tx, retry am.Retry) error {
	user := &am.User{Address: p.user.Address}
	// Refusing a retry would tell the caller that its credit failed, so what has become of
	// the account and its PIN since does not count. During a lock-out every PIN gets the
	// same answer, or retries would be a way to go on guessing.
	if retry == am.RetryWithSamePIN || retry == am.RetryWithOtherPIN && p.user.PIN != "" && p.lockedOut(tx) {
		return tx.Permit(user)
	}
	a, _, err := tx.Open(user)
	if err != nil {
		return err
	}
	if err := p.checkPIN(tx, &a); err != nil {
		return err
	}
	if p.spec.Currency != "" && a.Currency != p.spec.Currency {
		return types.ErrWrongCurrency.Errorf("the account is not in %s, the currency of this service", p.spec.Currency)
	}
	return nil
}

// checkPIN does not count a missing PIN as a guess: front-ends try without one, to learn
// whether to ask for it.
func (p *pinCheck) checkPIN(tx *am.Tx, a *ledger.Account) error {
	if a.PIN == "" || p.spec.VerifiesUsers {
		return nil
	}
	if p.user.PIN == "" {
		return ErrWrongPIN.Errorf("the account needs its PIN")
	}
	key := string(a.Address)
	wrong, counting := am.WrongPINTable.Get(tx.Store, key, tx.Now)
	if wrong.PIN != a.PIN {
		wrong = am.WrongPINs{PIN: a.PIN}
	}
	switch {
	case wrong.Count >= p.spec.PINAttempts:
		return ErrWrongPIN.Errorf("the PIN is locked for a while, after %d wrong ones", wrong.Count)
	case !p.service.IsPIN(a.PIN, string(a.ID()), p.user.PIN):
		wrong.Count++
		until := tx.Now.Add(p.spec.Lockout)
		if wrong.Count >= p.spec.PINAttempts {
			wrong.LockedUntil = until
		}
		am.WrongPINTable.Put(tx.Store, key, wrong, until)
		return ErrWrongPIN.Errorf("the PIN is wrong")
	case counting:
		am.WrongPINTable.Delete(tx.Store, key)
	}
	return nil
}

// lockedOut reports whether wrong PINs have used up the account's attempts.
func (p *pinCheck) lockedOut(tx *am.Tx) bool {
	wrong, _ := am.WrongPINTable.Get(tx.Store, string(p.user.Address), tx.Now)
	return wrong.Count >= p.spec.PINAttempts
}
