package am

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Redeem credits a voucher to an account, and spends the voucher. Serial, PIN and Code are
// as the user entered them. A caller that cannot tell a serial from a code sets both.
//
// An admin needs no PIN, since a card can be damaged. All staff are told the exact cause of
// a refusal. For an application all wrong vouchers are refused alike, and are counted.
type Redeem struct {
	Address     types.Address
	Serial, PIN string
	Code        string

	// id is that of the voucher, and actor the member of staff who asks, once Apply knows them.
	id    int32
	actor string
}

// Method implements [Operation].
func (r *Redeem) Method() op.Method { return op.MethodCreditReq }

// Locks implements [Operation]. The voucher behind a code or a supplier's serial is not known
// before the first run, so a store that needs its lock runs the command twice.
func (r *Redeem) Locks(s *Service, locks *store.LockSet) {
	s.catalog.LockAccount(locks, r.Address)
	if id := cmp.Or(r.id, voucher.ParseSerial(r.Serial)); id != 0 {
		locks.Rows = append(locks.Rows, voucher.Row(id), voucher.OwnedRow(r.Address, id))
	}
	LockGuesses(append(r.guessKeys(s), OperatorsGuessKey(r.actor, r.Address))...)(locks)
}

// Apply implements [Operation].
func (r *Redeem) Apply(tx *Tx) error {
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
	r.id = v.ID
	balanceType, err := tx.config.Policy.BalanceType(&a, v.Type)
	if err != nil {
		return err
	}
	e, err := tx.config.Policy.Update(&a, &ledger.Update{
		Kind: types.KindVoucher, Type: balanceType, Amount: v.Amount, Currency: v.Currency,
		Cause: tx.Cause.WithText("voucher " + strconv.Itoa(int(v.ID))),
	}, tx.Now)
	if err != nil {
		return err
	}
	tx.Record(&a, e)
	v.SetState(ledger.VoucherSpent, tx.Cause.By(), "", tx.Now)
	v.SpentBy, v.Identity = a.Address, a.Identity
	voucher.Put(tx.Store, &v)
	return nil
}

// content spells an ID and a PIN as the references of a format-1 store have them.
func (r *Redeem) content() content {
	id := voucher.ParseSerial(r.Serial)
	terms := []string{"voucher", voucher.Key(id), voucher.Ungroup(r.PIN)}
	if id == 0 || r.Code != "" && r.Code != r.Serial {
		terms = append(terms, voucher.Normalize(r.Serial), voucher.Normalize(r.Code))
	}
	return content{address: r.Address, terms: terms}
}

// guessKeys count a wrong guess twice: for the account, against one user who tries many
// vouchers, and for the serial, against many users who try one. The serial is hashed,
// because it may be a code with one wrong digit.
func (r *Redeem) guessKeys(s *Service) []string {
	serial := voucher.Normalize(r.Serial)
	if id := voucher.ParseSerial(r.Serial); id != 0 {
		serial = voucher.Key(id)
	}
	if serial == "" {
		return []string{string(r.Address)}
	}
	return []string{string(r.Address), s.HashPIN("serial", serial)}
}

// findForApplication does not count a worthless voucher with its right PIN or code as a guess.
func (r *Redeem) findForApplication(tx *Tx) (ledger.Voucher, error) {
	v, err := tx.guessVoucher(r.guessKeys(tx.service), func() (ledger.Voucher, bool) {
		v, found := voucher.BySerial(tx.Store, r.Serial)
		if tx.service.IsVoucherPIN(&v, r.PIN) && found && v.Allows(r.Address) {
			return v, true
		}
		v, found = voucher.ByCode(tx.Store, tx.service.HashCode(r.Code))
		return v, found && v.Allows(r.Address)
	})
	if err == nil && !v.Usable(tx.Now) {
		return v, wrongVoucher()
	}
	return v, err
}

func (r *Redeem) findForOperator(tx *Tx) (v ledger.Voucher, err error) {
	r.actor = tx.Cause.Actor
	switch {
	case r.Code != "":
		v, err = tx.VoucherByCode(r.Code, OperatorsGuessKey(r.actor, r.Address))
	case r.PIN != "": // which confirms the serial
		v, err = voucher.Find(tx.Store, r.Serial)
	default:
		v, err = voucher.FindExact(tx.Store, r.Serial)
	}
	switch {
	case err != nil:
		return v, err
	case !v.Usable(tx.Now):
		return v, voucher.WhyUnusable(&v)
	case !v.Allows(r.Address):
		return v, types.ErrUnknownVoucher.Errorf("the voucher %d belongs to %s", v.ID, v.Owner.Short())
	case r.PIN == "" && r.Code == "" && v.Owner == "" && tx.byAgent():
		return v, staff.ErrForbidden.Errorf("give the voucher's PIN or code; only an admin can redeem it without")
	case r.PIN != "":
		return v, r.checkPIN(tx, &v)
	}
	return v, nil
}

// checkPIN counts the wrong PINs of an agent. An admin has no need to guess.
func (r *Redeem) checkPIN(tx *Tx, v *ledger.Voucher) error {
	var keys []string
	if tx.byAgent() {
		keys = []string{OperatorsGuessKey(r.actor, r.Address)}
	}
	_, err := tx.guessVoucher(keys, func() (ledger.Voucher, bool) { return *v, tx.service.IsVoucherPIN(v, r.PIN) })
	if errors.Is(err, types.ErrUnknownVoucher) {
		return types.ErrUnknownVoucher.Errorf("the PIN is not that of the voucher %d", v.ID)
	}
	return err
}
