package ws_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func rich() types.TpAddress { return types.NewTpAddress("+447700900001") }

func debit(hundredths int32) op.Call {
	return &op.UpdateBalanceReq{User: rich(), Debit: true, Amount: types.TpBalanceInfo{Currency: "EUR", ValuePartB: hundredths, Exponent: 2}}
}

func query() op.Call { return &op.QueryBalanceReq{Users: []types.TpAddress{rich()}} }

func watch() op.Call {
	return &op.CreateNotification{ChargingEventCriteria: types.TpChargingEventCriteria{
		ChargingEvents: []types.TpChargingEventName{types.P_AM_CHARGING}, Users: []types.TpAddress{rich()},
	}}
}

// session opens a session whose first call has set its callback.
func session(t *testing.T, config app.Config) *wstest.Conn {
	c := wstest.Open(t, config)
	c.Call(&op.SetCallback{AppInterface: "1"})
	return c
}

func resume(t *testing.T, s *gatewaytest.Server, c *wstest.Conn, ack uint64) *wstest.Conn {
	config := s.Config()
	config.Token, config.Handled = c.Opened.Token, ack
	return wstest.Open(t, config)
}

func wantBalance(t *testing.T, c *wstest.Conn, hundredths int32) {
	t.Helper()
	if got := c.Call(query()).Result.(*op.QueryBalanceRes).Balances[0].BalanceInfo.ValuePartB; got != hundredths {
		t.Errorf("the balance is %d hundredths, want %d", got, hundredths)
	}
}

func wantError(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}

func TestAResentCallGetsItsOriginalOutcome(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	first := session(t, s.Config())
	first.Call(debit(10_001))
	first.Call(query())
	first.Call(debit(10))
	first.Close()
	s.Restart()
	// The debit that failed would succeed now.
	other := session(t, s.Config())
	other.Call(&op.UpdateBalanceReq{User: rich(), Amount: (50 * types.Unit).Info("EUR")})

	c := resume(t, s, first, 1)
	if c.Opened.LastCall != 4 || c.Opened.LastSequence != 3 {
		t.Errorf("opened as %+v", c.Opened)
	}
	c.Number = 1
	c.Send(debit(10_001), query(), debit(10), debit(20))
	if m := c.Next(); m.Sequence != 2 || m.Call != 2 || m.Reason != types.ErrInsufficientFunds {
		t.Errorf("first came %+v", m)
	}
	if m := c.Next(); m.Sequence != 3 || m.Call != 4 || m.Result.(*op.UpdateBalanceRes).Balance.BalanceInfo.ValuePartB != 9990 {
		t.Errorf("second came %+v", m)
	}
	if m := c.Next(); m.Sequence != 0 || m.Call != 3 || m.ID != 3 {
		t.Errorf("third came %+v", m)
	}
	if m := c.Next(); m.Sequence != 4 || m.Call != 5 {
		t.Errorf("fourth came %+v", m)
	}
	wantBalance(t, c, 14970)
}

func TestASessionHasTheSameMessagesInEitherSubprotocol(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	cent := (types.Unit / 100).Info("EUR")
	calls := []op.Call{
		watch(), debit(10), debit(1_000_000), debit(-1),
		&op.DebitReq{User: rich(), Amount: cent, Reference: "order"},
		&op.DebitReq{User: rich(), Amount: cent, Reference: "order"},
		&op.PlaceHoldReq{User: rich(), Amount: cent, Reference: "call"},
		&op.CaptureHoldReq{Reference: "call"},
		&op.CreateVoucherReq{User: rich(), Amount: cent},
	}
	const notifications = 3
	heard := func(c *wstest.Conn) (messages []op.Message) {
		for range len(calls) + notifications {
			messages = append(messages, c.Next())
		}
		return messages
	}
	compact := wstest.ConnectWith(t, s.Config(), frame.CompactSubprotocol)
	wantError(t, compact.TryOpen("", 0), nil)
	compact.Call(&op.SetCallback{AppInterface: "1"})
	compact.Send(calls...)
	got := heard(compact)
	wantBalance(t, compact, 9988)
	if diff := cmp.Diff(heard(resume(t, s, compact, 1)), got); diff != "" {
		t.Error(diff)
	}
}

func TestAUsedNumberIsNeverAppliedAgain(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	first := session(t, s.Config())
	c := resume(t, s, first, first.Call(debit(10)).Sequence)
	c.Number = 1
	m := c.Call(debit(10))
	wantError(t, m.Exception, types.P_INVALID_STATE)
	wantError(t, m.Exception, types.ErrAlreadyAnswered)
	wantBalance(t, c, 9990)
}

func TestNotificationsWaitUntilAcknowledged(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	watcher, payer := session(t, s.Config()), session(t, s.Config())
	watcher.Call(watch())
	payer.Call(debit(1))
	watcher.Ack(watcher.Next().Sequence)
	payer.Call(debit(2))
	watcher.Notifications()
	watcher.Close()
	payer.Call(debit(3))
	payer.Close()
	s.Restart()
	got := resume(t, s, watcher, 0).Notifications()
	if len(got) != 2 || got[0].Sequence != 4 || got[1].Result.(*op.ReportNotification).ChargingEventInfo.CurrentBalanceInfo.ValuePartB != 9994 {
		t.Errorf("got %+v", got)
	}
}

func TestASecondConnectionReplacesTheFirst(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	first := session(t, s.Config())
	second := resume(t, s, first, 1)
	first.Send(debit(10))
	wantError(t, first.Last(), types.ErrSessionReplaced)
	wantBalance(t, second, 10000)
}

func TestSessionsThatCannotBeResumed(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	c := session(t, s.Config())
	token := c.Opened.Token
	wantError(t, wstest.Connect(t, s.Add(framework.Application{ID: "thief"})).TryOpen(token, 0), types.ErrUnknownSession)
	wantError(t, wstest.Connect(t, s.Config()).TryOpen(token+"x", 0), types.ErrUnknownSession)
	wantError(t, wstest.Connect(t, s.Config()).TryOpen(token, 2), types.ErrProtocol)
	wantBalance(t, c, 10000)

	c.Write(frame.WriteEnd)
	wantError(t, c.Last(), frame.ErrEnded)
	wantError(t, wstest.Connect(t, s.Config()).TryOpen(token, 0), types.ErrUnknownSession)
}

func TestADetachedSessionLastsADay(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	kept, lost := session(t, s.Config()), session(t, s.Config())
	kept.Close()
	lost.Close()
	s.Restart()
	s.Advance(24 * time.Hour)
	kept = resume(t, s, kept, 1)
	s.Advance(time.Minute)
	err := wstest.Connect(t, s.Config()).TryOpen(lost.Opened.Token, 0)
	wantError(t, err, types.ErrSessionEnded)
	if !strings.Contains(err.Error(), "no connection for 24h") {
		t.Errorf("the error is %q", err)
	}
	s.Advance(100 * time.Hour)
	wantError(t, wstest.Connect(t, s.Config()).TryOpen(lost.Opened.Token, 0), types.ErrUnknownSession)
	wantBalance(t, kept, 10000)
}

func TestTooManyUndeliveredMessagesEndASession(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits.UndeliveredCallbacks = 3 })
	watcher, payer := session(t, s.Config()), session(t, s.Config())
	watcher.Call(watch())
	payer.Ack(payer.Call(debit(1)).Sequence)
	s.Advance(0)
	wantBalance(t, watcher, 9999)
	payer.Call(debit(1))
	wantError(t, watcher.Last(), types.ErrSessionEnded)
	err := wstest.Connect(t, s.Config()).TryOpen(watcher.Opened.Token, 0)
	wantError(t, err, types.ErrSessionEnded)
	if !strings.Contains(err.Error(), "more than 3 messages") {
		t.Errorf("the error is %q", err)
	}
	wantBalance(t, payer, 9998)
}

func TestRemovingAnApplicationEndsItsSessions(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	c := session(t, s.Config())
	wantError(t, s.Framework.Remove(t.Context(), "demo"), nil)
	wantError(t, c.Last(), types.ErrSessionEnded)
}

func TestMoreCallsThanMayBeInFlightJustWait(t *testing.T) {
	t.Parallel()
	c := session(t, gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits.CallsInFlight = 3 }).Config())
	var calls []op.Call
	for range 20 {
		calls = append(calls, debit(1), query())
	}
	c.Send(calls...)
	for i := range calls {
		if m := c.Next(); m.Call != uint64(i+2) || m.Result == nil {
			t.Fatalf("answer %d is %+v", i, m)
		}
	}
	wantBalance(t, c, 9980)
}

func TestShutdownAnswersWhatItHasTaken(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	c := session(t, s.Config())
	c.Send(debit(1), debit(1), debit(1))
	c.Next()
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		s.Stop()
	}()
	c.Next()
	c.Next()
	wantError(t, c.Last(), types.ErrUnavailable)
	c.Close()
	<-stopped
}
