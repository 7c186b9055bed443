package am

import (
	"cmp"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Transfer moves money from one balance to another, in one commit. Its result has the
// sender's entry, and then the receiver's.
type Transfer struct {
	From, To User
	Money    Money
	// Text goes into both histories.
	Text string
}

// Method implements [Operation].
func (t *Transfer) Method() op.Method { return op.MethodTransferReq }

// Locks implements [Operation].
func (t *Transfer) Locks(s *Service, locks *store.LockSet) {
	t.From.lock(s, locks)
	t.To.lock(s, locks)
}

// Apply implements [Operation].
func (t *Transfer) Apply(tx *Tx) error {
	err := cmp.Or(argument("from", tx.Permit(&t.From)), argument("to", tx.Permit(&t.To)), argument("amount", tx.permitMoney(&t.Money)), tx.checkText(t.Text))
	if err != nil {
		return err
	}
	from, fromType, err := tx.openPermitted(&t.From)
	if err != nil {
		return argument("from", err)
	}
	to, toType, err := tx.openPermitted(&t.To)
	if err != nil {
		return argument("to", err)
	}
	if err := t.Money.suits(&from); err != nil {
		return err
	}
	transfer := ledger.Transfer{From: &from, To: &to, FromType: fromType, ToType: toType, Amount: t.Money.Amount, Cause: tx.Cause.WithText(t.Text)}
	if to.Address == from.Address {
		transfer.To = &from
	}
	out, in, err := transfer.Entries(tx.Now)
	if err != nil {
		return err
	}
	tx.Record(transfer.From, out)
	tx.Record(transfer.To, in)
	return nil
}

func (t *Transfer) content() content {
	terms := []string{"transfer", t.From.balance(), string(t.To.Address), t.To.balance(), t.Money.spelt(), t.Text}
	return content{t.From.Address, terms, &t.Money}
}
