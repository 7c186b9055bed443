package am

import (
	"cmp"
	"strconv"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Refund gives back all or part of a debit or a capture.
type Refund struct {
	// User's balance type is not used: the money goes back where it came from.
	User        User
	Transaction int32
	// Money is nil for all that has not been refunded yet.
	Money *Money
	// Text goes into the history.
	Text string

	// key is that of the charge's row in refundTable, once Apply has found it.
	key string
}

// Method implements [Operation].
func (r *Refund) Method() op.Method { return op.MethodRefundReq }

// Locks implements [Operation]. Until Apply knows better, it supposes that the account's ID
// is its address, and the entry's number its transaction ID.
func (r *Refund) Locks(s *Service, locks *store.LockSet) {
	r.User.lock(s, locks)
	if !locks.AccountsOnly {
		key := cmp.Or(r.key, refundKey(ledger.AccountID(r.User.Address), uint64(r.Transaction)))
		locks.Rows = append(locks.Rows, refundTable.Row(key))
	}
}

// Apply implements [Operation].
func (r *Refund) Apply(tx *Tx) error {
	a, _, err := tx.Open(&r.User)
	if err != nil {
		return argument("user", err)
	}
	amount, err := tx.optionalAmount(&a, r.Money)
	if err = cmp.Or(err, tx.checkText(r.Text)); err != nil {
		return err
	}
	charge, found := tx.entry(a.Address, a.EntryNumber(r.Transaction))
	if !found {
		return types.ErrUnknownTransaction.Errorf("the history of %s has no transaction %d", a.Address.Short(), r.Transaction)
	}
	if doubt, _ := store.DoubtTable.Get(tx.Store, string(a.ID())); charge.Number < doubt {
		return types.ErrNotRefundable.Errorf("a salvage has lost records that may have refunded transaction %d; credit what is owed instead", r.Transaction)
	}
	r.key = refundKey(a.ID(), charge.Number)
	row, _ := refundTable.Get(tx.Store, r.key)
	e, err := a.Refund(ledger.Refund{Charge: &charge, Refunded: row.Total, Amount: amount, Cause: tx.Cause.WithText(r.Text)}, tx.Now)
	if err != nil {
		return err
	}
	tx.Record(&a, e)
	row.add(&charge, &e)
	refundTable.Put(tx.Store, r.key, row)
	return nil
}

func (r *Refund) content() content {
	terms := []string{"refund", strconv.Itoa(int(r.Transaction)), r.Money.spelt(), r.Text}
	return content{r.User.Address, terms, r.Money}
}
