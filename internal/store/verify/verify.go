// Package verify checks a store of either kind for `parlay verify`: each balance and
// what is held from it must equal the sum of its history, the totals must agree with the
// entries, and no undelivered message may be missing. It only reads.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	accountsAtOnce, entriesAtOnce = 1000, 10_000
	// maxProblems limits the output for a badly damaged store.
	maxProblems = 100
)

// A Report counts what has been checked.
type Report struct {
	Accounts int64 `json:"accounts"`
	Entries  int64 `json:"entries"`
	// Trimmed accounts have lost their oldest entries to retention. They are checked
	// from the oldest that is left.
	Trimmed int64 `json:"trimmed_accounts"`
	// Lost counts the entries that are missing since a salvage.
	Lost     int64 `json:"lost_entries"`
	Messages int64 `json:"undelivered_messages"`
}

// A trimmer is a store with a retention setting.
type trimmer interface {
	// Trimmed reports whether retention has ever removed history.
	Trimmed(context.Context) (bool, error)
}

type verifier struct {
	store   store.Store
	trimmed bool
	// salvaged says that the store admits to a loss, and lost how many entries that was.
	salvaged bool
	lost     store.Salvaged
	report   Report
	problems []error
	// counted are the totals of the entries that have been read, and balances the sum of
	// all balances in each currency.
	counted  store.Totals
	balances map[string]decimal.Decimal
}

// Run starts a store, and checks each balance against its history and that every
// undelivered message is there. Its error names the accounts that fail.
func Run(ctx context.Context, s store.Store, progress func(Report)) (Report, error) {
	v := &verifier{store: s, counted: make(store.Totals), balances: make(map[string]decimal.Decimal)}
	err := s.Start(ctx, store.Unobserved{})
	if t, ok := s.(trimmer); ok && err == nil {
		v.trimmed, err = t.Trimmed(ctx)
	}
	if err == nil {
		err = v.read(ctx, nil, func(tx store.Tx) { v.lost, v.salvaged = store.SalvageTable.Get(tx, store.RecoveryKey) })
	}
	for after, more := types.Address(""), true; more && err == nil && len(v.problems) < maxProblems; progress(v.report) {
		var accounts []ledger.Account
		accounts, err = v.page(ctx, after)
		for i := 0; i < len(accounts) && err == nil; i++ {
			if problem := v.account(ctx, &accounts[i]); problem != nil {
				v.problems = append(v.problems, fmt.Errorf("account %s: %w", accounts[i].Address.Short(), problem))
			}
			after, err = accounts[i].Address, ctx.Err()
		}
		more = len(accounts) == accountsAtOnce
	}
	// An account that fails has not been counted to its end.
	if err == nil && len(v.problems) == 0 {
		err = v.totals(ctx)
	}
	if err == nil {
		err = v.mailboxes(ctx)
	}
	return v.report, errors.Join(append(v.problems[:min(len(v.problems), maxProblems)], err)...)
}

func (v *verifier) page(ctx context.Context, after types.Address) (accounts []ledger.Account, err error) {
	var addresses []types.Address
	if err := v.read(ctx, nil, func(tx store.Tx) { addresses = tx.Addresses(after, accountsAtOnce) }); err != nil {
		return nil, err
	}
	accounts = make([]ledger.Account, len(addresses))
	return accounts, v.read(ctx, addresses, func(tx store.Tx) {
		for i, address := range addresses {
			var found bool
			accounts[i], found = tx.Account(address)
			if !found {
				tx.Fail(fmt.Errorf("%w: account %s is listed but cannot be found", store.ErrDamaged, address.Short()))
			}
		}
	})
}

// account walks a history backwards, undoing each entry.
func (v *verifier) account(ctx context.Context, a *ledger.Account) error {
	v.report.Accounts++
	w := walk{next: a.Entries, balances: make(map[string]types.Amount, len(a.Balances))}
	for _, b := range a.Balances {
		w.balances[b.Type] = b.Amount
		v.balances[a.Currency] = v.balances[a.Currency].Add(b.Amount.Decimal())
	}
	for _, h := range a.Holds {
		w.held += h.Amount
	}
	for w.next > 0 {
		entries, err := v.store.History(ctx, store.HistoryQuery{Address: a.Address, Through: w.next, Limit: entriesAtOnce})
		switch {
		case err != nil:
			return err
		case len(entries) == 0 && v.trimmed:
			v.report.Trimmed++
			return nil
		case len(entries) == 0:
			return v.skipTo(&w, 0)
		}
		for _, e := range slices.Backward(entries) {
			if err := cmp.Or(v.skipTo(&w, e.Number), w.undo(&e)); err != nil {
				return err
			}
			v.counted.At(store.TotalKeyOf(a.Currency, &e)).Count(e.Amount)
			v.report.Entries++
		}
	}
	return w.finish()
}

// skipTo passes the missing entries down to a number, if a salvage has admitted to them.
func (v *verifier) skipTo(w *walk, number uint64) error {
	if number == w.next {
		return nil
	}
	if number > w.next || uint64(v.report.Lost)+w.next-number > v.lost.LostEntries {
		return fmt.Errorf("entry %d is missing", w.next)
	}
	v.report.Lost += int64(w.next - number)
	w.next, w.gap = number, true
	clear(w.balances)
	return nil
}

// A walk is an account as it was before the entries that have been undone.
type walk struct {
	// next is the number of the entry to undo.
	next     uint64
	balances map[string]types.Amount
	held     types.Amount
	// gap says that entries were skipped. A balance is then unknown until an entry gives it.
	gap bool
}

func (w *walk) undo(e *ledger.Entry) error {
	after := e.After
	if amount, known := w.balances[after.Type]; after.Amount != amount && (known || !w.gap) {
		return fmt.Errorf("entry %d leaves %s in the balance %s, but what follows starts from %s", e.Number, after.Amount, after.Type, amount)
	}
	if after.Amount < 0 || after.Amount > types.MaxAmount {
		return fmt.Errorf("entry %d leaves %s, which no balance can hold", e.Number, after.Amount)
	}
	w.balances[after.Type] = after.Amount - e.Amount
	if ledger.MovesHeld(e.Kind) {
		w.held += e.Amount
	}
	if w.held < 0 && !w.gap {
		return fmt.Errorf("entry %d holds %s more than has been freed or is held now", e.Number, -w.held)
	}
	w.next--
	return nil
}

// finish checks that nothing is left before the first entry.
func (w *walk) finish() error {
	for balanceType, rest := range w.balances {
		if rest != 0 {
			return fmt.Errorf("the balance %s differs from the sum of its history by %s", balanceType, rest)
		}
	}
	if w.held != 0 && !w.gap {
		return fmt.Errorf("the holds differ from the sum of their history by %s", w.held)
	}
	return nil
}

func (v *verifier) mailboxes(ctx context.Context) error {
	var backlog []store.Mailbox
	if err := v.read(ctx, nil, func(tx store.Tx) { backlog = tx.Backlog() }); err != nil {
		return err
	}
	for _, box := range backlog {
		var found uint64
		if err := v.store.Messages(ctx, box.ID, box.Acknowledged, box.Posted, func(uint64, []byte) bool { found++; return true }); err != nil {
			return err
		}
		v.report.Messages += int64(found)
		if found != box.Waiting() {
			return fmt.Errorf("session %d has %d of its %d undelivered messages", box.ID, found, box.Waiting())
		}
	}
	return nil
}

func (v *verifier) read(ctx context.Context, accounts []types.Address, run func(store.Tx)) error {
	_, err := v.store.Apply(ctx, []store.Command{readCommand{accounts, run}})
	return err
}

type readCommand struct {
	accounts []types.Address
	run      func(store.Tx)
}

func (r readCommand) Locks(set *store.LockSet) { set.Accounts = append(set.Accounts, r.accounts...) }
func (r readCommand) Run(tx store.Tx)          { r.run(tx) }
