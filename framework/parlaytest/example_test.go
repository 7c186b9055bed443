package parlaytest_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/framework/parlaytest"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// sellRingtone is the application under test.
func sellRingtone(ctx context.Context, client *app.Client, buyer string) string {
	switch left, err := client.Debit(ctx, buyer, decimal.New(150, -2), "EUR"); {
	case err == nil:
		return "sold, " + left.String() + " left"
	case errors.Is(err, types.ErrInsufficientFunds):
		return "please top up"
	default:
		return "try again later"
	}
}

// An application's test: a sale, a failure, a restart and an expiry.
func Example() {
	const buyer = "+447700900001"
	gateway := parlaytest.Start(parlaytest.Account{Address: buyer, Currency: "EUR", Amount: "5.00", ExpireAfter: 30})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)
	fmt.Println(sellRingtone(ctx, client, buyer))

	restore := gateway.Fail("updateBalanceReq", types.ErrUnavailable)
	fmt.Println(sellRingtone(ctx, client, buyer))
	restore()

	gateway.Restart()
	fmt.Println(sellRingtone(ctx, client, buyer))

	gateway.Advance(30 * 24 * time.Hour)
	fmt.Println(sellRingtone(ctx, client, buyer))
	// Output:
	// sold, EUR 3.50 left
	// try again later
	// sold, EUR 2.00 left
	// please top up
}

// The same application, under the agreement that its operator will give it.
func ExampleGateway_Register() {
	const buyer = "+447700900001"
	gateway := parlaytest.Start(parlaytest.Account{Address: buyer, Currency: "EUR", Amount: "5.00"})
	defer gateway.Close()
	ctx := context.Background()

	client, err := app.Dial(ctx, gateway.Register(framework.Application{
		ID: "ringtones", Agreement: scf.Agreement{Methods: []string{"updateBalanceReq"}, Rate: 1},
	}))
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	fmt.Println(sellRingtone(ctx, client, buyer))
	fmt.Println(sellRingtone(ctx, client, buyer))
	gateway.Advance(time.Second)
	fmt.Println(sellRingtone(ctx, client, buyer))

	_, err = client.Balance(ctx, buyer)
	fmt.Println(err)
	// Output:
	// sold, EUR 3.50 left
	// try again later
	// sold, EUR 2.00 left
	// P_UNAUTHORIZED_APPLICATION: queryBalanceReq is outside the agreement
}

func ExampleRecorder() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "2.00", Low: "1.00"})
	defer gateway.Close()
	var callbacks parlaytest.Recorder
	ctx, manager := context.Background(), gateway.Dial(&callbacks)

	user := types.NewTpAddress("+447700900001")
	criteria := types.TpChargingEventCriteria{ChargingEvents: []types.TpChargingEventName{types.P_AM_ACCOUNT_LOW}, Users: []types.TpAddress{user}}
	if _, err := manager.CreateNotification(ctx, nil, criteria); err != nil {
		log.Fatal(err)
	}
	price := types.TpBalanceInfo{Currency: "EUR", ValuePartB: 150, Exponent: 2}
	for range 2 {
		if _, err := manager.UpdateBalanceReq(ctx, user, true, price, 0); err != nil {
			log.Fatal(err)
		}
	}
	for range 3 {
		callback, err := callbacks.Next(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(callback.Method, callback.Err)
	}
	// Output:
	// updateBalanceRes <nil>
	// reportNotification <nil>
	// updateBalanceErr insufficient funds: the balance is EUR 0.50
}

// A harness that plays the Framework. It makes a manager for an application of its own
// choosing, within service properties, and takes it away again.
func Example_harness() {
	gateway := parlaytest.Start(
		parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "5.00"},
		parlaytest.Account{Address: "+447700900002", Currency: "GBP", Amount: "5.00"},
	)
	defer gateway.Close()
	ctx := context.Background()

	properties, err := scf.Agreement{Currencies: []string{"EUR"}}.Properties()
	if err != nil {
		log.Fatal(err)
	}
	manager, err := app.CreateServiceManager(ctx, gateway.Config, "ringtones", properties, "instance-1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sellRingtone(ctx, manager, "+447700900001"))
	_, err = manager.Balance(ctx, "+447700900002")
	fmt.Println("pounds are refused:", errors.Is(err, types.ErrUnauthorized))

	if err := app.DestroyServiceManager(ctx, gateway.Config, "instance-1"); err != nil {
		log.Fatal(err)
	}
	<-manager.Done()
	fmt.Println("the manager is gone:", errors.Is(manager.Err(), types.ErrUnknownSession))
	// Output:
	// sold, EUR 3.50 left
	// pounds are refused: true
	// the manager is gone: true
}
