package app_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/gorilla/websocket"
	"github.com/shopspring/decimal"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// describe spells a receipt, or an error's reason.
func describe(r app.Receipt, err error) string {
	if reason, ok := errors.AsType[types.Reason](err); ok && !errors.Is(err, app.ErrOutcomeUnknown) {
		return string(reason)
	}
	if err != nil {
		return err.Error()
	}
	text := fmt.Sprintf("#%d leaves %s:", r.TransactionID, r.Balance)
	for _, e := range r.Entries {
		text += fmt.Sprintf(" %s %s", e.Kind, e.Change.Amount.StringFixed(2))
	}
	if r.Hold != nil {
		text += ", " + r.Hold.State
	}
	if r.Repeated {
		text += ", repeated"
	}
	return text
}

// expecter returns a function such that expect("…")(receipt, err) checks an outcome.
func expecter(t *testing.T) func(want string) func(app.Receipt, error) app.Receipt {
	return func(want string) func(app.Receipt, error) app.Receipt {
		return func(r app.Receipt, err error) app.Receipt {
			t.Helper()
			if got := describe(r, err); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
			return r
		}
	}
}

func charge(ctx context.Context, c *app.Client, hundredths int64, options ...app.Option) (receipt app.Receipt, err error) {
	_, err = c.Debit(ctx, rich, cents(hundredths), "EUR", append(options, app.ReceiptTo(&receipt))...)
	return receipt, err
}

func TestReplicasChargeAnOrderOnce(t *testing.T) {
	s, c := start(t)
	ctx, expect, order := t.Context(), expecter(t), app.Reference("order-1")
	var (
		replicas sync.WaitGroup
		firsts   atomic.Int32
	)
	for range 8 {
		replica := s.Dial(s.Config())
		replicas.Go(func() {
			receipt, err := charge(ctx, replica, 250, order)
			if err != nil || receipt.TransactionID != 2 {
				t.Error(describe(receipt, err))
			}
			if !receipt.Repeated {
				firsts.Add(1)
			}
		})
	}
	replicas.Wait()
	if firsts.Load() != 1 {
		t.Errorf("%d replicas were first", firsts.Load())
	}
	s.Crash()
	s.Restart()
	expect("#3 leaves EUR 97.49: debit -0.01")(charge(ctx, c, 1))
	if left, err := c.Debit(ctx, rich, cents(250), "EUR", order); err != nil || left.String() != "EUR 97.50" {
		t.Errorf("a repeat gave %v, %v; want the first outcome", left, err)
	}
	expect("reference-reused")(charge(ctx, c, 251, order))
	expect("#2 leaves EUR 97.50: debit -2.50")(c.LookUp(ctx, "order-1"))
	expect("unknown-reference")(s.Dial(s.Add(framework.Application{ID: "other"})).LookUp(ctx, "order-1"))

	expect("insufficient-funds")(charge(ctx, c, 99_999, app.Reference("order-2")))
	expect("unknown-reference")(c.LookUp(ctx, "order-2"))
	expect("#4 leaves EUR 97.00: debit -0.49")(charge(ctx, c, 49, app.Reference("order-2")))
	wantBalance(t, c, "EUR 97.00")
}

func TestADebitWithAnUnknownOutcomeCanBeSentAgain(t *testing.T) {
	s, c := start(t)
	release := s.Hold()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		awaitEntries(t, s, 2)
	}()
	if _, err := charge(ctx, c, 100, app.Reference("order-1")); !errors.Is(err, app.ErrOutcomeUnknown) {
		t.Errorf("got %v", err)
	}
	release()
	expecter(t)("#2 leaves EUR 99.00: debit -1.00, repeated")(charge(t.Context(), c, 100, app.Reference("order-1")))
	must(t, c.Drain(t.Context()))
	wantBalance(t, c, "EUR 99.00")
}

func TestAReceiptShowsAMovedExpiryDate(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.DefaultValidityDays = 90 })
	inDays := func(n int) time.Time { return s.Now().AddDate(0, 0, n) }
	for i, step := range []struct {
		option           app.Option
		moved, wantUntil time.Time
	}{
		{app.ExpireAfter(10), inDays(10), inDays(10)},
		{app.KeepExpiry(), time.Time{}, inDays(10)},
		{app.Text("the policy moves it"), inDays(90), inDays(90)},
	} {
		var receipt app.Receipt
		pending, err := c.StartCredit(t.Context(), rich, cents(10), "EUR", step.option, app.ReceiptTo(&receipt))
		must(t, err)
		_, err = pending.Wait(t.Context())
		until, expiryErr := c.Expiry(t.Context(), rich)
		must(t, errors.Join(err, expiryErr))
		if !receipt.NewExpiry.Equal(step.moved) || !until.Equal(step.wantUntil) {
			t.Errorf("credit %d: the receipt says %v, and the balance expires %v", i, receipt.NewExpiry, until)
		}
	}
}

func TestRefunds(t *testing.T) {
	_, c := start(t)
	ctx, expect := t.Context(), expecter(t)
	id := expect("#2 leaves EUR 90.00: debit -10.00")(charge(ctx, c, 1000)).TransactionID
	part := []app.Option{app.Amount(cents(300), "EUR"), app.Reference("return-1"), app.Text("too small")}
	refund := expect("#3 leaves EUR 93.00: refund 3.00")(c.Refund(ctx, rich, id, part...))
	expect("#3 leaves EUR 93.00: refund 3.00, repeated")(c.Refund(ctx, rich, id, part...))
	expect("refund-too-large")(c.Refund(ctx, rich, id, app.Amount(cents(701), "EUR")))
	expect("invalid-amount")(c.Refund(ctx, rich, id, app.Amount(decimal.Zero, "EUR")))
	expect("invalid-currency")(c.Refund(ctx, rich, id, app.Amount(decimal.Zero, "")))
	expect("not-refundable")(c.Refund(ctx, rich, refund.TransactionID))
	expect("unknown-transaction")(c.Refund(ctx, rich, 99))
	expect("#4 leaves EUR 100.00: refund 7.00")(c.Refund(ctx, rich, id))

	history, err := c.History(ctx, rich, time.Time{}, time.Time{})
	must(t, err)
	want := refund.Entries[0]
	want.Application = "demo"
	if diff := cmp.Diff(want, history[2]); diff != "" || want.RelatedID != id || want.Text != "too small" {
		t.Errorf("the receipt has %+v, and the history differs by\n%s", want, diff)
	}
}

func TestTransfers(t *testing.T) {
	_, c := start(t)
	ctx, expect, gift := t.Context(), expecter(t), app.Reference("gift-1")
	const moved = "#2 leaves EUR 95.00: transfer-out -5.00 transfer-in 5.00"
	in := expect(moved)(c.Transfer(ctx, rich, poor, cents(500), "EUR", gift)).Entries[1]
	if in.User != "tel:"+poor || in.Balance.String() != "EUR 7.50" || in.RelatedID != 2 {
		t.Errorf("the receiver's entry is %+v", in)
	}
	expect(moved + ", repeated")(c.Transfer(ctx, rich, poor, cents(500), "EUR", gift))
	expect(moved)(c.LookUp(ctx, "gift-1"))
	expect("same-balance")(c.Transfer(ctx, rich, rich, cents(1), "EUR"))
	expect("insufficient-funds")(c.Transfer(ctx, poor, rich, cents(751), "EUR"))
	expect("unknown-subscriber")(c.Transfer(ctx, rich, "+447700900999", cents(1), "EUR"))

	expect("#3 leaves EUR 93.00: transfer-out -2.00 transfer-in 2.00")(c.Transfer(ctx, rich, rich, cents(200), "EUR", app.ToBalanceType("SMS")))
	in = expect("#5 leaves EUR 1.50: transfer-out -0.50 transfer-in 0.50")(c.Transfer(ctx, rich, poor, cents(50), "EUR", app.BalanceType("SMS"))).Entries[1]
	if in.BalanceType != "SMS" {
		t.Errorf("SMS money went to the balance %s", in.BalanceType)
	}
}

func TestHolds(t *testing.T) {
	s, c := start(t)
	ctx, expect := t.Context(), expecter(t)
	place := func(c *app.Client, reference string, options ...app.Option) (app.Receipt, error) {
		return c.PlaceHold(ctx, reference, rich, cents(1000), "EUR", options...)
	}
	hold := expect("#2 leaves EUR 90.00: hold -10.00, open")(place(c, "call-1")).Hold
	want := app.Hold{Reference: "call-1", Application: "demo", User: "tel:" + rich, State: "open", BalanceType: "main", Amount: app.Money{Amount: cents(1000), Currency: "EUR"}, Deadline: s.Now().Add(5 * time.Minute)}
	if diff := cmp.Diff(&want, hold); diff != "" {
		t.Error(diff)
	}
	expect("#2 leaves EUR 90.00: hold -10.00, open, repeated")(place(c, "call-1"))
	expect("invalid-reference")(place(c, ""))
	expect("invalid-argument")(place(c, "for ever", app.HoldFor(math.MaxInt64)))
	expect("#3 leaves EUR 80.00: hold -10.00, open")(place(s.Dial(s.Add(framework.Application{ID: "other"})), "call-1", app.HoldFor(time.Millisecond)))

	expect("#4 leaves EUR 75.00: extend -5.00, open")(c.ExtendHold(ctx, "call-1", app.Amount(cents(1500), "EUR"), app.HoldFor(time.Hour)))
	want.Amount.Amount, want.Deadline = cents(1500), s.Now().Add(time.Hour)
	own, held, err := c.Holds(ctx, rich)
	if diff := cmp.Diff([]app.Hold{want}, own); diff != "" || err != nil || held.String() != "EUR 25.00" {
		t.Errorf("%v is held, %v\n%s", held, err, diff)
	}

	s.Advance(time.Second) // the other application's hold lapses
	const captured = "#7 leaves EUR 88.00: release 15.00 capture -12.00, captured"
	capture := expect(captured)(c.CaptureHold(ctx, "call-1", app.Amount(cents(1200), "EUR")))
	expect(captured + ", repeated")(c.CaptureHold(ctx, "call-1", app.Amount(cents(1200), "EUR")))
	expect("hold-ended")(c.ReleaseHold(ctx, "call-1"))
	expect("#7 leaves EUR 88.00: hold -10.00 release 15.00 capture -12.00, captured")(c.LookUp(ctx, "call-1"))
	expect("#8 leaves EUR 100.00: refund 12.00")(c.Refund(ctx, rich, capture.TransactionID))

	expect("#9 leaves EUR 90.00: hold -10.00, open")(place(c, "call-2"))
	release := expect("#10 leaves EUR 100.00: release 10.00, released")(c.ReleaseHold(ctx, "call-2", app.Text("no answer")))
	if text := release.Entries[0].Text; text != "no answer" {
		t.Errorf("the release has the text %q", text)
	}
	expect("unknown-hold")(c.CaptureHold(ctx, "call-3"))
}

func TestACaptureAfterTheBalanceHasExpired(t *testing.T) {
	s, c := start(t)
	ctx, expect := t.Context(), expecter(t)
	expect("#2 leaves EUR 99.00: debit -1.00")(charge(ctx, c, 100, app.ExpireAfter(1)))
	expect("#3 leaves EUR 89.00: hold -10.00, open")(c.PlaceHold(ctx, "stay", rich, cents(1000), "EUR", app.HoldFor(48*time.Hour)))
	s.Advance(25 * time.Hour)
	expect("#6 leaves EUR 0.00: release 10.00 capture -4.00 expiry -6.00, captured")(c.CaptureHold(ctx, "stay", app.Amount(cents(400), "EUR")))
}

func TestAnOptionThatCannotBeHonouredIsRefused(t *testing.T) {
	_, c := start(t)
	ctx, reference, one := t.Context(), app.Reference("r"), cents(1)
	second := func(_ any, err error) error { return err }
	_, _, holdsErr := c.Holds(ctx, rich, reference)
	for i, err := range []error{
		second(c.CreateVoucher(ctx, rich, one, "EUR", reference)),
		second(c.Vouchers(ctx, rich, reference)),
		second(c.Balance(ctx, rich, reference)),
		second(c.Expiry(ctx, rich, reference)),
		second(c.History(ctx, rich, time.Time{}, time.Time{}, reference)),
		second(c.PlaceHold(ctx, "h", rich, one, "EUR", reference)),
		second(c.ExtendHold(ctx, "h", reference)),
		second(c.CaptureHold(ctx, "h", reference)),
		holdsErr,
		second(c.Debit(ctx, rich, one, "EUR", app.Reference(""))),
		second(c.Debit(ctx, rich, one, "EUR", app.Amount(one, "EUR"))),
		second(c.Credit(ctx, rich, one, "EUR", app.KeepExpiry(), app.ExpireAfter(3))),
		second(c.PlaceHold(ctx, "h", rich, one, "EUR", app.HoldFor(0))),
	} {
		if !errors.Is(err, types.ErrInvalidArgument) {
			t.Errorf("call %d: %v", i, err)
		}
	}
	wantBalance(t, c, "EUR 100.00")
}

func TestWhatAnAgreementsMethodsAllow(t *testing.T) {
	s, _ := start(t)
	ctx, one := t.Context(), cents(1)
	for method, want := range map[string]string{
		"updateBalanceReq": "debit debit+reference credit credit+reference",
		"debitReq":         "debit debit+reference",
		"creditReq":        "credit credit+reference",
		"transferReq":      "transfer",
	} {
		c := s.Dial(s.Add(framework.Application{ID: method, Agreement: types.Agreement{Methods: []string{method}}}))
		var allowed []string
		try := func(name string) func(any, error) {
			return func(_ any, err error) {
				if err == nil {
					allowed = append(allowed, name)
				} else {
					wantRefusal(t, err, types.P_UNAUTHORIZED_APPLICATION)
				}
			}
		}
		try("debit")(c.Debit(ctx, rich, one, "EUR"))
		try("debit+reference")(c.Debit(ctx, rich, one, "EUR", app.Reference("d")))
		try("credit")(c.Credit(ctx, rich, one, "EUR"))
		try("credit+reference")(c.Credit(ctx, rich, one, "EUR", app.Reference("c")))
		try("transfer")(c.Transfer(ctx, rich, poor, one, "EUR"))
		try("refund")(c.Refund(ctx, rich, 2))
		try("hold")(c.PlaceHold(ctx, "h", rich, one, "EUR"))
		try("look-up")(c.LookUp(ctx, "d"))
		if got := strings.Join(allowed, " "); got != want {
			t.Errorf("%s allows %q, want %q", method, got, want)
		}
	}
}

// A server of the first release announces no interfaces, and this one answers no call.
func TestAServerWithoutPaymentsIsSentNone(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		socket, err := (&websocket.Upgrader{Subprotocols: []string{frame.Subprotocol}}).Upgrade(w, r, nil)
		if err != nil {
			return
		}
		defer socket.Close()
		opened, _ := msgpack.Marshal([]any{"opened", map[string]any{"token": "1.A", "maxMessage": 1 << 20, "maxInFlight": 8, "pingInterval": 15_000}})
		err = socket.WriteMessage(websocket.BinaryMessage, opened)
		for err == nil {
			_, _, err = socket.ReadMessage()
		}
	}))
	defer server.Close()
	c, err := app.Dial(t.Context(), app.Config{URL: server.URL})
	must(t, err)
	defer func() { must(t, c.Detach()) }()
	_, err = c.Debit(t.Context(), rich, cents(1), "EUR", app.Reference("order-1"))
	wantRefusal(t, err, types.ErrNotSupported)
	_, err = c.Transfer(t.Context(), rich, poor, cents(1), "EUR")
	wantRefusal(t, err, types.P_METHOD_NOT_SUPPORTED)
}
