package app_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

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

func ExampleClient_StartDebit() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "1.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	var started []*app.Pending
	for _, price := range []string{"0.70", "0.50", "0.30"} {
		pending, err := client.StartDebit(ctx, "+447700900001", decimal.RequireFromString(price), "EUR")
		if err != nil {
			log.Fatal(err)
		}
		started = append(started, pending)
	}
	for _, pending := range started {
		if left, err := pending.Wait(ctx); err == nil {
			fmt.Println("left:", left)
		} else {
			fmt.Println(err)
		}
	}
	// Output:
	// left: EUR 0.30
	// insufficient funds: the balance is EUR 0.30
	// left: EUR 0.00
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

func ExampleClient_History() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "1.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	if _, err := client.Credit(ctx, "+447700900001", decimal.NewFromInt(5), "EUR", app.Text("top-up"), app.ExpireAfter(30)); err != nil {
		log.Fatal(err)
	}
	entries, err := client.History(ctx, "+447700900001", time.Time{}, time.Time{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range entries {
		fmt.Printf("%s of %s by %s %q\n", e.Kind, e.Change, e.Application, e.Text)
	}
	// Output:
	// opening of EUR 1.00 by operator ""
	// credit of EUR 5.00 by test "top-up"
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

// A process that resumes a session learns the outcome of what an earlier one asked for.
func ExampleDial_resume() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, config := context.Background(), gateway.Config

	earlier := gateway.Dial(dying{})
	config.Token = earlier.Token() // saved before the first change
	amount := (3 * types.Unit).Info("EUR")
	amount.AdditionalInfo = "order 17"
	if _, err := earlier.UpdateBalanceReq(ctx, types.NewTpAddress("+447700900001"), true, amount, 0); err != nil {
		log.Fatal(err)
	}
	if err := earlier.Detach(); err != nil {
		log.Fatal(err)
	}

	config.Handler = printer{}
	client, err := app.Dial(ctx, config)
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()
	if err := client.Drain(ctx); err != nil {
		log.Fatal(err)
	}
	// Output: order 17 leaves 7.00
}

// dying is the handler of a process that never gets to save an outcome.
type dying struct{ app.NopHandler }

func (dying) UpdateBalanceRes(context.Context, int32, types.TpBalance) error {
	return errors.New("the disk is gone")
}
