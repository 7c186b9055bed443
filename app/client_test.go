package app_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

const rich, poor = "+447700900001", "+447700900002"

func cents(n int64) decimal.Decimal { return decimal.New(n, -2) }

func start(t *testing.T, adjust ...func(*gatewaytest.Server)) (*gatewaytest.Server, *app.Client) {
	t.Parallel()
	s := gatewaytest.Start(t, adjust...)
	c := s.Dial(s.Config())
	must(t, c.Drain(t.Context()))
	return s, c
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantBalance(t *testing.T, c *app.Client, want string) {
	t.Helper()
	if got, err := c.Balance(t.Context(), rich); err != nil || got.String() != want {
		t.Errorf("the balance is %v, %v; want %s", got, err, want)
	}
}

// wantRefusal checks that err says why, and that nothing was applied.
func wantRefusal(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) || errors.Is(err, app.ErrOutcomeUnknown) {
		t.Errorf("got %v, want %v", err, want)
	}
}

// awaitEntries waits until the store, and not any client, has this many for the rich account.
func awaitEntries(t *testing.T, s *gatewaytest.Server, n uint64) {
	for {
		a, err := s.Operator.Account(t.Context(), "tel:"+rich)
		must(t, err)
		if a.Entries >= n {
			return
		}
	}
}

// A handler passes on what it is told, unless it is broken.
type handler struct {
	app.NopHandler
	told   chan string
	broken atomic.Bool
}

func newHandler() *handler { return &handler{told: make(chan string, 100)} }

func (h *handler) tell(format string, args ...any) error {
	if h.broken.Load() {
		return errors.New("broken")
	}
	h.told <- fmt.Sprintf(format, args...)
	return nil
}

func (h *handler) UpdateBalanceRes(_ context.Context, _ int32, b types.TpBalance) error {
	return h.tell("res %d %s", b.BalanceInfo.ValuePartB, b.BalanceInfo.AdditionalInfo)
}

func (h *handler) UpdateBalanceErr(ctx context.Context, id int32, cause types.TpBalanceQueryError) error {
	return h.tell("err %d %v %t", id, cause, errors.Is(app.DeliveryOf(ctx).Err, types.ErrInsufficientFunds))
}

func (h *handler) ReportNotification(_ context.Context, info types.TpChargingEventInfo, _ int32) error {
	return h.tell("event %d", info.CurrentBalanceInfo.ValuePartB)
}

// want checks all that the handler has been told once the client has drained.
func (h *handler) want(t *testing.T, c *app.Client, want ...string) {
	t.Helper()
	_, err := c.GetNotification(t.Context())
	must(t, errors.Join(err, c.Drain(t.Context())))
	var got []string
	for len(h.told) > 0 {
		got = append(got, <-h.told)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the handler was told %q, want %q", got, want)
	}
}

func request(ctx context.Context, c *app.Client, hundredths types.Amount, text string) (int32, error) {
	amount := (hundredths * types.Unit / 100).Info("EUR")
	amount.AdditionalInfo = text
	return c.UpdateBalanceReq(ctx, types.NewTpAddress(rich), true, amount, 0)
}

func charges() types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: []types.TpChargingEventName{types.P_AM_CHARGING}, Users: []types.TpAddress{types.NewTpAddress(rich)}}
}

func TestHelpers(t *testing.T) {
	s, c := start(t)
	ctx := t.Context()
	after, err := c.Credit(ctx, poor, cents(150), "EUR", app.BalanceType("SMS"), app.ExpireAfter(3), app.Text("bonus"))
	expires, expiryErr := c.Expiry(ctx, poor, app.BalanceType("SMS"))
	never, neverErr := c.Expiry(ctx, poor)
	entries, historyErr := c.History(ctx, poor, s.Now(), time.Time{})
	must(t, errors.Join(err, expiryErr, neverErr, historyErr))
	if after.String() != "EUR 1.50" || !expires.Equal(s.Now().AddDate(0, 0, 3)) || !never.IsZero() {
		t.Errorf("%v expires %v, and the main balance %v", after, expires, never)
	}
	if len(entries) != 2 || entries[1].Text != "bonus" || entries[1].BalanceType != "SMS" || !entries[1].Time.Equal(s.Now()) {
		t.Errorf("the history is %+v", entries)
	}

	id, err := c.CreateVoucher(ctx, poor, cents(500), "EUR", app.Text("gift"))
	one, oneErr := c.Voucher(ctx, id)
	all, allErr := c.Vouchers(ctx, poor)
	must(t, errors.Join(err, oneErr, allErr, c.DestroyVoucher(ctx, id)))
	if want := fmt.Sprintf("{%d %s main EUR 5.00 gift}", id, poor); fmt.Sprint(one) != want || fmt.Sprint(all) != "["+want+"]" {
		t.Errorf("the vouchers are %v and %v", one, all)
	}
	wantRefusal(t, c.DestroyVoucher(ctx, id), types.ErrUnknownVoucher)
}

func TestRefusals(t *testing.T) {
	_, c := start(t)
	debit := func(address string, amount decimal.Decimal, options ...app.Option) error {
		_, err := c.Debit(t.Context(), address, amount, "EUR", options...)
		return err
	}
	wantRefusal(t, debit(rich, cents(10_001)), types.ErrInsufficientFunds)
	wantRefusal(t, debit("+447700900999", cents(1)), types.P_UNKNOWN_SUBSCRIBER)
	wantRefusal(t, debit(rich, decimal.New(1, -5)), types.ErrInvalidAmount)
	wantRefusal(t, debit(rich, cents(1), app.Text("\xff")), types.ErrInvalidArgument)
	wantRefusal(t, debit(rich, cents(1), app.Text(strings.Repeat("x", 2<<20))), types.ErrTooLong)
	_, err := request(t.Context(), c, 1, "")
	wantRefusal(t, err, types.P_NO_CALLBACK_ADDRESS_SET)
	wantRefusal(t, c.SetCallback(t.Context(), "a string"), types.P_INVALID_INTERFACE_TYPE)
	wantBalance(t, c, "EUR 100.00")
	must(t, c.Close())
	wantRefusal(t, debit(rich, cents(1)), app.ErrClosed)
}

func TestCallsRideOutLostConnectionsAndRestarts(t *testing.T) {
	s, c := start(t)
	var (
		callers sync.WaitGroup
		done    = make(chan struct{}, 2000)
	)
	for range 20 {
		callers.Go(func() {
			for range 100 {
				if _, err := c.Debit(t.Context(), rich, cents(1), "EUR"); err != nil {
					t.Error(err)
				}
				done <- struct{}{}
			}
		})
	}
	for _, upset := range []func(){s.Drop, s.Restart, s.Drop, func() { s.Crash(); s.Restart() }} {
		for range 300 {
			<-done
		}
		upset()
	}
	callers.Wait()
	wantBalance(t, c, "EUR 80.00")
}

func TestGivingUpOnACallThatWasSent(t *testing.T) {
	s, _ := start(t)
	config, h := s.Config(), newHandler()
	config.Handler = h
	c := s.Dial(config)
	release := s.Hold()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		awaitEntries(t, s, 2)
	}()
	if _, err := c.Debit(ctx, rich, cents(1), "EUR", app.Text("late")); !errors.Is(err, app.ErrOutcomeUnknown) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	s.Drop()
	release()
	h.want(t, c, "res 9999 late")
	wantBalance(t, c, "EUR 99.99")
}

func TestACallThatWasGivenUpIsNotSentLater(t *testing.T) {
	s, c := start(t)
	s.Stop()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := c.Debit(ctx, rich, cents(1), "EUR"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	s.Restart()
	wantBalance(t, c, "EUR 100.00")
}

func TestCallbacksFailOver(t *testing.T) {
	_, c := start(t)
	oldest, newer, newest := newHandler(), newHandler(), newHandler()
	must(t, c.SetCallback(t.Context(), oldest))
	for _, h := range []*handler{newer, newest} {
		_, err := c.CreateNotification(t.Context(), h, charges())
		must(t, err)
	}
	for i, h := range []*handler{newest, newer, oldest} {
		_, err := c.Debit(t.Context(), rich, cents(1), "EUR")
		must(t, err)
		h.want(t, c, fmt.Sprint("event ", 9999-i))
		h.broken.Store(true)
	}
	// With all of them broken, it waits for one that works.
	id, err := request(t.Context(), c, 10_000, "")
	working := newHandler()
	must(t, errors.Join(err, c.SetCallback(t.Context(), working)))
	working.want(t, c, fmt.Sprintf("err %d P_BALANCE_QUERY_ERROR_UNDEFINED true", id))
}

func TestAHandlerCanCallTheClient(t *testing.T) {
	_, c := start(t)
	seen := make(chan string, 1)
	_, err := c.Watch(t.Context(), func(ctx context.Context, e app.Event) error {
		other, err := c.Balance(ctx, poor)
		seen <- fmt.Sprint(e.Name, " ", e.User, " ", e.Change, " ", other)
		return err
	}, "+4477*")
	must(t, err)
	_, err = c.Debit(t.Context(), rich, cents(1), "EUR")
	if got := <-seen; err != nil || got != "P_AM_CHARGING tel:+447700900001 EUR -0.01 EUR 2.50" {
		t.Errorf("saw %q, %v", got, err)
	}
}

func TestResumingAfterItsOwnRestart(t *testing.T) {
	s, other := start(t)
	config, before := s.Config(), newHandler()
	config.Handler = before
	first := s.Dial(config)
	_, err := first.CreateNotification(t.Context(), before, charges())
	must(t, err)
	_, err = request(t.Context(), first, 1, "order 1")
	must(t, err)
	before.want(t, first, "res 9999 order 1", "event 9999")
	before.broken.Store(true)
	_, err = request(t.Context(), first, 1, "order 2")
	must(t, errors.Join(err, first.Detach()))
	_, err = other.Debit(t.Context(), rich, cents(1), "EUR")
	must(t, err)

	after := newHandler()
	config.Token, config.Handler = first.Token(), after
	second := s.Dial(config)
	after.want(t, second, "res 9998 order 2", "event 9998", "event 9997")
	must(t, second.Close())
	_, err = app.Dial(t.Context(), config)
	wantRefusal(t, err, types.ErrUnknownSession)
}

func TestALostSessionStopsTheClient(t *testing.T) {
	s, c := start(t)
	config := s.Config()
	config.Token, config.Handler = c.Token(), newHandler()
	s.Dial(config)
	<-c.Done()
	_, err := c.Debit(t.Context(), rich, cents(1), "EUR")
	wantRefusal(t, err, types.ErrSessionReplaced)
}

func TestDialStopsWhenItIsCancelled(t *testing.T) {
	t.Parallel()
	mute, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer mute.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		if conn, err := mute.Accept(); err == nil {
			defer conn.Close()
			_, _ = conn.Read(make([]byte, 1)) // the request has been sent
			cancel()
			_, _ = io.Copy(io.Discard, conn)
		}
	}()
	_, err = app.Dial(ctx, app.Config{URL: "ws://" + mute.Addr().String()})
	wantRefusal(t, err, context.Canceled)
}

func TestDial(t *testing.T) {
	s, _ := start(t)
	config := s.Config()
	// The admin port answers, but not as a parlay server does.
	config.URL, config.Fallbacks = s.Local.AdminURL+"/nothing", []string{strings.TrimSuffix(config.URL, "/osa")}
	wantBalance(t, s.Dial(config), "EUR 100.00")
	for _, url := range []string{"", "127.0.0.1:8640", "ws://demo:demo-secret@127.0.0.1:1"} {
		if _, err := app.Dial(t.Context(), app.Config{URL: url}); err == nil || !strings.Contains(err.Error(), "a server's URL is like") {
			t.Errorf("%q: %v", url, err)
		}
	}
}

func TestEveryWatchOfAnAddressIsCalled(t *testing.T) {
	_, c := start(t)
	var (
		calls [20]atomic.Int32 // more than the server stacks for one notification
		id    int32
	)
	for i := range calls {
		var err error
		id, err = c.Watch(t.Context(), func(context.Context, app.Event) error {
			if calls[i].Add(1) == 1 && i == 3 {
				return errors.New("only this one is called again")
			}
			return nil
		}, rich)
		must(t, err)
	}
	debit := func() {
		_, err := c.Debit(t.Context(), rich, cents(1), "EUR")
		must(t, err)
		newHandler().want(t, c)
	}
	debit()
	must(t, c.DestroyNotification(t.Context(), id))
	debit()
	for i := range calls {
		want := int32(1)
		if i == 3 {
			want = 2
		}
		if got := calls[i].Load(); got != want {
			t.Errorf("watch %d was called %d times, want %d", i, got, want)
		}
	}
}

func TestANotificationWithNoHandlerIsRefused(t *testing.T) {
	_, c := start(t)
	_, err := c.CreateNotification(t.Context(), nil, charges())
	wantRefusal(t, err, types.P_NO_CALLBACK_ADDRESS_SET)
	_, err = c.EnableNotifications(t.Context(), nil)
	wantRefusal(t, err, types.P_NO_CALLBACK_ADDRESS_SET)

	h := newHandler()
	must(t, c.SetCallback(t.Context(), h))
	_, err = c.CreateNotification(t.Context(), nil, charges())
	must(t, err)
	_, err = c.Debit(t.Context(), rich, cents(1), "EUR")
	must(t, err)
	h.want(t, c, "event 9999")
}
