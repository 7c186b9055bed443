package reliability

import (
	"context"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// alice is the demo's account with EUR 100.00.
const alice = "+447700900001"

const cent = types.Unit / 100

func debit(address string, amount types.Amount, text string) op.Call {
	info := amount.Info("EUR")
	info.AdditionalInfo = text
	return &op.UpdateBalanceReq{User: types.NewTpAddress(address), Debit: true, Amount: info}
}

func addresses(texts ...string) (users []types.TpAddress) {
	for _, text := range texts {
		users = append(users, types.NewTpAddress(text))
	}
	return users
}

func query(users ...string) op.Call { return &op.QueryBalanceReq{Users: addresses(users...)} }

func watch(users ...string) op.Call {
	return &op.CreateNotification{ChargingEventCriteria: types.TpChargingEventCriteria{
		ChargingEvents: []types.TpChargingEventName{types.P_AM_CHARGING}, Users: addresses(users...),
	}}
}

func history(address string) op.Call {
	always := types.TpTimeInterval{StartTime: "2000-01-01 00:00", StopTime: "9000-01-01 00:00"}
	return &op.RetrieveTransactionHistoryReq{User: types.NewTpAddress(address), TransactionInterval: always}
}

// session opens a bare session, sets its callback and makes calls that must succeed.
func session(t testing.TB, config app.Config, calls ...op.Call) *wstest.Conn {
	t.Helper()
	c := wstest.Open(t, config)
	for _, call := range append([]op.Call{&op.SetCallback{AppInterface: "1"}}, calls...) {
		if m := c.Call(call); m.Refusal() != "" {
			t.Fatalf("%s: %+v", call.Method(), m)
		}
	}
	return c
}

// resuming returns the settings that resume c's session.
func resuming(config app.Config, c *wstest.Conn, handled uint64) app.Config {
	config.Token, config.Handled = c.Opened.Token, handled
	return config
}

func wantBalance(t *testing.T, client *app.Client, want string) {
	t.Helper()
	if got, err := client.Balance(patient(t), alice); err != nil || !got.Amount.Equal(decimal.RequireFromString(want)) {
		t.Errorf("the balance is %s, want %s: %v", got, want, err)
	}
}

// forward is a handler for [app.Client.Watch].
func forward(events chan<- app.Event) func(context.Context, app.Event) error {
	return func(ctx context.Context, e app.Event) error {
		select {
		case events <- e:
		case <-ctx.Done():
		}
		return ctx.Err()
	}
}

func receive[T any](t *testing.T, c <-chan T) (v T) {
	t.Helper()
	select {
	case v = <-c:
	case <-time.After(patience):
		t.Fatal("nothing came")
	}
	return v
}
