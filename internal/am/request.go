package am

import (
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A request is one call of IpAccountManager on its way through the writer.
type request struct {
	service *Service
	mailbox store.MailboxID
	call    op.Call
	// user is the call's one user, and users those of a query.
	user     user
	users    []user
	injected error
	arrived  time.Time

	reply message
	// updated spares the commonest result its allocation.
	updated op.UpdateBalanceRes
}

// A change is an entry whose notifications wait until the reply has been posted, so
// that a caller hears the outcome before the events.
type change struct {
	account ledger.Account
	entry   ledger.Entry
}

// prepare does the work that needs no store, to keep it off the writer.
func (r *request) prepare(s *Service, mailbox store.MailboxID, call op.Call, arrived time.Time) {
	r.service, r.mailbox, r.call, r.arrived = s, mailbox, call, arrived
	switch call := call.(type) {
	case *op.UpdateBalanceReq:
		r.user = s.readUser(&call.User)
	case *op.CreateVoucherReq:
		r.user = s.readUser(&call.User)
	case *op.QueryUserVouchersReq:
		r.user = s.readUser(&call.User)
	case *op.RetrieveTransactionHistoryReq:
		r.user = s.readUser(&call.User)
	case *op.QueryBalanceReq:
		r.users = s.readUsers(call.Users)
	case *op.QueryBalanceExpiryDateReq:
		r.users = s.readUsers(call.Users)
	}
	if s.config.Inject != nil && call != nil && call.Method().Asynchronous() {
		r.injected = s.config.Inject(call)
	}
}

func (s *Service) readUsers(given []types.TpAddress) []user {
	// One more than the limit is enough to refuse the query.
	users := make([]user, min(len(given), s.config.Limits.Addresses+1))
	for i := range users {
		users[i] = s.readUser(&given[i])
	}
	return users
}

// Locks implements [store.Command].
func (r *request) Locks(f *store.LockSet) {
	f.Mailboxes = append(f.Mailboxes, r.mailbox)
	if r.user.address != "" {
		r.service.touchAccount(f, r.user.address)
	}
	for _, u := range r.users {
		if u.address != "" {
			r.service.touchAccount(f, u.address)
		}
	}
	// Vouchers and the catalog change only in batches that run alone.
	if r.call != nil && r.call.Method().Writes() && r.call.Method() != op.MethodUpdateBalanceReq {
		f.Everything = true
	}
}

// answer carries the call out as the manager's call with the given number, and
// leaves the outcome in r.reply. If keep says so it is also posted.
func (r *request) answer(tx store.Tx, m *manager, number uint64, keep func(*message) bool) {
	method := r.call.Method()
	changed := &r.service.change
	r.reply, changed.entry.Number = message{Message: op.Message{Call: number}}, 0
	c, err := r.service.admit(tx, m.application, m, method)
	switch {
	case err != nil:
	case !method.Asynchronous():
		err = r.configure(&c)
	case len(m.Callbacks) == 0:
		err = types.ErrNoCallback.Errorf("call setCallback before %s", method)
	default:
		r.reply.ID = requestID(number)
		if m.Carrier == Session {
			r.reply.Refs = m.Callbacks
		}
		if r.injected != nil {
			r.fail(r.injected)
		} else {
			err = r.ask(&c)
		}
	}
	if err != nil {
		r.reply = message{Message: op.Message{Call: number, Exception: raise(method, err)}}
	}
	if keep(&r.reply) {
		r.reply.Sequence = r.service.postMessage(tx, m, &r.reply)
	}
	if changed.entry.Number != 0 {
		r.service.announce(tx, &changed.account, &changed.entry)
	}
}

// ask runs a Req. An error becomes an exception; an Err callback goes through fail.
func (r *request) ask(c *caller) error {
	switch call := r.call.(type) {
	case *op.UpdateBalanceReq:
		return r.updateBalance(c, call)
	case *op.QueryBalanceReq:
		return r.queryBalance(c)
	case *op.QueryBalanceExpiryDateReq:
		return r.queryExpiry(c)
	case *op.RetrieveTransactionHistoryReq:
		return r.retrieveHistory(c, call.TransactionInterval)
	case *op.CreateVoucherReq:
		return r.createVoucher(c, &call.Amount)
	case *op.DestroyVoucherReq:
		return r.destroyVoucher(c, call.VoucherID)
	case *op.QueryVoucherReq:
		return r.queryVoucher(c, call.VoucherID)
	case *op.QueryUserVouchersReq:
		return r.queryUserVouchers(c)
	}
	return types.ErrNotSupported
}

func (r *request) fail(err error) { fail(&r.reply.Message, r.call, err) }

// configure runs a call that has no callback.
func (r *request) configure(c *caller) (err error) {
	switch call := r.call.(type) {
	case *op.SetCallback:
		err = c.setCallback(call.AppInterface)
	case *op.CreateNotification:
		r.reply.ID, err = c.createNotification(call.AppAccountManager, call.ChargingEventCriteria)
	case *op.ChangeNotification:
		err = c.changeNotification(call.AssignmentID, call.EventCriteria)
	case *op.DestroyNotification:
		err = c.destroyNotification(call.AssignmentID)
	case *op.GetNotification:
		r.reply.Criteria = c.getNotification()
	case *op.EnableNotifications:
		c.setListening(true, call.AppAccountManager)
		r.reply.ID = networkAssignment
	case *op.DisableNotifications:
		c.setListening(false, "")
	default:
		err = types.ErrNotSupported.Errorf("Account Management has no session IDs; use setCallback")
	}
	return err
}

// report tells the monitor of a call that has been answered.
func (r *request) report() {
	if monitor := r.service.config.Monitor; monitor != nil && r.call != nil {
		monitor.Answered(r.call.Method(), r.reply.Refusal(), r.arrived)
	}
}
