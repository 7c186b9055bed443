package parlaytest_test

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
