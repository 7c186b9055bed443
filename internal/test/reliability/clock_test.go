package reliability

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/types"
)

const day = 24 * time.Hour

func TestTheClockSteppingBackRevivesNothing(t *testing.T) {
	t.Parallel()
	s, ctx, one := gatewaytest.Start(t), patient(t), types.Unit.Decimal()
	client := s.Dial(s.Config())
	_, err := client.Credit(ctx, alice, one, "EUR", app.ExpireAfter(1))
	must(t, err)
	s.Advance(day)
	s.Crash()
	s.Skip(-365 * day)
	s.Restart()
	if _, err := client.Debit(ctx, alice, one, "EUR"); !errors.Is(err, types.ErrInsufficientFunds) {
		t.Errorf("spending what had been forfeited gave %v", err)
	}
	// What is credited now expires by the clock as it is now, and with no traffic.
	_, err = client.Credit(ctx, alice, one, "EUR", app.ExpireAfter(1))
	must(t, err)
	events := make(chan app.Event, 1)
	_, err = client.Watch(ctx, forward(events), alice)
	must(t, err)
	s.Skip(day)
	if e := receive(t, events); e.Name != types.P_AM_ACCOUNT_ZERO {
		t.Errorf("got %+v", e)
	}
	entries, err := client.History(ctx, alice, time.Time{}, time.Time{})
	must(t, err)
	if len(entries) != 5 || !slices.IsSortedFunc(entries, func(a, b app.Entry) int { return a.Time.Compare(b.Time) }) {
		t.Errorf("the history is %+v", entries)
	}
}

// Retention takes the oldest part of the journal, which also holds the mail.
func TestRetentionSparesUndeliveredMessages(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.Accounts.HistoryRetentionDays, s.Settings.Limits.SessionLifetime.Duration = 1, 36500*day
	})
	client, ctx := s.Dial(s.Config()), patient(t)
	spend := func() {
		for range 10 {
			_, err := client.Debit(ctx, alice, cent.Decimal(), "EUR")
			must(t, err)
		}
	}
	spend()
	watcher := session(t, s.Config(), watch(alice))
	watcher.Ack(2)
	spend()
	eventually(t, "the first ten to be trimmed", func() bool {
		s.Advance(day / 4)
		entries, err := client.History(ctx, alice, time.Time{}, time.Time{})
		must(t, err)
		return len(entries) <= 10
	})
	s.Advance(2 * day)
	s.Crash()
	s.Restart()
	if n := len(wstest.Open(t, resuming(s.Config(), watcher, 2)).Notifications()); n != 10 {
		t.Errorf("%d of 10 notifications are left", n)
	}
	wantBalance(t, client, "99.80")
}
