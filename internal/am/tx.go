package am

import (
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Tx is one command's view of the store. It knows who is asking, and [Tx.Open] limits
// them to their agreement.
type Tx struct {
	// Store is for rows, and for what raises no events. In a dry run it forgets what is written.
	Store store.Tx
	// Now is the one time of the whole command.
	Now time.Time
	// Agreement is the caller's. The operator's allows everything.
	Agreement *types.Agreement
	// Cause names the caller and the reference, for the history.
	Cause ledger.Cause

	service *Service
	config  *Config
	// batch is Store, except that it keeps what is written in a dry run too.
	batch store.Tx
	// manager is nil unless the command is one of the standard's calls.
	manager *catalog.Manager
	// authorized says that the caller may use the method.
	authorized bool
	result     Result
	unlimited  types.Agreement
	// recorded counts the entries in result that this command has made.
	recorded int
	// movedTo is the new address of the account that this command has moved, if any.
	movedTo types.Address
	// expired counts the entries that expire has recorded.
	expired int
}

// begin reuses the service's one Tx, so that a command allocates nothing.
func (s *Service) begin(batch store.Tx, c *Command) *Tx {
	tx := &s.tx
	tx.service, tx.config = s, &s.config
	tx.Store, tx.batch, tx.Now = batch, batch, s.Now()
	if c.DryRun {
		tx.Store = dryRun{batch}
	}
	tx.Agreement, tx.manager, tx.authorized = &tx.unlimited, c.Caller.manager, false
	tx.Cause = ledger.Cause{Application: c.Caller.name(), Actor: c.Caller.Actor}
	tx.recorded, tx.expired = 0, 0
	tx.movedTo = ""
	tx.result = Result{Changes: tx.result.Changes[:0]}
	return tx
}

// dryRun is a transaction that forgets what is written to it.
type dryRun struct{ store.Tx }

func (dryRun) PutAccount(*ledger.Account)                       {}
func (dryRun) Record(a *ledger.Account, e *ledger.Entry)        { a.Apply(e) }
func (dryRun) Move(a *ledger.Account, to types.Address)         { a.Identity, a.Address = a.ID(), to }
func (dryRun) Put(store.RowID, []byte)                          {}
func (dryRun) PutReference(store.ReferenceKey, store.Reference) {}

// authorize finds the caller's agreement, and checks the method and the rate against it.
func (tx *Tx) authorize(c *Command) error {
	var app *catalog.Application
	switch m := tx.manager; {
	case m != nil:
		app = m.Owner
		tx.Agreement = m.Agreement()
		tx.Cause.Actor = m.Actor
	case c.Caller.Application != "":
		var err error
		app, err = tx.service.catalog.Application(c.Caller.Application)
		if err != nil {
			return types.ErrUnauthorized.Errorf("the application has been removed")
		}
		tx.Agreement = app.Agreement
	default:
		return nil
	}
	method := c.method()
	// Without a callback a session can do nothing, so setting one is always allowed.
	if method == op.MethodSetCallback || method == op.MethodSetCallbackWithSessionID {
		return nil
	}
	if err := agreement.PermitMethod(tx.Agreement, method, c.Operation.Method()); err != nil {
		return err
	}
	if !c.counted {
		if err := app.CountCall(tx.Now); err != nil {
			return err
		}
		c.counted = true
	}
	if tx.manager != nil && method.Asynchronous() && len(tx.manager.Callbacks) == 0 {
		return types.ErrNoCallback.Errorf("call setCallback before %s", method)
	}
	tx.authorized = true
	return nil
}

func (tx *Tx) isOperator() bool { return tx.Agreement == &tx.unlimited }

// isCommandLine reports whether a manager, which may be nil, is a session of the server's own
// command line. That is the operator, with an application's calls.
func isCommandLine(m *catalog.Manager) bool { return m != nil && m.Application == staff.Application }

// Permit checks a user against the agreement. It comes before any look at the
// store, so that a refusal says nothing about who has an account.
func (tx *Tx) Permit(u *User) error {
	if u.invalid != nil {
		return u.invalid
	}
	plan := u.plan
	if plan == types.P_ADDRESS_PLAN_NOT_PRESENT {
		plan = u.Address.Plan()
	}
	return agreement.PermitAddress(tx.Agreement, plan, u.Address)
}

// permitKnown is Permit for an account that a reference names. The plan that the caller once
// spelt it in is not kept, so any that fits the account will do.
func (tx *Tx) permitKnown(address types.Address) error {
	plan := address.Plan()
	if !agreement.Allows(tx.Agreement.Plans, plan) && agreement.AllowsPlanOf(tx.Agreement, address.TpAddress()) {
		plan = types.P_ADDRESS_PLAN_NATIONAL
	}
	return agreement.PermitAddress(tx.Agreement, plan, address)
}

// Open returns the account of a user within the agreement, and the balance type that the
// user names, as the account spells it.
func (tx *Tx) Open(u *User) (a ledger.Account, balanceType string, err error) {
	if err = tx.Permit(u); err != nil {
		return a, "", err
	}
	return tx.openPermitted(u)
}

// openPermitted is Open for a user who has passed Permit.
func (tx *Tx) openPermitted(u *User) (a ledger.Account, balanceType string, err error) {
	a, err = tx.Account(u.Address)
	if err != nil {
		return a, "", err
	}
	if err = agreement.PermitCurrency(tx.Agreement, a.Currency); err != nil {
		return a, "", err
	}
	balanceType, err = tx.config.Policy.BalanceType(&a, u.BalanceType)
	return a, balanceType, err
}

// openFor is Open for an operation that moves money in or out of the account.
func (tx *Tx) openFor(u *User, m *Money) (a ledger.Account, balanceType string, err error) {
	if err = tx.Permit(u); err != nil {
		return a, "", argument("user", err)
	}
	if err = tx.permitMoney(m); err != nil {
		return a, "", argument("amount", err)
	}
	a, balanceType, err = tx.openPermitted(u)
	if err != nil {
		return a, "", argument("user", err)
	}
	return a, balanceType, m.suits(&a)
}

func (tx *Tx) permitMoney(m *Money) error {
	if m.Currency != "" {
		if err := agreement.PermitCurrency(tx.Agreement, m.Currency); err != nil {
			return err
		}
	}
	if m.invalid != nil {
		return m.invalid
	}
	return ledger.CheckAmount(m.Amount)
}

// Account loads an account without asking the agreement, having forfeited what has expired
// and freed the holds that have lapsed. So neither is ever seen, however late the sweep is.
func (tx *Tx) Account(address types.Address) (ledger.Account, error) {
	a, found := tx.batch.Account(address)
	if !found {
		return a, types.ErrUnknownSubscriber.Errorf("there is no account %s", address.Short())
	}
	if next := a.NextExpiry(); !next.IsZero() && !tx.Now.Before(next) {
		return tx.expire(a), nil
	}
	return a, nil
}

// expire records what time has done to an account. That is no part of the command, so it
// is kept and announced even if the command is refused or a dry run.
func (tx *Tx) expire(a ledger.Account) ledger.Account {
	change := &Change{Account: a}
	for {
		var due []ledger.Entry
		if e, expires := change.Account.Expire(tx.Now); expires {
			due = []ledger.Entry{e}
		} else {
			due = change.Account.Lapse(tx.Now)
		}
		if len(due) == 0 {
			return change.Account
		}
		for _, e := range due {
			change.Entry = e
			tx.batch.Record(&change.Account, &change.Entry)
			tx.service.postEvents(tx.batch, change)
			tx.expired++
		}
	}
}

// Record applies entries to an account and stores them. Their events are posted when the
// command ends.
func (tx *Tx) Record(a *ledger.Account, entries ...ledger.Entry) {
	for i := range entries {
		// The store is given the copies, so that the operation's account can stay off the heap.
		tx.result.Changes = append(tx.result.Changes, Change{*a, entries[i]})
		change := &tx.result.Changes[len(tx.result.Changes)-1]
		tx.Store.Record(&change.Account, &change.Entry)
		*a = change.Account
		tx.recorded++
	}
}

// Move gives the command's account another address. The events of the entries that are
// recorded already keep the old one.
func (tx *Tx) Move(a *ledger.Account, to types.Address) {
	tx.Store.Move(a, to)
	tx.movedTo = to
}

// checkText refuses a text for the history that is too long.
func (tx *Tx) checkText(text string) error { return tx.config.Limits.CheckText(text) }

// optionalAmount checks an amount that may be left out, and then returns 0.
func (tx *Tx) optionalAmount(a *ledger.Account, m *Money) (types.Amount, error) {
	if m == nil {
		return 0, nil
	}
	if err := tx.permitMoney(m); err != nil {
		return 0, argument("amount", err)
	}
	return m.Amount, m.suits(a)
}
