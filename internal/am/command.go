package am

import (
	"cmp"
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

	// Method is what the caller called, if that is not the operation's own. It names the
	// command in refusals and metrics.
	Method op.Method

	// request is set if the outcome is to be posted to the caller's manager.
	request *request
	// counted says that it has been counted against the caller's rate. A store may run it again.
	counted bool
}

// A Caller is who asks. The zero value is the operator, whom no agreement limits.
type Caller struct {
	// Application is the ID of an application that has proved who it is.
	Application string
	// EndUser is set if the application acts for a person who has to prove who they are too.
	EndUser EndUser
	// Actor is the member of staff who acts as the operator. [Service.Do] takes it from its context.
	Actor string

	// role is the one with which Actor's request was admitted.
	role staff.Role
	// manager stands in for Application in the standard's calls.
	manager *catalog.Manager
}

// name is who the history names, and whose references the caller's are.
func (c *Caller) name() string {
	if c.manager != nil {
		return cmp.Or(c.manager.OnBehalfOf, c.manager.Application)
	}
	return cmp.Or(c.Application, ledger.Operator)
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

// A Result says what a command did.
type Result struct {
	// Changes are the entries that it recorded, in order, or those that a repeat or a [LookUp] has found.
	Changes []Change
	// Repeat says that an earlier command made the changes, and this one nothing. Their
	// accounts are then as they are now. If the history no longer has the entries, Repeat
	// comes with the refusal [types.ErrAlreadyAnswered].
	Repeat bool
	// Hold is the hold that the command concerns, or nil.
	Hold *Hold
}

// A Change is an entry, with its account. The balance that the entry left is Entry.After:
// Account may show later entries of the same command.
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
		for i := range tx.recorded {
			s.postEvents(batch, &tx.result.Changes[i])
		}
	}
	return tx.result, err
}

// locks adds all that Execute will change.
func (c *Command) locks(s *Service, locks *store.LockSet) {
	c.Operation.Locks(s, locks)
	if locks.AccountsOnly {
		return
	}
	if operation, ok := c.Operation.(namer); ok {
		locks.References = append(locks.References, s.referenceKey(operation.name(c.Caller.name(), c.Caller.manager)))
	} else if c.Reference.once() {
		locks.References = append(locks.References, s.referenceKey(referenceName{c.Caller.name(), c.Reference.Code}))
	}
	if c.Caller.EndUser != nil {
		c.Caller.EndUser.Locks(locks)
	}
}

func (c *Command) method() op.Method { return cmp.Or(c.Method, c.Operation.Method()) }

// Do executes a command, and waits until it is durable. The error is a refusal, which
// matches a [types.Reason], or one of the store's.
func (s *Service) Do(ctx context.Context, c Command) (Result, error) {
	outcomes, err := s.DoAll(ctx, c)
	if err != nil {
		return Result{}, err
	}
	return outcomes[0].Result, outcomes[0].Refusal
}

// An Outcome is how one of several commands ended.
type Outcome struct {
	Result
	Refusal error
}

// DoAll executes commands in order, in one commit. The refusal of one does not stop the
// others. The error is the store's, and concerns them all.
func (s *Service) DoAll(ctx context.Context, commands ...Command) ([]Outcome, error) {
	if len(commands) == 0 {
		return nil, nil
	}
	arrived := time.Now()
	member := staff.FromContext(ctx)
	for i := range commands {
		commands[i].Caller.Actor, commands[i].Caller.role = member.Name, member.Role
		commands[i].counted = false
	}
	lockAll := func(locks *store.LockSet) {
		for i := range commands {
			commands[i].locks(s, locks)
		}
	}
	outcomes, err := store.DoFor(ctx, s.writer, commands[0].Caller.Application, lockAll, func(batch store.Tx) ([]Outcome, error) {
		outcomes := make([]Outcome, len(commands))
		for i := range commands {
			result, refusal := s.Execute(batch, &commands[i])
			result.Changes = slices.Clone(result.Changes)
			outcomes[i] = Outcome{result, refusal}
		}
		return outcomes, nil
	})
	for i := range commands {
		if s.config.Monitor == nil || commands[i].Caller.Application == "" {
			continue
		}
		failure := err
		if err == nil {
			failure = outcomes[i].Refusal
		}
		s.config.Monitor.Answered(commands[i].method(), reasonOf(failure), arrived)
	}
	return outcomes, err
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

// content is empty, so only [Reference.Form] tells two Funcs apart.
func (f *Func[T]) content() content { return content{} }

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
