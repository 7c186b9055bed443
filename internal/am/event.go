package am

import (
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// postEvents posts the notifications of an entry that has been recorded.
func (s *Service) postEvents(batch store.Tx, change *Change) {
	a, e := &change.Account, &change.Entry
	var report *op.ReportNotification
	events := s.config.Policy.AppendEvents(make([]types.TpChargingEventName, 0, 3), a, e)
	if e.Kind == types.KindLapse {
		events = append(events, catalog.HoldLapsed)
	}
	for _, event := range events {
		for _, to := range s.catalog.Match(a, e.After.Type, event) {
			if report == nil {
				s.report = newReport(a, e)
				report = &s.report
			}
			report.ChargingEventInfo.ChargingEventName, report.AssignmentID = catalog.Standard(event), to.Assignment
			m := delivery.Message{Message: op.Message{Result: report}, Lane: delivery.LaneOf(a.Address)}
			switch transport := to.Manager.Transport; {
			case transport == catalog.Session:
				m.Refs, _ = to.Manager.CallbacksFor(to.Assignment)
			case transport == catalog.SOAP && event == types.P_AM_ACCOUNT_LOW:
				m.Result = withBalances(report, a)
			case transport == catalog.Webhook:
				m.Result = forWebhook(report, change, to.Manager)
			}
			s.post(batch, to.Manager, &m)
		}
	}
}

func newReport(a *ledger.Account, e *ledger.Entry) op.ReportNotification {
	balance := e.After.Amount.Info(a.Currency)
	balance.AdditionalInfo = types.Details{User: a.Address, BalanceType: e.After.Type, Amount: e.Amount, TransactionID: e.TransactionID()}.String()
	return op.ReportNotification{ChargingEventInfo: types.TpChargingEventInfo{CurrentBalanceInfo: balance, ChargingEventTime: types.FormatTime(e.Time)}}
}

// post puts a message into a manager's mailbox, and returns its sequence number.
func (s *Service) post(batch store.Tx, to *catalog.Manager, m *delivery.Message) uint64 {
	s.encoder.Reset(s.encoder.Bytes()[:0])
	m.Encode(&s.encoder)
	box := batch.Post(to.ID, m.Call, s.encoder.Bytes())
	if box.Waiting() == uint64(s.config.Limits.Backlog)+1 {
		wake.Up(s.sweepNow)
	}
	return box.Posted
}
