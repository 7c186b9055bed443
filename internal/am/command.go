package am

import (
	"context"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Command is one request to the service, from any transport or from the operator.
type Command struct {
	Caller Caller
	// Reference, if it has a code, makes the command take effect only once.
	Reference Reference
	// DryRun takes every step of the operation, and stores none of its changes.
	DryRun    bool
	Operation Operation

	// request is set if the outcome is to be posted to the caller's manager.
	request *request
}

// A Caller is who asks. The zero value is the operator, whom no agreement limits.
type Caller struct {
	// Application is the ID of an application that has proved who it is.
	Application string
	// EndUser is set if the application acts for a person who has to prove who they are too.
	EndUser EndUser
	// Actor is the member of staff who acts as the operator. [Service.Do] takes it from its context.
	Actor string

	// manager stands in for Application in the standard's calls.
	manager *catalog.Manager
}

// An EndUser is checked before the operation, in the same command.
type EndUser interface {
	// Locks adds what Verify uses.
	Locks(*store.LockSet)
	// PIN is the secret that the user gave, or empty.
	PIN() string
	// Verify refuses a user who may not use their account.
	Verify(tx *Tx, retry Retry) error
}

// An Operation is what a command does.
type Operation interface {
	// Method is what an application's agreement must allow, and what metrics count.
	Method() op.Method
	// Locks adds what Apply will change.
	Locks(*Service, *store.LockSet)
	// Apply checks its input, loads the accounts, asks the ledger and records the entries.
	// It records nothing unless it returns nil.
	Apply(*Tx) error
}

// A lockFinder is an operation that has to read the store before it can name its locks.
type lockFinder interface {
	lookUpLocks(context.Context, *Service) error
}

// A Result says what a command did.
type Result struct {
	// Changes are the entries that it recorded, in order.
	Changes []Change
	// Repeat says that the reference had been used for the same request, and nothing was changed.
	Repeat bool
}

// A Change is an entry, and its account as the entry left it.
type Change struct {
	Account ledger.Account
	Entry   ledger.Entry
}

// Execute is the one write path. It runs a command within a batch, whose lock set must hold
// the command's. The result is valid until the next command.
func (s *Service) Execute(batch store.Tx, c *Command) (Result, error) {
	tx := s.begin(batch, c)
	err := tx.authorize(c)
	if err == nil {
		err = tx.applyOnce(c)
	}
	// A caller hears the outcome before the events.
	if c.request != nil {
		c.request.postOutcome(tx, err)
	}
	if !c.DryRun {
		for i := range tx.result.Changes {
			s.postEvents(batch, &tx.result.Changes[i])
		}
	}
	return tx.result, err
}

// locks adds all that Execute will change.
func (c *Command) locks(s *Service, locks *store.LockSet) {
	c.Operation.Locks(s, locks)
	c.Reference.locks(c, locks)
	if c.Caller.EndUser != nil {
		c.Caller.EndUser.Locks(locks)
	}
}

// Do executes a command, and waits until it is durable. The error is a refusal, which
// matches a [types.Reason], or one of the store's.
func (s *Service) Do(ctx context.Context, c Command) (Result, error) {
	arrived := time.Now()
	c.Caller.Actor = staff.FromContext(ctx).Name
	result, err := Result{}, c.Reference.prepare(s, &c)
	if finder, ok := c.Operation.(lockFinder); ok && err == nil {
		err = finder.lookUpLocks(ctx, s)
	}
	if err == nil {
		locks := func(locks *store.LockSet) { c.locks(s, locks) }
		result, err = store.Do(ctx, s.writer, locks, func(batch store.Tx) (Result, error) {
			result, err := s.Execute(batch, &c)
			result.Changes = slices.Clone(result.Changes)
			return result, err
		})
	}
	if s.config.Monitor != nil && c.Caller.Application != "" {
		s.config.Monitor.Answered(c.Operation.Method(), reasonOf(err), arrived)
	}
	return result, err
}

// Run is [Service.Do] for an operation that needs no type of its own: a query, or a change
// that takes no reference. nil locks stands for everything. The operator needs no method.
func Run[T any](ctx context.Context, s *Service, caller Caller, method op.Method, locks func(*store.LockSet), apply func(*Tx) (T, error)) (T, error) {
	f := &Func[T]{For: method, Locking: locks, Run: apply}
	if _, err := s.Do(ctx, Command{Caller: caller, Operation: f}); err != nil {
		var none T
		return none, err
	}
	return f.Result, nil
}

// A Func is an operation made of functions. [Run] describes its fields.
type Func[T any] struct {
	For     op.Method
	Locking func(*store.LockSet)
	Run     func(*Tx) (T, error)
	// Result is what Run last returned.
	Result T
}

// Method implements [Operation].
func (f *Func[T]) Method() op.Method { return f.For }

// Locks implements [Operation].
func (f *Func[T]) Locks(_ *Service, locks *store.LockSet) {
	if f.Locking == nil {
		locks.Everything = true
		return
	}
	f.Locking(locks)
}

// Apply implements [Operation].
func (f *Func[T]) Apply(tx *Tx) (err error) {
	f.Result, err = f.Run(tx)
	return err
}

// LockNothing is the lock set of a command that changes nothing and loads no account.
func LockNothing(*store.LockSet) {}

// LockAccounts returns the lock set of a command that loads these accounts.
func (s *Service) LockAccounts(addresses ...types.Address) func(*store.LockSet) {
	return func(locks *store.LockSet) {
		for _, address := range addresses {
			s.catalog.LockAccount(locks, address)
		}
	}
}
