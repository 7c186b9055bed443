package am

import (
	"errors"
	"log/slog"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A request is one call on a manager, on its way through the writer.
// It is the [Operation] of the calls that move no money.
type request struct {
	service *Service
	mailbox store.MailboxID
	call    op.Call
	arrived time.Time
	// users are those of the call. oneUser spares the commonest case its allocation.
	users   []User
	oneUser [1]User

	command Command
	reply   delivery.Message
	// action is logged once it is durable, if a member of staff has asked for a change.
	action []slog.Attr
	// update and updated spare the commonest call its allocations.
	update  Update
	updated op.UpdateBalanceRes
}

// prepare turns the call into a command. That needs no store, so it is done off the writer.
func (r *request) prepare(s *Service, mailbox store.MailboxID, call op.Call, arrived time.Time) {
	r.service, r.mailbox, r.call, r.arrived = s, mailbox, call, arrived
	r.command = Command{Operation: r, request: r}
	if call == nil { // it could not be decoded
		return
	}
	r.command.Method = call.Method()
	switch call := call.(type) {
	case *op.UpdateBalanceReq:
		r.prepareUpdate(&call.User, &call.Amount, call.Period)
		r.update.Debit = call.Debit
	case *op.CreateVoucherReq:
		r.readUsers(call.User)
	case *op.QueryUserVouchersReq:
		r.readUsers(call.User)
	case *op.RetrieveTransactionHistoryReq:
		r.readUsers(call.User)
	case *op.QueryBalanceReq:
		r.readUsers(call.Users...)
	case *op.QueryBalanceExpiryDateReq:
		r.readUsers(call.Users...)
	case *op.QueryHoldsReq:
		r.readUsers(call.User)
	default:
		r.preparePayment()
	}
	r.injectFault()
}

func (r *request) prepareUpdate(user *types.TpAddress, amount *types.TpBalanceInfo, period int32) {
	r.update = Update{User: r.service.readUser(user), Money: r.service.readMoney(amount), Days: period, Text: amount.AdditionalInfo}
	r.command.Operation = &r.update
}

func (r *request) readUsers(given ...types.TpAddress) {
	r.users = r.oneUser[:0]
	// One more than the limit is enough to refuse the query.
	for i := range min(len(given), r.service.config.Limits.Addresses+1) {
		r.users = append(r.users, r.service.readUser(&given[i]))
	}
}

// locks adds all that answering the call will change.
func (r *request) locks(locks *store.LockSet) {
	locks.Mailboxes = append(locks.Mailboxes, r.mailbox)
	if r.call == nil {
		return
	}
	if !locks.AccountsOnly {
		r.command.Caller.manager = r.service.catalog.Manager(r.mailbox)
	}
	r.command.locks(r.service, locks)
}

// answer executes the call as the manager's call with the given number, and leaves the
// outcome in r.reply.
func (r *request) answer(batch store.Tx, m *catalog.Manager, number uint64) {
	r.reply = delivery.Message{Message: op.Message{Call: number}}
	if r.call.Method().Asynchronous() {
		r.reply.ID = catalog.RequestID(number)
		if m.Transport == catalog.Session {
			r.reply.Refs = m.Callbacks
		}
	}
	r.command.Caller.manager = m
	r.command.Reference.Unlisted = isCommandLine(m) && strings.HasPrefix(r.command.Reference.Code, staff.RetryPrefix)
	result, err := r.service.Execute(batch, &r.command) // postOutcome has put both into r.reply
	if m.Actor != "" {
		r.action = describeAction(m.Actor, r.call.Method(), result, err)
	}
}

// Method implements [Operation].
func (r *request) Method() op.Method { return r.call.Method() }

// Locks implements [Operation].
func (r *request) Locks(s *Service, locks *store.LockSet) {
	for i := range r.users {
		r.users[i].lock(s, locks)
	}
	// These calls change the catalog, or a voucher whose owner or ID is not known in advance.
	if r.call.Method().Writes() {
		locks.Everything = true
	}
}

// Apply implements [Operation].
func (r *request) Apply(tx *Tx) (err error) {
	switch call := r.call.(type) {
	case *op.QueryBalanceReq:
		return r.queryBalance(tx, call.Users)
	case *op.QueryBalanceExpiryDateReq:
		return r.queryExpiry(tx, call.Users)
	case *op.RetrieveTransactionHistoryReq:
		return r.retrieveHistory(tx, call.TransactionInterval)
	case *op.CreateVoucherReq:
		return r.createVoucher(tx, &call.Amount)
	case *op.DestroyVoucherReq:
		return r.destroyVoucher(tx, call.VoucherID)
	case *op.QueryVoucherReq:
		return r.queryVoucher(tx, call.VoucherID)
	case *op.QueryUserVouchersReq:
		return r.queryUserVouchers(tx, call.User)
	case *op.QueryHoldsReq:
		return r.queryHolds(tx)
	case *op.SetCallback:
		return tx.setCallback(call.AppInterface)
	case *op.CreateNotification:
		r.reply.ID, err = tx.createNotification(call.AppAccountManager, call.ChargingEventCriteria)
	case *op.ChangeNotification:
		return tx.changeNotification(call.AssignmentID, call.EventCriteria)
	case *op.DestroyNotification:
		return tx.destroyNotification(call.AssignmentID)
	case *op.GetNotification:
		r.reply.Criteria = tx.getNotification()
	case *op.EnableNotifications:
		tx.setListening(true, call.AppAccountManager)
		r.reply.ID = catalog.NetworkAssignment
	case *op.DisableNotifications:
		tx.setListening(false, "")
	default:
		return types.ErrNotSupported.Errorf("Account Management has no session IDs; use setCallback")
	}
	return err
}

// postOutcome turns how the command ended into r.reply, and posts that if it has to
// survive a crash.
func (r *request) postOutcome(tx *Tx, err error) {
	method := r.call.Method()
	injected, isInjected := errors.AsType[injectedException](err)
	switch {
	case err == nil:
		r.succeed(&tx.result)
	case isInjected:
		r.reply = delivery.Message{Message: op.Message{Call: r.reply.Call, Exception: injected.Exception}}
	case tx.authorized && method.Asynchronous() && !concernsArgument(err):
		fail(&r.reply.Message, r.call, err)
	default:
		r.reply = delivery.Message{Message: op.Message{Call: r.reply.Call, Exception: raise(method, err)}}
	}
	// A session asks a query again after a crash. Over CORBA nobody would, so every
	// callback is kept, while a return or an exception is only replied.
	keep := method.Writes()
	if tx.manager.Transport != catalog.Session {
		keep = r.reply.Result != nil || r.reply.Failure != nil || r.reply.History != nil
	}
	if keep {
		r.reply.Sequence = r.service.post(tx.batch, tx.manager, &r.reply)
	}
}

// succeed makes the Res of a call whose operation is not the request itself.
func (r *request) succeed(result *Result) {
	if call, ok := r.call.(*op.UpdateBalanceReq); ok {
		change := &result.Changes[0]
		after := change.Entry.After.Amount.Info(change.Account.Currency)
		after.AdditionalInfo = change.Entry.Text
		r.updated = op.UpdateBalanceRes{RequestID: r.reply.ID, Balance: types.TpBalance{UserID: call.User, BalanceInfo: after}}
		r.reply.Result = &r.updated
	} else if r.command.Operation != r {
		r.reply.Result = paymentRes(r.reply.ID, result)
	}
}

// report tells the monitor of a call that has been answered.
func (r *request) report() {
	if monitor := r.service.config.Monitor; monitor != nil && r.call != nil {
		monitor.Answered(r.call.Method(), r.reply.Refusal(), r.arrived)
	}
}
