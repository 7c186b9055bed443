package app_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

func TestStartedChangesKeepTheirOrderThroughACrash(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.CallsInFlight = 50 })
	// Each debit takes all that there is, so it needs the credit before it.
	var started []*app.Pending
	for i := range 600 {
		change := c.StartDebit
		if i%2 == 1 {
			change = c.StartCredit
		}
		p, err := change(t.Context(), rich, cents(10_000), "EUR")
		must(t, err)
		started = append(started, p)
		switch i {
		case 200:
			s.Drop()
		case 400:
			s.Crash()
			s.Restart()
		}
	}
	for i, p := range started {
		if got, err := p.Wait(t.Context()); err != nil || got.String() != fmt.Sprintf("EUR %d.00", i%2*100) {
			t.Fatalf("change %d left %v, %v", i, got, err)
		}
	}
}

func TestAStartedChangeIsRefusedAsAWaitingOneIs(t *testing.T) {
	_, c := start(t)
	_, err := c.StartDebit(t.Context(), rich, cents(1).Shift(-3), "EUR")
	wantRefusal(t, err, types.ErrInvalidAmount)
	p, err := c.StartDebit(t.Context(), rich, cents(10_001), "EUR")
	must(t, err)
	for range 2 {
		_, err = p.Wait(t.Context())
		wantRefusal(t, err, types.ErrInsufficientFunds)
	}
}

func TestStartingWaitsForRoom(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.CallsInFlight = 2 })
	release := s.Hold()
	var started [2]*app.Pending
	for i := range started {
		var err error
		started[i], err = c.StartDebit(t.Context(), rich, cents(1), "EUR")
		must(t, err)
	}
	awaitEntries(t, s, 3)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := c.StartDebit(ctx, rich, cents(100), "EUR")
	wantRefusal(t, err, context.DeadlineExceeded)
	_, gaveUp := started[0].Wait(ctx)

	release()
	must(t, c.Drain(t.Context()))
	if _, err := started[0].Wait(t.Context()); !errors.Is(gaveUp, app.ErrOutcomeUnknown) || !errors.Is(err, app.ErrOutcomeUnknown) {
		t.Errorf("giving up gave %v, and then %v", gaveUp, err)
	}
	// An outcome that has come counts, whatever the context says.
	if left, err := started[1].Wait(ctx); err != nil || left.String() != "EUR 99.98" {
		t.Errorf("got %v, %v", left, err)
	}
	wantBalance(t, c, "EUR 99.98")
}

func TestClosingEndsWhatWasStarted(t *testing.T) {
	s, c := start(t)
	s.Stop()
	p, err := c.StartDebit(t.Context(), rich, cents(1), "EUR")
	must(t, err)
	must(t, c.Detach())
	if _, err := p.Wait(t.Context()); !errors.Is(err, app.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

func TestAWithdrawnChangeDoesNotStopTheNext(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.CallsInFlight = 2 })
	s.Stop()
	first, err := c.StartDebit(t.Context(), rich, cents(1), "EUR")
	must(t, err)
	withdrawn, err := c.StartDebit(t.Context(), rich, cents(10), "EUR")
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	// Whether it went out on the dying connection is open, but that cannot have applied it.
	if _, err = withdrawn.Wait(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	s.Restart()
	last, err := c.StartDebit(t.Context(), rich, cents(100), "EUR")
	must(t, err)
	for _, p := range []*app.Pending{first, last} {
		_, err := p.Wait(t.Context())
		must(t, err)
	}
	wantBalance(t, c, "EUR 98.99")
}

// An errgroup cancels with its first error as the cause.
func TestOneCallsRefusalDoesNotPassForAnothers(t *testing.T) {
	s, c := start(t)
	defer s.Hold()()
	sent, err := c.StartDebit(t.Context(), rich, cents(1), "EUR")
	must(t, err)
	awaitEntries(t, s, 2)
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(types.ErrInsufficientFunds)
	_, applied := sent.Wait(ctx)
	_, unsent := c.Debit(ctx, rich, cents(1), "EUR")
	_, dialled := app.Dial(ctx, s.Config())
	for _, err := range []error{applied, unsent, c.Drain(ctx), dialled} {
		if errors.Is(err, types.ErrInsufficientFunds) || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
