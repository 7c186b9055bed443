package am

import (
	"cmp"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// touchAccount adds an account to a footprint, with the mailboxes that a change to
// it could post to. Even reading an account can change it, by expiry.
func (s *Service) touchAccount(f *store.LockSet, address types.Address) {
	f.Accounts = append(f.Accounts, address)
	if f.AccountsOnly {
		return
	}
	for w := range s.catalog.index.watchers(address) {
		if m := w.subscription.manager; m != nil {
			f.Mailboxes = append(f.Mailboxes, m.id)
			continue
		}
		for m := range w.subscription.provisioned.listening {
			f.Mailboxes = append(f.Mailboxes, m.id)
		}
	}
}

// touching returns the footprint of a command that uses these accounts.
func (s *Service) touching(addresses ...types.Address) func(*store.LockSet) {
	return func(f *store.LockSet) {
		for _, address := range addresses {
			s.touchAccount(f, address)
		}
	}
}

// account loads an account, having forfeited what has expired. All reads go through
// it, so expired money is never seen, however late the sweep is.
func (s *Service) account(tx store.Tx, address types.Address, now time.Time) (ledger.Account, error) {
	a, found := tx.Account(address)
	if !found {
		return a, types.ErrUnknownSubscriber.Errorf("there is no account %s", address.Short())
	}
	if next := a.NextExpiry(); !next.IsZero() && !now.Before(next) {
		return s.expire(tx, a, now), nil
	}
	return a, nil
}

// expire takes a copy, so that only an account that expires has to live on the heap.
func (s *Service) expire(tx store.Tx, a ledger.Account, now time.Time) ledger.Account {
	for e, due := a.Expire(now); due; e, due = a.Expire(now) {
		s.record(tx, &a, &e)
	}
	return a
}

// record applies an entry and posts the notifications that it raises.
func (s *Service) record(tx store.Tx, a *ledger.Account, e *ledger.Entry) {
	tx.Record(a, e)
	s.announce(tx, a, e)
}

// announce posts the notifications of an entry that has been recorded.
func (s *Service) announce(tx store.Tx, a *ledger.Account, e *ledger.Entry) {
	var report *op.ReportNotification
	for _, event := range s.config.Policy.AppendEvents(make([]types.TpChargingEventName, 0, 3), a, e) {
		for _, to := range s.match(a, e, event) {
			if report == nil {
				s.report = newReport(a, e)
				report = &s.report
			}
			report.ChargingEventInfo.ChargingEventName, report.AssignmentID = event, to.assignment
			m := message{Message: op.Message{Result: report}, lane: laneOf(a.Address)}
			switch carrier := to.manager.Carrier; {
			case carrier == Session:
				m.Refs, _ = to.manager.callbacksFor(to.assignment)
			case carrier == SubscriptionCarrier && event == types.P_AM_ACCOUNT_LOW:
				m.Result = withBalances(report, a)
			}
			s.postMessage(tx, to.manager, &m)
		}
	}
}

func newReport(a *ledger.Account, e *ledger.Entry) op.ReportNotification {
	balance := e.After.Amount.Info(a.Currency)
	balance.AdditionalInfo = types.Details{User: a.Address, BalanceType: e.After.Type, Amount: e.Amount, TransactionID: e.TransactionID()}.String()
	return op.ReportNotification{ChargingEventInfo: types.TpChargingEventInfo{CurrentBalanceInfo: balance, ChargingEventTime: types.FormatTime(e.Time)}}
}

// A match is a notification that is to be told of an event.
type match struct {
	manager    *manager
	assignment int32
}

// match lists who wants an event and may still have it, each once. The result
// lasts until the next call.
func (s *Service) match(a *ledger.Account, e *ledger.Entry, event types.TpChargingEventName) []match {
	matches := s.matches[:0]
	add := func(m *manager, assignment int32) {
		if !m.live() {
			return
		}
		agreed := m.agreement()
		if agreement.Within(agreed, a.Address) && agreement.Allows(agreed.Currencies, a.Currency) && agreement.Allows(agreed.Events, event) &&
			(assignment == networkAssignment || agreement.Reaches(agreed.NotificationRanges, a.Address)) {
			matches = append(matches, match{m, assignment})
		}
	}
	for w := range s.catalog.index.watchers(a.Address) {
		// Disabling concerns every balance.
		switch n := w.subscription; {
		case !slices.Contains(n.Events, event), !w.wants(e.After.Type) && event != types.P_AM_ACCOUNT_DISABLED:
		case n.manager != nil:
			add(n.manager, n.id)
		default:
			for m := range n.provisioned.listening {
				add(m, networkAssignment)
			}
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.manager.id, b.manager.id), cmp.Compare(a.assignment, b.assignment))
	})
	s.matches = slices.Compact(matches)
	return s.matches
}
