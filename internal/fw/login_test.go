package fw_test

import (
	"errors"
	"net/netip"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

func TestGuessesAreThrottled(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	login := func(id, secret, from string, want error) {
		t.Helper()
		if _, err := s.Framework.Login(t.Context(), id, secret, netip.MustParseAddr(from)); !errors.Is(err, want) {
			t.Errorf("%s from %s: got %v, want %v", id, from, err, want)
		}
	}
	login("demo", "demo-secret", "2001:db8::1", nil)
	for range 10 {
		login("demo", "guess", "2001:db8::1", types.ErrUnauthorized)
		login("nobody\x00\xff", "guess", "192.0.2.1", types.ErrUnauthorized)
	}
	s.Restart()
	login("demo", "demo-secret", "2001:db8::2", types.ErrRateLimited)
	login("nobody\x00\xff", "guess", "192.0.2.1", types.ErrRateLimited)
	login("demo", "demo-secret", "192.0.2.1", nil)
	login("local", s.Local.Secret, "2001:db8::1", nil)
	s.Advance(time.Minute)
	login("demo", "demo-secret", "2001:db8::1", nil)
}

func TestParallelGuessesAreAllCounted(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	var (
		guessers sync.WaitGroup
		decided  atomic.Int32
	)
	for range 100 {
		guessers.Go(func() {
			if _, err := s.Framework.Login(t.Context(), "demo", "guess", netip.IPv6Loopback()); errors.Is(err, types.ErrUnauthorized) {
				decided.Add(1)
			}
		})
	}
	guessers.Wait()
	if decided.Load() != 10 {
		t.Errorf("%d guesses were decided", decided.Load())
	}
}

func TestTheOperatorIsNoApplication(t *testing.T) {
	t.Parallel()
	s, from := gatewaytest.Start(t), netip.IPv6Loopback()
	if _, err := s.Framework.AuthenticateStaff(t.Context(), "token", "token", from); err != nil {
		t.Fatal(err)
	}
	if a, err := s.Framework.Login(t.Context(), ledger.Operator, "", from); !errors.Is(err, types.ErrUnauthorized) {
		t.Errorf("logged in as %+v, %v", a, err)
	}
}

func TestANewSecretHoldsAtOnce(t *testing.T) {
	t.Parallel()
	s, from := gatewaytest.Start(t), netip.IPv6Loopback()
	_, before := s.Framework.Login(t.Context(), "demo", "demo-secret", from)
	_, rotation := s.Framework.Update(t.Context(), "demo", func(a *framework.Application) error { a.Secret = "another secret"; return nil })
	_, old := s.Framework.Login(t.Context(), "demo", "demo-secret", from)
	_, after := s.Framework.Login(t.Context(), "demo", "another secret", from)
	if err := errors.Join(before, rotation, after); err != nil || !errors.Is(old, types.ErrUnauthorized) {
		t.Errorf("%v; with the old secret: %v", err, old)
	}
}

func TestApplicationsThatAreRefused(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	for want, applications := range map[types.Reason][]framework.Application{
		types.ErrExists: {{ID: "demo"}},
		types.ErrInvalidArgument: {
			{}, {ID: "a:b"}, {ID: "operator"}, {ID: "a", Secret: "short"}, {ID: "a", CallbackHosts: []string{"http://x"}},
			{ID: "a", Agreement: types.Agreement{Methods: []string{"queryBalanceRes"}}}, {ID: "a", Agreement: types.Agreement{Rate: -1}},
		},
		types.ErrInvalidCurrency: {{ID: "a", Agreement: types.Agreement{Currencies: []string{"Euro"}}}},
	} {
		for _, a := range applications {
			if _, err := s.Framework.Add(t.Context(), a); !errors.Is(err, want) {
				t.Errorf("%+v: got %v, want %v", a, err, want)
			}
		}
	}
	if all, err := s.Framework.Applications(t.Context()); len(all) != 2 || err != nil {
		t.Errorf("there are %d applications, %v", len(all), err)
	}
}
