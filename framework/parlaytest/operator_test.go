package parlaytest_test

import (
	"errors"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/framework/parlaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/op/optest"
	"github.com/osa-am/parlay/types"
)

func TestProvisioningForAnotherApplication(t *testing.T) {
	b := start(t)
	var heard parlaytest.Recorder
	config := b.Register(framework.Application{ID: "shop"})
	config.Handler = &heard
	shop, err := app.Dial(b.ctx, config)
	b.must(err)
	defer shop.Close()
	b.ProvisionFor("shop", alice, types.P_AM_ACCOUNT_DISABLED)
	for _, c := range []*app.Client{shop, b.client} {
		_, err := c.EnableNotifications(b.ctx, nil)
		b.must(err)
	}
	b.SetDisabled(alice, true)
	for _, c := range []*app.Client{shop, b.client} {
		_, err := c.GetNotification(b.ctx) // its answer comes after the reports
		b.must(errors.Join(err, c.Drain(b.ctx)))
	}
	if heard.Len() != 1 || b.callbacks.Len() != 0 {
		t.Errorf("the shop got %d reports, and the other application %d", heard.Len(), b.callbacks.Len())
	}
}

func TestAnAgreementChangesDuringATest(t *testing.T) {
	b := start(t)
	for _, c := range []struct {
		agreement types.Agreement
		want      error
	}{
		{types.Agreement{Currencies: []string{"USD"}}, types.ErrUnauthorized},
		{types.Agreement{}, nil},
	} {
		b.SetAgreement(b.Config.Application, c.agreement)
		if _, err := b.client.Balance(b.ctx, alice); !errors.Is(err, c.want) {
			t.Errorf("under %+v: %v", c.agreement, err)
		}
	}
}

func TestEveryMethodCanRaise(t *testing.T) {
	b := start(t)
	conn := wstest.Open(t, b.Config)
	conn.Call(&op.SetCallback{AppInterface: "1"})
	for _, call := range optest.Calls("1") {
		restore := b.Raise(call.Method().String(), types.Exception{Type: types.P_TASK_CANCELLED})
		if m := conn.Call(call); m.Exception == nil || !errors.Is(m.Exception, types.P_TASK_CANCELLED) || m.Failure != nil {
			t.Errorf("%s: got %+v", call.Method(), m)
		}
		restore()
	}

	restore := b.Raise("updateBalanceReq", types.Exception{Name: types.P_UNKNOWN_SUBSCRIBER, Reason: types.ErrUnknownSubscriber})
	if _, err := b.client.Debit(b.ctx, alice, decimal.New(1, 0), "EUR"); !errors.Is(err, types.P_UNKNOWN_SUBSCRIBER) || !errors.Is(err, types.ErrUnknownSubscriber) {
		t.Errorf("got %v", err)
	}
	restore()
	if left, err := b.client.Debit(b.ctx, alice, decimal.New(1, 0), "EUR"); err != nil || left.String() != "EUR 9.00" {
		t.Errorf("after restoring: %v, %v", left, err)
	}
}

func TestRaiseRefusesWhatNoServerWouldRaise(t *testing.T) {
	b := start(t)
	for method, exception := range map[string]types.Exception{
		"updateBalanceRes": {Type: types.P_TASK_REFUSED},
		"getNotification":  {Name: types.P_UNKNOWN_SUBSCRIBER},
		"queryBalanceReq":  {},
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s took %+v", method, exception)
				}
			}()
			b.Raise(method, exception)
		}()
	}
}
