package am

import (
	"cmp"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Reference is the caller's own name for a command. It belongs to the application, whatever
// the session, transport or node. It is stored in the same commit as the command's entries,
// so that of a refused command stays free.
type Reference struct {
	Code string
	// Lifetime is how long it is remembered; 0 is the service's setting.
	Lifetime time.Duration
	// HistoryOnly writes the code into the history, and does not recognise a retry by it.
	HistoryOnly bool
	// Unlisted keeps the code out of the history, as suits one that a form or the command line has made up.
	Unlisted bool
	// Form has the fields of the form that the command was read from, if any. A retry must have the same.
	Form string
}

// A Retry says how a command compares with an earlier one that had its reference.
type Retry int

// The values of Retry.
const (
	NoRetry Retry = iota
	RetryWithSamePIN
	RetryWithOtherPIN
)

// once reports whether the reference makes its command take effect only once.
func (r *Reference) once() bool { return r.Code != "" && !r.HistoryOnly }

// A repeatable is an operation that can take a reference.
type repeatable interface{ content() content }

// A content is all that makes two requests the same.
type content struct {
	// address and terms are hashed and stored, so an operation's spelling of them must never change.
	address types.Address
	terms   []string
	// money may be nil. Its amount is among the terms. Its currency is compared with the
	// account's instead, because a caller may leave that out.
	money *Money
}

// A referenceName is a reference with the application that it belongs to.
type referenceName struct{ Application, Code string }

// applyOnce applies a command's operation, unless its reference shows that it is a retry.
func (tx *Tx) applyOnce(c *Command) error {
	if err := tx.checkReference(c); err != nil {
		return argument("reference", err)
	}
	if !c.Reference.Unlisted {
		tx.Cause.Reference = c.Reference.Code
	}
	if !c.Reference.once() {
		if err := c.Caller.verify(tx, NoRetry); err != nil {
			return err
		}
		return tx.apply(c)
	}

	name := referenceName{c.Caller.name(), c.Reference.Code}
	key := tx.service.referenceKey(name)
	asked := c.Operation.(repeatable).content()
	if c.Reference.Form != "" {
		asked.terms = append(asked.terms, c.Reference.Form)
	}
	sum := tx.service.fingerprintOf(name, &asked, c.Caller.EndUser)
	earlier, used := tx.reference(key)
	retry := sum.compare(earlier.Content)
	if !used {
		retry, used = tx.compareWithLegacy(name, &asked, c.Caller.EndUser)
	}
	if err := c.Caller.verify(tx, retry); err != nil {
		return err
	}
	switch {
	case retry != NoRetry:
		return tx.repeat(&asked, name, key, earlier)
	case used:
		return errReused(name)
	}
	if err := tx.apply(c); err != nil {
		return err
	}
	if tx.recorded > 0 {
		first := &tx.result.Changes[0]
		// A hold's reference has to outlast the hold.
		until := later(tx.Now, first.Entry.Deadline).Add(cmp.Or(c.Reference.Lifetime, tx.config.ReferenceLifetime))
		address := cmp.Or(tx.movedTo, first.Account.Address)
		tx.Store.PutReference(key, store.Reference{Content: sum.content + sum.pin, Address: address, Entry: first.Entry.Number, Until: until})
	}
	return nil
}

func (tx *Tx) checkReference(c *Command) error {
	if c.Reference.Code == "" {
		return nil
	}
	if _, ok := c.Operation.(repeatable); !ok {
		return types.ErrInvalidReference.Errorf("%s takes no reference", c.method())
	}
	if tx.checkText(c.Reference.Code) != nil {
		return types.ErrInvalidReference.Errorf("a reference must have 1 to %d bytes", tx.config.Limits.Text)
	}
	return nil
}

func (c *Caller) verify(tx *Tx, retry Retry) error {
	if c.EndUser == nil {
		return nil
	}
	return c.EndUser.Verify(tx, retry)
}

// reference returns a stored reference, unless it has lapsed.
func (tx *Tx) reference(key store.ReferenceKey) (store.Reference, bool) {
	stored, found := tx.batch.Reference(key)
	if !found || !tx.Now.Before(stored.Until) {
		return store.Reference{}, false
	}
	return stored, true
}

// repeat answers a retry with the first outcome.
func (tx *Tx) repeat(asked *content, name referenceName, key store.ReferenceKey, earlier store.Reference) error {
	// The address is checked as the caller gave it, since the account may have moved.
	if asked.address != "" {
		if err := tx.permitKnown(asked.address); err != nil {
			return argument("user", err)
		}
	}
	first, err := tx.readApplied(name, key, earlier)
	var changes []Change
	if err == nil {
		changes = first.firstChanges(tx)
	}
	if err == nil && len(changes) == 0 {
		err = errNoLongerKept()
	}
	if err != nil {
		tx.result.Repeat = errors.Is(err, types.ErrAlreadyAnswered)
		return err
	}
	if m := asked.money; m != nil && (m.invalid != nil || m.Currency != "" && m.Currency != first.account.Currency) {
		return errReused(name)
	}
	tx.result.Changes = append(tx.result.Changes, changes...)
	tx.result.Repeat, tx.result.Hold = true, first.hold
	return nil
}

func errReused(name referenceName) error {
	return types.ErrReferenceReused.Errorf("the reference %.64q was used for a different request; send a new one", name.Code)
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
