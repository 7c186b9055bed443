package am

import (
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// ErrBadReference refuses a reference that is too long, or was used for another request.
const ErrBadReference types.Reason = "bad-reference"

// A Reference is the caller's own name for a command. It is stored in the same commit as the
// command's changes; that of a refused command stays free.
type Reference struct {
	Code string
	// Lifetime is how long it is remembered. At 0 it only goes into the history.
	Lifetime time.Duration

	// content is a fingerprint of what was asked, and pin one of the end user's PIN.
	content, pin string
}

// A Retry says how a command compares with an earlier one that had its reference.
type Retry int

// The values of Retry.
const (
	NoRetry Retry = iota
	RetryWithSamePIN
	RetryWithOtherPIN
)

const (
	// referenceTable is keyed by the application, a space and the code. It holds the
	// fingerprint of the content, followed by that of the PIN.
	referenceTable store.Expiring[string] = "references"
	// operatorTable has the operator's codes. They are random, so no content is compared.
	operatorTable store.Expiring[bool] = "interventions"
)

// A repeatable is an operation that can take a reference.
type repeatable interface {
	// content returns the account, and all else that makes two requests the same.
	content() (types.Address, []string)
}

func (r *Reference) key(c *Command) string { return c.Caller.Application + " " + r.Code }

// prepare checks the reference and takes the fingerprints, which needs no store.
func (r *Reference) prepare(s *Service, c *Command) error {
	if s.config.Limits.CheckText(r.Code) != nil || r.Code == "" && r.Lifetime != 0 {
		return ErrBadReference.Errorf("it must have 1 to %d bytes", s.config.Limits.Text)
	}
	if operation, ok := c.Operation.(repeatable); ok && r.Lifetime != 0 {
		address, content := operation.content()
		r.content = s.fingerprint(string(address), strings.Join(content, "\x00"))
	}
	if user := c.Caller.EndUser; user != nil && r.Lifetime != 0 {
		r.pin = s.fingerprint(r.key(c), user.PIN())
	}
	return nil
}

// fingerprint is keyed, because a text may hold a PIN. That of no text is empty.
func (s *Service) fingerprint(subject, text string) string {
	const length = 22 // in Base64 digits, which makes 132 bits
	hash := s.HashPIN(subject, text)
	return hash[:min(len(hash), length)]
}

func (r *Reference) locks(c *Command, locks *store.LockSet) {
	switch {
	case r.Lifetime == 0:
	case c.Caller.Application == "":
		locks.Rows = append(locks.Rows, operatorTable.Row(r.Code))
	default:
		locks.Rows = append(locks.Rows, referenceTable.Row(r.key(c)))
	}
}

// applyOnce applies a command's operation, unless its reference shows that it is a retry.
func (tx *Tx) applyOnce(c *Command) error {
	if !tx.isOperator() {
		tx.Cause.Reference = c.Reference.Code
	}
	retry, used := tx.recall(c)
	if user := c.Caller.EndUser; user != nil {
		if err := user.Verify(tx, retry); err != nil {
			return err
		}
	}
	if retry != NoRetry {
		tx.result.Repeat = true
		return nil
	}
	if used {
		return ErrBadReference.Errorf("the code was used for a different request; send a new one")
	}
	if err := tx.apply(c); err != nil {
		return err
	}
	tx.remember(c)
	return nil
}

func (tx *Tx) recall(c *Command) (_ Retry, used bool) {
	r := &c.Reference
	if r.Lifetime == 0 {
		return NoRetry, false
	}
	earlier := r.content + r.pin
	if tx.isOperator() {
		_, used = operatorTable.Get(tx.Store, r.Code, tx.Now)
	} else {
		earlier, used = referenceTable.Get(tx.Store, r.key(c), tx.Now)
	}
	switch {
	case !used || !strings.HasPrefix(earlier, r.content):
		return NoRetry, used
	case earlier == r.content+r.pin:
		return RetryWithSamePIN, true
	}
	return RetryWithOtherPIN, true
}

func (tx *Tx) remember(c *Command) {
	switch r := &c.Reference; {
	case r.Lifetime == 0:
	case tx.isOperator():
		operatorTable.Put(tx.Store, r.Code, true, tx.Now.Add(r.Lifetime))
	default:
		referenceTable.Put(tx.Store, r.key(c), r.content+r.pin, tx.Now.Add(r.Lifetime))
	}
}
