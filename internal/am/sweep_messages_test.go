package am_test

import (
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// age lets time pass for a server whose sessions stay connected.
func (f *fixture) age(d time.Duration) {
	for range d / (day / 2) {
		f.server.Advance(day / 2)
	}
}

func (f *fixture) stateOf(transport string) operator.ManagerState {
	states, err := f.server.Operator.Managers(f.Context())
	f.must(err)
	for _, state := range states {
		if string(state.Transport) == transport {
			return state
		}
	}
	f.Fatalf("no manager has the transport %s", transport)
	return operator.ManagerState{}
}

func TestOldMessagesAreDroppedAndLaterOnesDelivered(t *testing.T) {
	var log logtest.Buffer
	f := start(t, func(s *gatewaytest.Server) { s.Options.Log = slog.New(slog.NewTextHandler(&log, nil)) })
	p := f.pushed("test")
	p.invoke(everyEvent(rich))
	p.down.Store(op.Ref("old"), true)
	f.ok(debit(rich, 1))
	f.ok(debit(rich, 1))
	f.server.Advance(4 * time.Hour)
	f.age(3 * day)
	f.restart() // the messages' age outlasts it
	f.ok(debit(rich, 1))
	f.server.Service.Dispatcher().Register("test", p.sender)
	f.age(3*day + day/2)
	equal(f, f.stateOf("test").Undelivered, 3)

	f.age(day)
	state := f.stateOf("test")
	equal(f, [2]uint64{state.Undelivered, state.Dropped}, [2]uint64{1, 2})
	equal(f, log.Contains(`msg="dropping undelivered callbacks" application=demo session=2 dropped=2 older_than=168h`), true)
	p.invoke(&op.SetCallback{AppInterface: "new"})
	details, err := types.ParseDetails(p.next().callback.(*op.ReportNotification).ChargingEventInfo.CurrentBalanceInfo.AdditionalInfo)
	f.must(err)
	equal(f, details.TransactionID, 4)
}

func TestASessionEndsOnlyIfItLacksWhatWasDropped(t *testing.T) {
	f := start(t)
	last := f.ok(debit(rich, 1)).Sequence
	other := f.under("other", types.Agreement{})
	other.ok(debit(rich, 1))
	f.age(9 * day)
	// A client may keep its ack for its next call, however late that is.
	f.ok(query(rich))

	f.config.Token, other.config.Token = f.Opened.Token, other.Opened.Token
	f.config.Handled = last
	wstest.Open(t, f.config)
	_, err := f.server.Service.Attach(t.Context(), "other", op.Open{Token: other.Opened.Token})
	equal(f, errors.Is(err, types.ErrSessionEnded), true)
}
