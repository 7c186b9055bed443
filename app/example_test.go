package app_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework/parlaytest"
	"github.com/osa-am/parlay/types"
)

func Example() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "1.00"})
	defer gateway.Close()

	ctx := context.Background()
	client, err := app.Dial(ctx, gateway.Config) // a URL, an application and its secret
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	for range 2 {
		switch left, err := client.Debit(ctx, "+447700900001", decimal.RequireFromString("0.60"), "EUR"); {
		case err == nil:
			fmt.Println("left:", left)
		case errors.Is(err, app.ErrOutcomeUnknown):
			fmt.Println("it may have been charged")
		case errors.Is(err, types.ErrInsufficientFunds):
			fmt.Println("please top up")
		default:
			fmt.Println("not charged:", err)
		}
	}
	// Output:
	// left: EUR 0.40
	// please top up
}

func ExampleClient_Watch() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "1.00", Low: "0.50"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	events := make(chan app.Event, 2)
	report := func(_ context.Context, e app.Event) error { events <- e; return nil }
	if _, err := client.Watch(ctx, report, "+44770090*"); err != nil {
		log.Fatal(err)
	}
	if _, err := client.Debit(ctx, "+447700900001", decimal.RequireFromString("0.60"), "EUR"); err != nil {
		log.Fatal(err)
	}
	for range 2 {
		e := <-events
		fmt.Println(e.Name, e.User, e.Balance)
	}
	// Output:
	// P_AM_CHARGING tel:+447700900001 EUR 0.40
	// P_AM_ACCOUNT_LOW tel:+447700900001 EUR 0.40
}

// A printer is an application as the standard has it: it implements the callbacks.
type printer struct{ app.NopHandler }

func (printer) UpdateBalanceRes(_ context.Context, _ int32, balance types.TpBalance) error {
	amount, err := balance.BalanceInfo.Amount()
	fmt.Println(balance.BalanceInfo.AdditionalInfo, "leaves", amount)
	return err
}

func ExampleClient_UpdateBalanceReq() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	var manager types.IpAccountManager = client
	if err := manager.SetCallback(ctx, printer{}); err != nil {
		log.Fatal(err)
	}
	amount := (3 * types.Unit).Info("EUR")
	amount.AdditionalInfo = "order 17"
	if _, err := manager.UpdateBalanceReq(ctx, types.NewTpAddress("+447700900001"), true, amount, 0); err != nil {
		log.Fatal(err)
	}
	if err := client.Drain(ctx); err != nil {
		log.Fatal(err)
	}
	// Output: order 17 leaves 7.00
}
