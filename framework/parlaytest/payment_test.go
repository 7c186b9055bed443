package parlaytest_test

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/types"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
)

func TestEveryPaymentMethodCanFailAndRaise(t *testing.T) {
	b := start(t)
	c, ctx, one := b.client, b.ctx, decimal.New(1, 0)
	second := func(_ any, err error) error { return err }
	for _, step := range []struct {
		method string
		call   func() error
	}{
		{"debitReq", func() error { return second(c.Debit(ctx, alice, one, "EUR", app.Reference("d"))) }},
		{"updateBalanceReq", func() error { return second(c.Debit(ctx, alice, one, "EUR", app.Reference("d"))) }},
		{"creditReq", func() error { return second(c.Credit(ctx, alice, one, "EUR", app.KeepExpiry())) }},
		{"refundReq", func() error { return second(c.Refund(ctx, alice, 3)) }},
		{"transferReq", func() error { return second(c.Transfer(ctx, alice, alice, one, "EUR", app.ToBalanceType("Voice"))) }},
		{"placeHoldReq", func() error { return second(c.PlaceHold(ctx, "h1", alice, one, "EUR")) }},
		{"extendHoldReq", func() error { return second(c.ExtendHold(ctx, "h1", app.HoldFor(time.Hour))) }},
		{"captureHoldReq", func() error { return second(c.CaptureHold(ctx, "h1")) }},
		{"placeHoldReq", func() error { return second(c.PlaceHold(ctx, "h2", alice, one, "EUR")) }},
		{"releaseHoldReq", func() error { return second(c.ReleaseHold(ctx, "h2")) }},
		{"queryHoldsReq", func() error { _, _, err := c.Holds(ctx, alice); return err }},
		{"queryReferenceReq", func() error { return second(c.LookUp(ctx, "d")) }},
	} {
		restore := b.Fail(step.method, types.ErrUnavailable)
		failed := step.call()
		restore()
		restore = b.Raise(step.method, types.Exception{Type: types.P_TASK_CANCELLED})
		raised := step.call()
		restore()
		if err := step.call(); err != nil || !errors.Is(failed, types.ErrUnavailable) || !errors.Is(raised, types.P_TASK_CANCELLED) {
			t.Errorf("%s: made to fail %v; made to raise %v; left alone %v", step.method, failed, raised, err)
		}
	}
	if left, err := c.Balance(ctx, alice); err != nil || left.String() != "EUR 9.00" {
		t.Errorf("the balance is %v, %v", left, err)
	}
}

func TestHoldsAndReferencesLapseByTheGatewaysClock(t *testing.T) {
	b := start(t)
	_, err := b.client.PlaceHold(b.ctx, "call-1", alice, decimal.New(4, 0), "EUR")
	b.must(err)
	b.Restart()
	b.Advance(5 * time.Minute)
	receipt, err := b.client.LookUp(b.ctx, "call-1")
	left, balanceErr := b.client.Balance(b.ctx, alice)
	b.must(errors.Join(err, balanceErr))
	if receipt.Hold.State != "lapsed" || left.String() != "EUR 10.00" {
		t.Errorf("the hold is %s, and the balance %s", receipt.Hold.State, left)
	}
	b.Advance(31 * 24 * time.Hour)
	if _, err := b.client.LookUp(b.ctx, "call-1"); !errors.Is(err, types.ErrUnknownReference) {
		t.Errorf("after 31 days: %v", err)
	}
}
