package storetest

import (
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Command is a [store.Command] that locks everything.
type Command func(store.Tx)

// Locks implements [store.Command].
func (Command) Locks(set *store.LockSet) { set.Everything = true }

// Run implements [store.Command].
func (c Command) Run(tx store.Tx) { c(tx) }

// A Declared is a command with a lock set.
type Declared struct {
	store.LockSet
	Command
}

// Locks implements [store.Command].
func (d Declared) Locks(set *store.LockSet) {
	set.Accounts, set.Mailboxes, set.Rows = append(set.Accounts, d.Accounts...), append(set.Mailboxes, d.Mailboxes...), append(set.Rows, d.Rows...)
	set.References = append(set.References, d.References...)
	set.Everything = set.Everything || d.Everything
}

// At returns a time, n seconds into the tests' day.
func At(n int) time.Time { return time.Date(2027, 1, 1, 0, 0, n, 250e6, time.UTC) }

// Credit adds to a main balance, opening the account if it has to.
func Credit(tx store.Tx, address types.Address, amount types.Amount, now time.Time) ledger.Entry {
	a, found := tx.Account(address)
	if !found {
		a = ledger.NewAccount(address, "EUR")
		tx.PutAccount(&a)
	}
	update := ledger.Update{Kind: types.KindCredit, Type: types.MainBalance, Amount: amount, Currency: "EUR"}
	e, err := new(ledger.Policy).Update(&a, &update, now)
	if err != nil {
		tx.Fail(err)
		return e
	}
	tx.Record(&a, &e)
	return e
}

// Step credits an account, posts to a mailbox and counts in a row, all by one.
func Step(address types.Address, id store.MailboxID, row store.RowID) Declared {
	set := store.LockSet{Accounts: []types.Address{address}, Mailboxes: []store.MailboxID{id}, Rows: []store.RowID{row}}
	return Declared{set, func(tx store.Tx) {
		Credit(tx, address, 1, At(0))
		tx.Post(id, 0, []byte(address))
		table := store.Table[int](row.Table)
		n, _ := table.Get(tx, row.Key)
		table.Put(tx, row.Key, n+1)
	}}
}

// Steps returns the balance, the number of posts and the count. Each Step adds one to each.
func (h *Harness) Steps(address types.Address, id store.MailboxID, row store.RowID) (steps [3]int) {
	h.Helper()
	h.Apply(func(tx store.Tx) {
		a, _ := tx.Account(address)
		n, _ := store.Table[int](row.Table).Get(tx, row.Key)
		steps = [3]int{int(a.Balance(types.MainBalance).Amount), int(tx.Mailbox(id).Posted), n}
	})
	return steps
}
