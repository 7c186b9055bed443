package am

import (
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An EndUser is an account's address, and the PIN that was given for it.
type EndUser struct {
	Address types.Address
	PIN     string
}

func userOf(u EndUser) *user {
	return &user{given: &types.TpAddress{Plan: u.Address.Plan()}, address: u.Address}
}

// open returns the account of a user who is within the agreement and knows its PIN.
func (f *FrontEnd) open(c *caller, u EndUser) (ledger.Account, error) {
	a, _, err := c.open(userOf(u))
	if err != nil {
		return a, err
	}
	if err := f.verify(c, &a, u.PIN); err != nil {
		return a, err
	}
	if f.Currency != "" && a.Currency != f.Currency {
		return a, types.ErrWrongCurrency.Errorf("the account is not in %s, the currency of this service", f.Currency)
	}
	return a, nil
}

// wrongPINTable is keyed by address. All applications count together.
const wrongPINTable store.Expiring[wrongPINs] = "pins.wrong"

// wrongPINs counts against one PIN, so an operator ends a lock-out by setting another.
type wrongPINs struct {
	PIN   string `json:"pin"`
	Count int    `json:"count"`
}

// verify checks an end user's PIN. A missing one guesses nothing and is not counted:
// front-ends try without, to learn whether to ask for it.
func (f *FrontEnd) verify(c *caller, a *ledger.Account, pin string) error {
	if a.PIN == "" || f.VerifiesUsers {
		return nil
	}
	if pin == "" {
		return ErrWrongPIN.Errorf("the account needs its PIN")
	}
	key := string(a.Address)
	wrong, counting := wrongPINTable.Get(c.tx, key, c.now)
	if wrong.PIN != a.PIN {
		wrong = wrongPINs{PIN: a.PIN}
	}
	switch {
	case wrong.Count >= f.PINAttempts:
		return ErrWrongPIN.Errorf("the PIN is locked for a while, after %d wrong ones", wrong.Count)
	case !c.isPIN(a.PIN, key, pin):
		wrong.Count++
		wrongPINTable.Put(c.tx, key, wrong, c.now.Add(f.Lockout))
		return ErrWrongPIN.Errorf("the PIN is wrong")
	case counting:
		wrongPINTable.Delete(c.tx, key)
	}
	return nil
}

// lockedOut reports whether wrong PINs have used up an account's attempts.
func (f *FrontEnd) lockedOut(c *caller, address types.Address) bool {
	wrong, _ := wrongPINTable.Get(c.tx, string(address), c.now)
	return wrong.Count >= f.PINAttempts
}
