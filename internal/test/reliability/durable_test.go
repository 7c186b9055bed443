package reliability

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A trap takes over the next batch that uses alice's account.
type trap struct {
	store.Store
	next atomic.Pointer[func(apply func() error) error]
}

func startTrapped(t *testing.T) (*gatewaytest.Server, *trap) {
	tr := new(trap)
	return gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(st store.Store) store.Store { tr.Store = st; return tr }
	}), tr
}

func (tr *trap) set(f func(apply func() error) error) { tr.next.Store(&f) }

func (tr *trap) Apply(ctx context.Context, batch []store.Command) (posted []store.Mailbox, err error) {
	var footprint store.LockSet
	for _, command := range batch {
		command.Locks(&footprint)
	}
	apply := func() (err error) { posted, err = tr.Store.Apply(ctx, batch); return err }
	if slices.Contains(footprint.Accounts, "tel:"+alice) {
		if f := tr.next.Swap(nil); f != nil {
			err = (*f)(apply)
			return posted, err
		}
	}
	err = apply()
	return posted, err
}

type hearing struct {
	op.Message
	err error
}

// listen yields the next thing that each connection hears.
func listen(conns ...*wstest.Conn) <-chan hearing {
	heard := make(chan hearing, len(conns))
	for _, c := range conns {
		go func() {
			value, err := c.Read()
			if err != nil {
				c.Close()
			}
			heard <- hearing{value.Message, err}
		}()
	}
	return heard
}

// The change can be read in the store's files here, but its commit has not returned.
func TestNothingIsShownBeforeItsCommitReturns(t *testing.T) {
	t.Parallel()
	s, tr := startTrapped(t)
	caller, watcher, reader, historian := session(t, s.Config()), session(t, s.Config(), watch(alice)), session(t, s.Config()), session(t, s.Config())
	written := make(chan struct{})
	release, finish := context.WithCancel(t.Context())
	defer finish()
	tr.set(func(apply func() error) error {
		defer func() { close(written); <-release.Done() }()
		return apply()
	})
	caller.Send(debit(alice, cent, ""))
	<-written
	reader.Send(query(alice))
	historian.Send(history(alice))
	heard := listen(caller, watcher, reader, historian)
	select {
	case h := <-heard:
		t.Fatalf("sent before the commit had returned: %+v", h)
	case <-time.After(300 * time.Millisecond): // a slow machine can only make this pass
	}
	finish()
	for range 4 {
		if h := <-heard; h.err != nil || h.Result == nil {
			t.Errorf("after the commit: %+v", h)
		}
	}
}

// A commit whose sync fails may be readable all the same, until the power goes.
func TestAFailedCommitIsShownToNobody(t *testing.T) {
	t.Parallel()
	for name, visible := range map[string]bool{"visible": true, "lost": false} {
		t.Run(name, func(t *testing.T) {
			s, tr := startTrapped(t)
			caller, watcher := session(t, s.Config()), session(t, s.Config(), watch(alice))
			tr.set(func(apply func() error) (err error) {
				if visible {
					err = apply()
				}
				return errors.Join(err, gatewaytest.ErrCrash)
			})
			caller.Send(debit(alice, cent, ""))
			heard := listen(caller, watcher)
			if s.Wait(patient(t)) == nil {
				t.Fatal("the gateway went on after a failed commit")
			}
			s.Restart()
			for range 2 {
				if h := <-heard; !errors.Is(h.err, types.ErrUnavailable) {
					t.Errorf("want only the word to resume later, got %+v", h)
				}
			}

			again := wstest.Open(t, resuming(s.Config(), caller, 1))
			again.Number = caller.Number - 1
			if m := again.Call(debit(alice, cent, "")); m.Result == nil {
				t.Errorf("the call that was sent again got %+v", m)
			}
			if n := len(wstest.Open(t, resuming(s.Config(), watcher, 2)).Notifications()); n != 1 {
				t.Errorf("the watcher got %d notifications", n)
			}
			wantBalance(t, s.Dial(s.Config()), "99.99")
		})
	}
}

// If the second call ran, the first would look like a repeat when it came again.
func TestACallCannotOvertakeOneThatTheStoreTurnedAway(t *testing.T) {
	t.Parallel()
	s, tr := startTrapped(t)
	queued := make(chan struct{})
	s.Options.Inject = func(call op.Call) error {
		if call.Method() == op.MethodQueryBalanceExpiryDateReq {
			close(queued)
		}
		return nil
	}
	s.Restart()
	caller := session(t, s.Config())
	trapped := make(chan struct{})
	tr.set(func(func() error) error {
		close(trapped)
		<-queued
		return store.ErrUnavailable
	})
	caller.Send(debit(alice, cent, ""))
	<-trapped
	caller.Send(debit(alice, 10*cent, ""))
	// When the server reads this one, it has queued the one before.
	caller.Send(&op.QueryBalanceExpiryDateReq{Users: addresses(alice)})
	if _, err := caller.Read(); !errors.Is(err, types.ErrUnavailable) {
		t.Fatalf("want the word to resume later, got %v", err)
	}
	if again := wstest.Open(t, resuming(s.Config(), caller, 1)); again.Opened.LastCall != 1 {
		t.Errorf("call %d was applied, and call 2 was not", again.Opened.LastCall)
	}
	wantBalance(t, s.Dial(s.Config()), "100")
}
