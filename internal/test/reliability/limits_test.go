package reliability

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A limit has a way to use n of something on a fresh gateway. Those that are cheap to
// reach are tried at their defaults.
type limit struct {
	value   int
	set     gateway.LimitSettings
	refusal types.Reason
	use     func(t *testing.T, s *gatewaytest.Server, n int) error
}

func limits() map[string]limit {
	return map[string]limit{
		"message_bytes":         {value: 1 << 20, refusal: types.ErrTooLong, use: useMessageBytes},
		"nesting":               {value: 32, refusal: types.ErrProtocol, use: useNesting},
		"text_bytes":            {value: 1 << 10, refusal: types.ErrTooLong, use: useText},
		"addresses":             {value: 1000, refusal: types.ErrTooMany, use: useAddresses},
		"history_entries":       {value: 10_000, refusal: types.ErrTooMany, use: useHistory},
		"vouchers":              {value: 1000, refusal: types.ErrTooMany, use: useVouchers},
		"undelivered_callbacks": {100, gateway.LimitSettings{UndeliveredCallbacks: 100}, types.ErrSessionEnded, useBacklog},
		"watched_addresses":     {20, gateway.LimitSettings{WatchedAddresses: 20}, types.ErrTooMany, useWatches},
		"sessions":              {5, gateway.LimitSettings{Sessions: 5}, types.ErrTooMany, useSessions},
		"connections":           {5, gateway.LimitSettings{Connections: 5}, types.ErrTooMany, useSessions},
		"session_lifetime":      {value: 24 * 60, refusal: types.ErrSessionEnded, use: useMinutesAway},
	}
}

func TestEachLimitAtAndPastItsValue(t *testing.T) {
	t.Parallel()
	for name, l := range limits() {
		t.Run(name, func(t *testing.T) {
			for n, want := range map[int]error{l.value: nil, l.value + 1: l.refusal} {
				s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits = l.set })
				if err := l.use(t, s, n); !errors.Is(err, want) {
					t.Errorf("at %d: got %v, want %v", n, err, want)
				}
			}
		})
	}
}

// refusalOf sends calls, and returns why the first was turned down, if one was.
func refusalOf(c *wstest.Conn, calls ...op.Call) (err error) {
	for part := range slices.Chunk(calls, 1000) {
		c.Send(part...)
		for range part {
			if m := c.Next(); m.Refusal() != "" && err == nil {
				err = m.Refusal()
			}
		}
	}
	return err
}

// unknownCall has the server skip arguments, and answer with an exception.
func unknownCall(c *wstest.Conn, arguments func(room int) []byte) error {
	head := []byte("\x94\xa4call\x01\xa1x")
	c.WriteBytes(append(head, arguments(len(head))...))
	_, err := c.Read()
	return err
}

func useMessageBytes(t *testing.T, s *gatewaytest.Server, n int) error {
	return unknownCall(wstest.Open(t, s.Config()), func(head int) []byte {
		var w pack.Writer
		w.String(strings.Repeat("x", n-head-5))
		return w.Bytes()
	})
}

// The call's own array is the first level.
func useNesting(t *testing.T, s *gatewaytest.Server, n int) error {
	return unknownCall(wstest.Open(t, s.Config()), func(int) []byte { return append(bytes.Repeat([]byte{0x91}, n-1), 0) })
}

func useText(t *testing.T, s *gatewaytest.Server, n int) error {
	return refusalOf(session(t, s.Config()), debit(alice, cent, strings.Repeat("x", n)))
}

func useAddresses(t *testing.T, s *gatewaytest.Server, n int) error {
	return refusalOf(session(t, s.Config()), query(slices.Repeat([]string{alice}, n)...))
}

func useHistory(t *testing.T, s *gatewaytest.Server, n int) error {
	c := session(t, s.Config())
	must(t, refusalOf(c, slices.Repeat([]op.Call{debit(alice, 1, "")}, n-1)...))
	m := c.Call(history(alice))
	if res, ok := m.Result.(*op.RetrieveTransactionHistoryRes); ok && len(res.TransactionHistory) == n {
		return nil
	}
	return m.Refusal()
}

func useVouchers(t *testing.T, s *gatewaytest.Server, n int) error {
	create := &op.CreateVoucherReq{User: types.NewTpAddress(alice), Amount: cent.Info("EUR")}
	return refusalOf(session(t, s.Config()), slices.Repeat([]op.Call{create}, n)...)
}

// The outcomes of the session's two calls are among what waits for it.
func useBacklog(t *testing.T, s *gatewaytest.Server, n int) error {
	away := session(t, s.Config(), watch(alice))
	away.Close()
	must(t, refusalOf(session(t, s.Config()), slices.Repeat([]op.Call{debit(alice, cent, "")}, n-2)...))
	s.Advance(0)
	return wstest.Connect(t, s.Config()).TryOpen(away.Opened.Token, 0)
}

func useWatches(t *testing.T, s *gatewaytest.Server, n int) error {
	var calls []op.Call
	for i := range n {
		calls = append(calls, watch(fmt.Sprint("+44", i, "*")))
	}
	return refusalOf(session(t, s.Config()), calls...)
}

func useSessions(t *testing.T, s *gatewaytest.Server, n int) error {
	for range n - 1 {
		s.Dial(s.Config())
	}
	client, err := app.Dial(t.Context(), s.Config())
	if err != nil {
		return err
	}
	return client.Close()
}

func useMinutesAway(t *testing.T, s *gatewaytest.Server, n int) error {
	away := session(t, s.Config())
	away.Close()
	eventually(t, "the server to notice", func() bool {
		managers, err := s.Operator.Managers(t.Context())
		must(t, err)
		return !managers[0].Connected
	})
	// A shutdown waits until the time of leaving has been written.
	s.Restart()
	s.Advance(time.Duration(n) * time.Minute)
	return wstest.Connect(t, s.Config()).TryOpen(away.Opened.Token, 0)
}

// Past this limit nothing is refused: the server reads no further until there is room.
func TestCallsPastTheWindowWait(t *testing.T) {
	t.Parallel()
	const window, calls = 16, 200
	s, tr := startTrapped(t)
	var taken atomic.Int64
	s.Settings.Limits.CallsInFlight, s.Options.Inject = window, func(op.Call) error { taken.Add(1); return nil }
	s.Restart()
	c := session(t, s.Config())
	most := make(chan int64, 1)
	tr.set(func(apply func() error) error {
		most <- taken.Load()
		return apply()
	})
	must(t, refusalOf(c, slices.Repeat([]op.Call{debit(alice, cent, "")}, calls)...))
	if n := <-most; n > window {
		t.Errorf("%d calls were in flight", n)
	}
	wantBalance(t, s.Dial(s.Config()), "98")
}

// A peer that has vanished looks like one that neither reads nor writes.
func TestSilentConnectionsGiveUpTheirPlaces(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.Limits.Connections, s.Settings.Limits.PingInterval.Duration = 2, 200*time.Millisecond
	})
	unopened, opened := wstest.Connect(t, s.Config()), wstest.Connect(t, s.Config())
	opened.Write(func(w *pack.Writer) { frame.WriteOpen(w, op.Open{}) })
	for _, c := range []*wstest.Conn{unopened, opened} {
		// Reading below the protocol answers no ping.
		must(t, c.NetConn().SetReadDeadline(time.Now().Add(patience)))
		if _, err := io.Copy(io.Discard, c.NetConn()); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatal("a silent connection stays open")
		}
	}
	for range 2 {
		eventually(t, "a free place", func() bool {
			client, err := app.Dial(t.Context(), s.Config())
			if err == nil {
				t.Cleanup(func() { _ = client.Close() }) // it has served its purpose
			}
			return err == nil
		})
	}
}
