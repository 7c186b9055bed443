package am

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Named is the part of an operation that names an earlier change by its reference.
type Named struct {
	Reference string
	// Application is whose reference it is, if not the caller's own. Only the operator can name
	// another's. The command line cannot say whose it means, so for it Apply finds that out.
	Application string

	// address is that of the change's account. Apply sets it, for the next Locks.
	address types.Address
}

// Locks implements [Operation]. The account is not known before the first run, so a store
// that needs its lock runs the command twice.
func (n *Named) Locks(s *Service, locks *store.LockSet) {
	if n.address != "" {
		s.catalog.LockAccount(locks, n.address)
	}
}

// A namer is an operation that embeds [Named].
type namer interface {
	name(caller string, m *catalog.Manager) referenceName
}

// name returns the reference that a caller means. m is the caller's manager, or nil.
func (n *Named) name(caller string, m *catalog.Manager) referenceName {
	if n.Application != "" && (caller == ledger.Operator || isCommandLine(m)) {
		return referenceName{n.Application, n.Reference}
	}
	return referenceName{caller, n.Reference}
}

// A LookUp finds what was done under a reference. Its result has the entries, which for a
// hold are the one that placed it and those of its capture or release.
//
// [types.ErrUnknownReference] means that nothing has been applied under it.
type LookUp struct{ Named }

// Method implements [Operation].
func (l *LookUp) Method() op.Method { return op.MethodQueryReferenceReq }

// Apply implements [Operation].
func (l *LookUp) Apply(tx *Tx) error {
	found, err := tx.find(&l.Named)
	if err != nil {
		return err
	}
	tx.result.Changes = append(append(tx.result.Changes, found.firstChanges(tx)...), found.ending...)
	tx.result.Hold = found.hold
	return nil
}

// An applied is a change that has been found by its reference.
type applied struct {
	key     store.ReferenceKey
	stored  store.Reference
	account ledger.Account
	// changes is what firstChanges returns, except for an open hold, whose steps need no history.
	changes []Change
	// hold is nil unless that command placed one. ending has its capture or release.
	hold   *Hold
	ending []Change
}

// firstChanges returns those of the command that first used the reference, if they are kept.
func (p *applied) firstChanges(tx *Tx) []Change {
	if p.hold == nil || p.hold.State != HoldOpen {
		return p.changes
	}
	placed, kept := tx.entry(p.account.Address, p.stored.Entry)
	if !kept {
		return nil
	}
	return []Change{{p.account, placed}}
}

// find returns the change that has a reference. The command line means its own reference if it
// has one with this code, and otherwise that of the one application that has.
func (tx *Tx) find(n *Named) (*applied, error) {
	if !isCommandLine(tx.manager) {
		return tx.findNamed(n)
	}
	n.Application = staff.Application
	found, unknown := tx.findNamed(n)
	if !errors.Is(unknown, types.ErrUnknownReference) {
		return found, unknown
	}
	owners := tx.ownersOf(n.Reference)
	switch len(owners) {
	case 0:
		return nil, unknown
	case 1:
		n.Application = owners[0]
		return tx.findNamed(n)
	}
	return nil, types.ErrInvalidReference.Errorf("%s each have a reference %.64q; ask as one of them", strings.Join(owners, " and "), n.Reference)
}

// findNamed looks only among the references of the application that n names.
func (tx *Tx) findNamed(n *Named) (*applied, error) {
	name := n.name(tx.Cause.Application, tx.manager)
	key := tx.service.referenceKey(name)
	stored, found := tx.reference(key)
	if !found {
		if tx.hasLegacyReference(name) {
			return nil, errNoLongerKept()
		}
		return nil, types.ErrUnknownReference.Errorf("nothing has been applied under the reference %.64q", n.Reference)
	}
	address, _ := ledger.Former(stored.Address)
	if err := tx.permitKnown(address); err != nil {
		return nil, err
	}
	n.address = stored.Address
	return tx.readApplied(name, key, stored)
}

// ownersOf lists those who have a reference with this code.
func (tx *Tx) ownersOf(code string) []string {
	return slices.DeleteFunc(tx.service.ReferenceOwners(), func(owner string) bool {
		name := referenceName{owner, code}
		_, found := tx.reference(tx.service.referenceKey(name))
		return !found && !tx.hasLegacyReference(name)
	})
}

// ReferenceOwners lists all who can have references. Only commands may call it.
func (s *Service) ReferenceOwners() []string {
	return append(s.catalog.Applications(), ledger.Operator)
}

// readApplied reads what a reference stands for. A hold that is past its deadline lapses
// first, so that a slower clock cannot find it open again.
func (tx *Tx) readApplied(name referenceName, key store.ReferenceKey, stored store.Reference) (*applied, error) {
	a, err := tx.Account(stored.Address)
	if err != nil || tx.hides(a.Address) {
		return nil, errNoLongerKept()
	}
	if err := agreement.PermitCurrency(tx.Agreement, a.Currency); err != nil {
		return nil, err
	}
	p := &applied{key: key, stored: stored, account: a}
	if open, isOpen := a.Hold(stored.Entry); isOpen {
		p.hold = &Hold{open, a.Address, a.Currency, HoldOpen}
		return p, nil
	}
	first, kept := tx.entry(a.Address, stored.Entry)
	if kept {
		p.changes = []Change{{a, first}}
	}
	if first.Kind == types.KindTransferOut {
		receiver, _ := tx.batch.Account(cmp.Or(first.Related.Address, a.Address))
		in, found := tx.entry(receiver.Address, first.Related.Number)
		if !found || tx.hides(receiver.Address) {
			return nil, errNoLongerKept()
		}
		if err := tx.permitKnown(receiver.Address); err != nil {
			return nil, err
		}
		p.changes = append(p.changes, Change{receiver, in})
	}
	ended := func(state HoldState) *Hold {
		return &Hold{ledger.Hold{Number: stored.Entry, Application: name.Application, Reference: name.Code}, a.Address, a.Currency, state}
	}
	switch {
	case stored.Ending != 0:
		p.ending = tx.readEnding(&a, stored)
		if len(p.ending) == 0 {
			return nil, errNoLongerKept()
		}
		p.hold = ended(HoldReleased)
		if len(p.ending) > 1 && p.ending[1].Entry.Kind == types.KindCapture {
			p.hold.State = HoldCaptured
		}
	case first.Kind == types.KindHold:
		p.hold = ended(HoldLapsed)
	case !kept:
		return nil, errNoLongerKept()
	}
	return p, nil
}

// hides reports whether an account is closed and the caller is an application, which then
// learns nothing more of it.
func (tx *Tx) hides(address types.Address) bool { return ledger.IsClosed(address) && !tx.isOperator() }

// readEnding returns the entries that a hold's capture or release made.
func (tx *Tx) readEnding(a *ledger.Account, stored store.Reference) []Change {
	var ending []Change
	for number := stored.Ending; number <= a.Entries; number++ {
		e, found := tx.entry(a.Address, number)
		if !found || e.Related != (ledger.Link{Number: stored.Entry}) {
			break
		}
		ending = append(ending, Change{*a, e})
	}
	return ending
}

// entry returns an entry of an account, unless the history no longer has it. 0 is no entry.
func (tx *Tx) entry(address types.Address, number uint64) (ledger.Entry, bool) {
	if number == 0 {
		return ledger.Entry{}, false
	}
	return tx.batch.Entry(address, number)
}

func errNoLongerKept() error {
	return types.ErrAlreadyAnswered.Errorf("a change has been applied under this reference, but its entries are no longer kept")
}
