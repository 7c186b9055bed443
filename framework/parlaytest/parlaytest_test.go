package parlaytest_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework/parlaytest"
	"github.com/osa-am/parlay/types"
)

const alice = "+447700900001"

// A bench is a gateway with one account and one recorded session.
type bench struct {
	*parlaytest.Gateway
	t         *testing.T
	ctx       context.Context
	client    *app.Client
	callbacks parlaytest.Recorder
}

func start(t *testing.T) *bench {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	b := &bench{t: t, ctx: ctx, Gateway: parlaytest.Start(parlaytest.Account{
		Address: alice, Currency: "EUR", Amount: "10", Balances: map[string]string{"Voice": "3"}, ExpireAfter: 2, Low: "1",
	})}
	t.Cleanup(b.Close)
	b.client = b.Dial(&b.callbacks)
	return b
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *bench) next() parlaytest.Callback {
	b.t.Helper()
	c, err := b.callbacks.Next(b.ctx)
	b.must(err)
	return c
}

func TestAllSeventeenCallbacksCanBeProvoked(t *testing.T) {
	b := start(t)
	c, ctx, user, one := b.client, b.ctx, types.NewTpAddress(alice), types.Unit.Info("EUR")
	voucher, err := c.CreateVoucher(ctx, alice, decimal.New(1, 0), "EUR")
	b.must(err)
	now := types.FormatTime(b.Now())
	seen := map[string]bool{}
	for _, request := range []struct {
		name string
		call func() (int32, error)
	}{
		{"queryBalance", func() (int32, error) { return c.QueryBalanceReq(ctx, []types.TpAddress{user}) }},
		{"queryBalanceExpiryDate", func() (int32, error) { return c.QueryBalanceExpiryDateReq(ctx, []types.TpAddress{user}) }},
		{"updateBalance", func() (int32, error) { return c.UpdateBalanceReq(ctx, user, true, one, 0) }},
		{"retrieveTransactionHistory", func() (int32, error) {
			return c.RetrieveTransactionHistoryReq(ctx, user, types.TpTimeInterval{StartTime: now, StopTime: now})
		}},
		{"createVoucher", func() (int32, error) { return c.CreateVoucherReq(ctx, user, one) }},
		{"queryVoucher", func() (int32, error) { return c.QueryVoucherReq(ctx, voucher) }},
		{"queryUserVouchers", func() (int32, error) { return c.QueryUserVouchersReq(ctx, user) }},
		{"destroyVoucher", func() (int32, error) { return c.DestroyVoucherReq(ctx, voucher) }},
	} {
		restore := b.Fail(request.name+"Req", types.ErrUnavailable)
		for _, suffix := range []string{"Err", "Res"} {
			id, err := request.call()
			b.must(err)
			got, failed := b.next(), suffix == "Err"
			hasResult := len(got.Balances)+len(got.Dates)+len(got.History)+len(got.Vouchers) > 0 || got.VoucherID != 0
			if got.Method != request.name+suffix || got.ID != id || !failed && !hasResult ||
				errors.Is(got.Err, types.ErrUnavailable) != failed || strings.HasSuffix(got.Cause, "SYSTEM_FAILURE") != failed {
				t.Errorf("want %s%s with ID %d, got %+v", request.name, suffix, id, got)
			}
			seen[got.Method] = true
			restore()
		}
	}
	b.Provision("+44*", types.P_AM_ACCOUNT_DISABLED)
	_, err = c.EnableNotifications(ctx, nil)
	b.must(err)
	b.SetDisabled(alice, true)
	seen[b.next().Method] = true
	if want := reflect.TypeFor[types.IpAppAccountManager]().NumMethod(); len(seen) != want || want != 17 {
		t.Errorf("provoked %d of %d callbacks: %v", len(seen), want, seen)
	}
}

func TestAllFiveEventsCanBeProvoked(t *testing.T) {
	b := start(t)
	b.Provision(alice, 0, 1, 2, 3, 4)
	_, err := b.client.EnableNotifications(b.ctx, nil)
	b.must(err)
	_, err = b.client.Debit(b.ctx, alice, decimal.New(3, 0), "EUR", app.BalanceType("Voice"))
	b.must(err)
	_, err = b.client.Credit(b.ctx, alice, decimal.New(1, 0), "EUR")
	b.must(err)
	b.Advance(48 * time.Hour)
	b.SetDisabled(alice, true)
	for _, want := range []types.TpChargingEventName{
		types.P_AM_CHARGING, types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_ZERO, types.P_AM_ACCOUNT_DISABLED,
	} {
		if got := b.next().Event.ChargingEventName; got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	b.must(b.client.Drain(b.ctx))
	if b.callbacks.Len() != 0 {
		t.Errorf("%d more callbacks came", b.callbacks.Len())
	}
}

func TestAHeldAnswerComesOnce(t *testing.T) {
	for name, fault := range map[string]func(*parlaytest.Gateway){
		"delay": func(*parlaytest.Gateway) {}, "drop": (*parlaytest.Gateway).Drop, "restart": (*parlaytest.Gateway).Restart,
	} {
		t.Run(name, func(t *testing.T) {
			b := start(t)
			release := b.Hold()
			impatient, cancel := context.WithTimeout(b.ctx, 50*time.Millisecond)
			defer cancel()
			debited := make(chan error, 1)
			go func() {
				_, err := b.client.Debit(b.ctx, alice, decimal.New(1, 0), "EUR")
				debited <- err
			}()
			if _, err := b.client.Balance(impatient, alice); !errors.Is(err, context.DeadlineExceeded) || len(debited) > 0 {
				t.Fatalf("an answer got through: %v", err)
			}
			fault(b.Gateway)
			release()
			b.must(<-debited)
			if left, err := b.client.Balance(b.ctx, alice); left.String() != "EUR 9.00" {
				t.Errorf("the balance is %v, %v", left, err)
			}
		})
	}
}

func TestHTTPIsTheGatewaysAddress(t *testing.T) {
	b := start(t)
	response, err := http.Get(b.HTTP + "/healthz")
	b.must(err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Error(response.Status)
	}
}

func TestMisusePanicsAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	failing := func(method string) {
		g := parlaytest.Start()
		defer g.Close()
		g.Fail(method, types.ErrUnavailable)
	}
	for want, misuse := range map[string]func(){
		`"ten"`:              func() { parlaytest.Start(parlaytest.Account{Address: alice, Currency: "EUR", Amount: "ten"}) },
		"opening " + alice:   func() { parlaytest.Start(parlaytest.Account{Address: alice, Currency: "euros"}) },
		`"updateBalanceRes"`: func() { failing("updateBalanceRes") },
		`"setCallback"`:      func() { failing("setCallback") },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("the panic is %q, and should name %s", got, want)
				}
			}()
			misuse()
		}()
	}
	if left, err := os.ReadDir(dir); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
