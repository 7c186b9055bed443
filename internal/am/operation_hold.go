package am

import (
	"cmp"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Hold is one as a command has left it.
type Hold struct {
	// Of a hold that has ended, Hold has only the Number, the Application and the Reference.
	ledger.Hold
	Address  types.Address
	Currency string
	State    HoldState
}

// A HoldState says whether a hold is open, or how it ended.
type HoldState string

// The states of a hold. Only an open one ever changes.
const (
	HoldOpen     HoldState = "open"
	HoldCaptured HoldState = "captured"
	HoldReleased HoldState = "released"
	HoldLapsed   HoldState = "lapsed"
)

// A PlaceHold sets money aside. The command's reference is the hold's name.
type PlaceHold struct {
	User  User
	Money Money
	// For is how long the hold lasts; 0 is [ledger.DefaultHoldTime].
	For time.Duration
	// Text goes into the history.
	Text string
}

// Method implements [Operation].
func (p *PlaceHold) Method() op.Method { return op.MethodPlaceHoldReq }

// Locks implements [Operation].
func (p *PlaceHold) Locks(s *Service, locks *store.LockSet) { p.User.lock(s, locks) }

// Apply implements [Operation].
func (p *PlaceHold) Apply(tx *Tx) error {
	if tx.Cause.Reference == "" {
		return argument("reference", types.ErrInvalidReference.Errorf("a hold needs a reference, by which it is captured or released"))
	}
	a, balanceType, err := tx.openFor(&p.User, &p.Money)
	if err = cmp.Or(err, tx.checkText(p.Text)); err != nil {
		return err
	}
	e, err := a.PlaceHold(balanceType, ledger.HoldTerms{Amount: p.Money.Amount, For: p.For, Cause: tx.Cause.WithText(p.Text)}, tx.config.Limits.Holds, tx.Now)
	if err != nil {
		return err
	}
	tx.Record(&a, e)
	tx.result.Hold = &Hold{Hold: a.Holds[len(a.Holds)-1], Address: a.Address, Currency: a.Currency, State: HoldOpen}
	return nil
}

func (p *PlaceHold) content() content {
	terms := []string{"hold", p.User.balance(), p.Money.spelt(), cmp.Or(p.For, ledger.DefaultHoldTime).String(), p.Text}
	return content{p.User.Address, terms, &p.Money}
}

// An ExtendHold sets an open hold's total amount, its deadline or both. Its result has no
// entry if that changes nothing.
type ExtendHold struct {
	Named
	// Money is nil to leave the amount as it is.
	Money *Money
	// For is how long the hold lasts from now. 0 leaves the deadline as it is.
	For time.Duration
	// Balance is set by Apply to what can be spent afterwards, since there may be no entry to tell it.
	Balance types.Amount
}

// Method implements [Operation].
func (x *ExtendHold) Method() op.Method { return op.MethodExtendHoldReq }

// Apply implements [Operation].
func (x *ExtendHold) Apply(tx *Tx) error {
	if x.Money == nil && x.For == 0 {
		return types.ErrInvalidArgument.Errorf("give the hold a new amount, a new time or both")
	}
	found, err := tx.findHold(&x.Named)
	if err != nil {
		return err
	}
	amount, err := tx.optionalAmount(&found.account, x.Money)
	if err != nil {
		return err
	}
	if found.hold.State != HoldOpen {
		return found.errEnded()
	}
	entries, err := found.account.ExtendHold(found.hold.Hold, ledger.HoldTerms{Amount: amount, For: x.For, Cause: found.cause(tx, "")}, tx.Now)
	if err != nil {
		return err
	}
	tx.Record(&found.account, entries...)
	found.hold.Hold, _ = found.account.Hold(found.hold.Number)
	found.save(tx)
	x.Balance = found.account.Balance(found.hold.Type).Amount
	return nil
}

// A CaptureHold charges an amount and ends a hold. Its result has the entry that releases the
// hold, then the capture, and then the forfeit of the rest if the balance has expired.
type CaptureHold struct {
	Named
	// Money is nil for all that is held.
	Money *Money
	// Text goes into the history.
	Text string
}

// Method implements [Operation].
func (c *CaptureHold) Method() op.Method { return op.MethodCaptureHoldReq }

// Apply implements [Operation].
func (c *CaptureHold) Apply(tx *Tx) error {
	found, err := tx.findHold(&c.Named)
	if err != nil {
		return err
	}
	amount, err := tx.optionalAmount(&found.account, c.Money)
	if err = cmp.Or(err, tx.checkText(c.Text)); err != nil {
		return err
	}
	if found.hold.State != HoldOpen {
		held, captured := found.captured()
		return found.endAgain(tx, found.hold.State == HoldCaptured && cmp.Or(amount, held) == captured)
	}
	entries, err := found.account.CaptureHold(found.hold.Hold, amount, found.cause(tx, c.Text), tx.Now)
	if err != nil {
		return err
	}
	found.end(tx, HoldCaptured, entries)
	return nil
}

// A ReleaseHold frees all of a hold.
type ReleaseHold struct {
	Named
	// Text goes into the history.
	Text string
}

// Method implements [Operation].
func (r *ReleaseHold) Method() op.Method { return op.MethodReleaseHoldReq }

// Apply implements [Operation].
func (r *ReleaseHold) Apply(tx *Tx) error {
	found, err := tx.findHold(&r.Named)
	if err = cmp.Or(err, tx.checkText(r.Text)); err != nil {
		return err
	}
	if found.hold.State != HoldOpen {
		return found.endAgain(tx, found.hold.State == HoldReleased)
	}
	found.end(tx, HoldReleased, found.account.ReleaseHold(found.hold.Hold, found.cause(tx, r.Text), tx.Now))
	return nil
}

// findHold finds a hold, open or ended.
func (tx *Tx) findHold(n *Named) (*applied, error) {
	found, err := tx.find(n)
	switch {
	case errors.Is(err, types.ErrUnknownReference), err == nil && found.hold == nil:
		return nil, types.ErrUnknownHold.Errorf("there is no hold %.64q", n.Reference)
	case errors.Is(err, types.ErrAlreadyAnswered):
		// That reason would tell the caller that this step had been applied.
		return nil, types.ErrHoldEnded.Errorf("no hold %.64q is open, and the entries that would say how it ended are no longer kept", n.Reference)
	}
	return found, err
}

// cause names who changes the hold, and the hold's reference.
func (p *applied) cause(tx *Tx, text string) ledger.Cause {
	cause := tx.Cause.WithText(text)
	cause.Reference = p.hold.Reference
	return cause
}

// end records the entries that end an open hold.
func (p *applied) end(tx *Tx, state HoldState, entries []ledger.Entry) {
	tx.Record(&p.account, entries...)
	p.stored.Ending = entries[0].Number
	p.hold.State = state
	p.hold.Hold = ledger.Hold{Number: p.hold.Number, Application: p.hold.Application, Reference: p.hold.Reference}
	p.save(tx)
}

// save stores the hold's reference, whose lifetime counts from the hold's end.
func (p *applied) save(tx *Tx) {
	p.stored.Until = later(tx.Now, p.hold.Deadline).Add(tx.config.ReferenceLifetime)
	tx.Store.PutReference(p.key, p.stored)
	tx.result.Hold = p.hold
}

// endAgain answers an attempt to end a hold that has ended: with the first outcome if it is
// the same ending, and otherwise with a refusal.
func (p *applied) endAgain(tx *Tx, same bool) error {
	if !same {
		return p.errEnded()
	}
	tx.result.Changes = append(tx.result.Changes, p.ending...)
	tx.result.Repeat, tx.result.Hold = true, p.hold
	return nil
}

// captured returns what a captured hold had set aside, and what was charged.
func (p *applied) captured() (held, charged types.Amount) {
	if p.hold.State != HoldCaptured {
		return 0, 0
	}
	return p.ending[0].Entry.Amount, -p.ending[1].Entry.Amount
}

func (p *applied) errEnded() error {
	switch p.hold.State {
	case HoldCaptured:
		capture := &p.ending[1].Entry
		return types.ErrHoldEnded.Errorf("the hold %.64q was captured for %s %s at %s, as transaction %d",
			p.hold.Reference, p.hold.Currency, -capture.Amount, types.FormatTime(capture.Time), capture.TransactionID())
	case HoldReleased:
		return types.ErrHoldEnded.Errorf("the hold %.64q was released at %s", p.hold.Reference, types.FormatTime(p.ending[0].Entry.Time))
	}
	return types.ErrHoldEnded.Errorf("the hold %.64q lapsed at its deadline, and its money was freed", p.hold.Reference)
}
