package am

import (
	"cmp"
	"log/slog"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// apply applies a command's operation.
func (tx *Tx) apply(c *Command) error {
	if tx.Cause.Actor != "" {
		return tx.applyAsStaff(c)
	}
	return c.Operation.Apply(tx)
}

// applyAsStaff applies the operation of a member of staff. It reads their login within the
// command, so a removal, a lower role or a lower limit applies at once, on every node.
func (tx *Tx) applyAsStaff(c *Command) error {
	name := tx.Cause.Actor
	member, found := staff.Get(tx.batch, name)
	if !found {
		return types.ErrUnauthorized.Errorf("the login %s has been removed", name)
	}
	// The console and the admin API have checked their route against the role of a moment ago.
	// A session's call has no route.
	needed := c.Caller.role
	if tx.manager != nil {
		needed = roleFor(c.Operation.Method())
	}
	if err := member.Permit(needed); err != nil {
		return err
	}
	if member.Limit != nil && needed == staff.Agent {
		moved, err := tx.measure(c.Operation)
		if err != nil {
			return err
		}
		if most := max(moved.in, moved.out); most > *member.Limit {
			return staff.ErrForbidden.Errorf("%s %s is above your limit of %s for one adjustment; ask an admin", moved.currency, most, *member.Limit)
		}
	}
	return c.Operation.Apply(tx)
}

// byAgent reports whether the command is that of a member of staff who is no admin.
func (tx *Tx) byAgent() bool {
	member, found := staff.Get(tx.batch, tx.Cause.Actor)
	return found && member.Role != staff.Admin
}

// roleFor returns the role that a call needs in a person's session.
func roleFor(method op.Method) staff.Role {
	switch method {
	case op.MethodSetCallback, op.MethodQueryBalanceReq, op.MethodQueryBalanceExpiryDateReq, op.MethodRetrieveTransactionHistoryReq,
		op.MethodQueryHoldsReq, op.MethodQueryReferenceReq, op.MethodCreateNotification, op.MethodDestroyNotification:
		return staff.Viewer
	case op.MethodUpdateBalanceReq, op.MethodDebitReq, op.MethodCreditReq, op.MethodRefundReq, op.MethodTransferReq,
		op.MethodPlaceHoldReq, op.MethodExtendHoldReq, op.MethodCaptureHoldReq, op.MethodReleaseHoldReq:
		return staff.Agent
	}
	return staff.Admin
}

// describeAction returns what the log says of a call in a person's session, or nil for a query.
func describeAction(actor string, method op.Method, result Result, err error) []slog.Attr {
	if roleFor(method) == staff.Viewer {
		return nil
	}
	attrs := []slog.Attr{slog.String("by", actor), slog.String("method", method.String())}
	if len(result.Changes) > 0 {
		last := &result.Changes[len(result.Changes)-1]
		attrs = append(attrs, slog.String("account", string(last.Account.Address)), slog.String("amount", last.Entry.Amount.String()))
	}
	return append(attrs, slog.String("outcome", cmp.Or(string(reasonOf(err)), "ok")))
}

// measure makes a dry run of an operation, to learn how much it would move. So the limit
// covers every operation, including those whose amount is not in their input.
func (tx *Tx) measure(operation Operation) (*meter, error) {
	m := &meter{dryRun: dryRun{tx.batch}}
	actual, result := tx.Store, tx.result
	tx.Store = m
	err := operation.Apply(tx)
	tx.Store, tx.result, tx.recorded = actual, result, 0
	return m, err
}

// A meter is a dry run that adds up the money that enters and leaves balances.
type meter struct {
	dryRun
	in, out  types.Amount
	currency string
}

func (m *meter) Record(a *ledger.Account, e *ledger.Entry) {
	m.dryRun.Record(a, e)
	m.currency = a.Currency
	// Ten of the largest balances would overflow a sum.
	const aboveEveryLimit = types.MaxAmount + 1
	switch {
	case e.Kind == types.KindVoucher:
		// A voucher's value was decided when it was issued, and an agent needs its secret.
	case e.Amount > 0:
		m.in = min(m.in+e.Amount, aboveEveryLimit)
	default:
		m.out = min(m.out-e.Amount, aboveEveryLimit)
	}
}
