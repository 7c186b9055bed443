package reliability

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// slowMail is a store whose mailboxes cannot be read while it is locked.
type slowMail struct {
	store.Store
	sync.RWMutex
}

func (s *slowMail) Messages(ctx context.Context, id store.MailboxID, after, through uint64, visit func(uint64, []byte) bool) error {
	s.RLock()
	defer s.RUnlock()
	return s.Store.Messages(ctx, id, after, through, visit)
}

// A client works on through what an earlier connection brought, and so can acknowledge
// messages that the new one has not repeated yet.
func TestAnAcknowledgementMayRunAheadOfTheReplay(t *testing.T) {
	t.Parallel()
	mail, submitted := new(slowMail), make(chan struct{}, 1)
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(st store.Store) store.Store { mail.Store = st; return mail }
		s.Options.Inject = func(call op.Call) error {
			if call.Method() == op.MethodQueryBalanceReq {
				submitted <- struct{}{}
			}
			return nil
		}
	})
	first := session(t, s.Config(), debit(alice, cent, ""), debit(alice, cent, ""), debit(alice, cent, ""))
	mail.Lock()
	second := wstest.Open(t, resuming(s.Config(), first, 1))
	second.Ack(3)
	second.Send(query(alice))
	select {
	case <-submitted:
	case <-time.After(patience / 10): // the read below says why
	}
	mail.Unlock()
	var sequences []uint64
	for m := second.Next(); m.Call != second.Number; m = second.Next() {
		sequences = append(sequences, m.Sequence)
	}
	if !slices.Contains(sequences, 4) {
		t.Errorf("the replay had %v, without the message that is not acknowledged", sequences)
	}
}

func TestAConnectionThatWasGivenUpCannotReplaceItsSuccessor(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	open := func(o op.Open) (*wstest.Conn, error) {
		c := wstest.Connect(t, s.Config())
		c.Write(func(w *pack.Writer) { frame.WriteOpen(w, o) })
		value, err := c.Read()
		if err == nil {
			c.Opened = *value.Opened
		}
		return c, err
	}
	first, err := open(op.Open{Client: 7})
	must(t, err)
	successor, err := open(op.Open{Token: first.Opened.Token, Client: 7, Attempt: 2})
	must(t, err)
	if _, err := open(op.Open{Token: first.Opened.Token, Client: 7, Attempt: 1}); !errors.Is(err, types.ErrSessionReplaced) {
		t.Errorf("the late attempt got %v", err)
	}
	successor.Call(new(op.GetNotification))
}

// Both would number their calls alike, and one would get the other's outcomes.
func TestAClientThatMissedItsReplacementStaysOut(t *testing.T) {
	t.Parallel()
	s := newServer(t, "")
	s.start()
	old := s.dial()
	wantBalance(t, old, "100")
	s.kill()
	debited := make(chan error, 1)
	go func() {
		_, err := old.Debit(patient(t), alice, types.Unit.Decimal(), "EUR")
		debited <- err
	}()
	// Only the successor can reach the new server at first.
	s.public.blocked.Store(true)
	s.start()
	config := configOf(s.local.URL)
	config.Token, config.Handled = old.Token(), 1
	successor := session(t, config, debit(alice, cent, ""))
	s.public.blocked.Store(false)
	if err := <-debited; !errors.Is(err, types.ErrSessionReplaced) {
		t.Errorf("the replaced client's debit gave %v", err)
	}
	successor.Call(query(alice))
	wantBalance(t, s.dial(), "99.99")
}

type lateOutcomes struct {
	app.NopHandler
	names sync.Map
}

func (h *lateOutcomes) UpdateBalanceRes(_ context.Context, _ int32, b types.TpBalance) error {
	h.names.Store(b.BalanceInfo.AdditionalInfo, true)
	return nil
}

// Callers give up at random moments while connections break. Each error must be true:
// only "outcome unknown" may have been applied, and then the handler hears of it.
func TestAnErrorOfTheClientNeverHidesAChange(t *testing.T) {
	t.Parallel()
	s, late := gatewaytest.Start(t), new(lateOutcomes)
	s.Settings.Limits.HistoryEntries = 1 << 30
	s.Restart()
	config := s.Config()
	config.Handler = late
	client := s.Dial(config)
	var (
		results           sync.Map
		callers           sync.WaitGroup
		stop              atomic.Bool
		answered, unknown atomic.Int64
	)
	for caller := range 8 {
		callers.Go(func() {
			for n := 0; !stop.Load(); n++ {
				// From a microsecond to half a second.
				ctx, cancel := context.WithTimeout(t.Context(), time.Microsecond<<(n%20))
				name := fmt.Sprint(caller, "-", n)
				_, err := client.Credit(ctx, alice, cent.Decimal(), "EUR", app.Text(name))
				cancel()
				results.Store(name, err)
				if err == nil {
					answered.Add(1)
				} else if errors.Is(err, app.ErrOutcomeUnknown) {
					unknown.Add(1)
				}
			}
		})
	}
	finish := func() { stop.Store(true); callers.Wait() }
	defer finish()
	for round := range 8 {
		a, u := answered.Load(), unknown.Load()
		eventually(t, "answers", func() bool { return answered.Load() > a+20 })
		release := s.Hold()
		eventually(t, "callers to give up", func() bool { return unknown.Load() > u })
		s.Drop()
		if round%4 == 3 {
			s.Crash()
			s.Restart()
		}
		release()
	}
	finish()
	must(t, client.Drain(patient(t)))
	entries, err := client.History(patient(t), alice, time.Time{}, time.Time{})
	must(t, err)
	applied := make(map[string]int)
	for _, e := range entries {
		applied[e.Text]++
	}
	for name, result := range results.Range {
		err, _ := result.(error)
		_, heard := late.names.Load(name)
		want := 0
		if err == nil || heard {
			want = 1
		}
		if applied[name.(string)] != want || heard && !errors.Is(err, app.ErrOutcomeUnknown) {
			t.Fatalf("%s was applied %d times; its caller got %v, and the handler an outcome: %t", name, applied[name.(string)], err, heard)
		}
	}
}
