package app_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/osa-am/parlay/types"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework/parlaytest"
)

// Two replicas of a shop get the same order, and it is charged once.
func ExampleReference() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, price := context.Background(), decimal.RequireFromString("2.50")

	for _, replica := range []*app.Client{gateway.Dial(nil), gateway.Dial(nil)} {
		var receipt app.Receipt
		left, err := replica.Debit(ctx, "+447700900001", price, "EUR", app.Reference("order-1017"), app.ReceiptTo(&receipt))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("transaction %d leaves %s; repeated: %t\n", receipt.TransactionID, left, receipt.Repeated)
	}
	// Output:
	// transaction 2 leaves EUR 7.50; repeated: false
	// transaction 2 leaves EUR 7.50; repeated: true
}

func ExampleKeepExpiry() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00", ExpireAfter: 7})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	var receipt app.Receipt
	if _, err := client.Credit(ctx, "+447700900001", decimal.NewFromInt(1), "EUR", app.KeepExpiry(), app.ReceiptTo(&receipt)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(receipt.Balance, "- the expiry date moved:", !receipt.NewExpiry.IsZero())
	// Output: EUR 11.00 - the expiry date moved: false
}

func ExampleClient_LookUp() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	if _, err := client.Debit(ctx, "+447700900001", decimal.NewFromInt(4), "EUR", app.Reference("order-1017")); err != nil {
		log.Fatal(err)
	}
	for _, order := range []string{"order-1017", "order-1018"} {
		switch receipt, err := client.LookUp(ctx, order); {
		case err == nil:
			fmt.Println(order, "changed", receipt.Entries[0].User, "by", receipt.Entries[0].Change)
		case errors.Is(err, types.ErrUnknownReference):
			fmt.Println(order, "has not been charged")
		default:
			log.Fatal(err)
		}
	}
	// Output:
	// order-1017 changed tel:+447700900001 by EUR -4.00
	// order-1018 has not been charged
}

func ExampleClient_Refund() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	var order app.Receipt
	if _, err := client.Debit(ctx, "+447700900001", decimal.NewFromInt(4), "EUR", app.ReceiptTo(&order)); err != nil {
		log.Fatal(err)
	}
	for _, item := range []string{"return-1", "return-2"} {
		refund, err := client.Refund(ctx, "+447700900001", order.TransactionID, app.Amount(decimal.NewFromInt(3), "EUR"), app.Reference(item))
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println("the balance is", refund.Balance)
	}
	// Output:
	// the balance is EUR 9.00
	// only EUR 1.00 of transaction 2 is left to refund
}

func ExampleClient_Transfer() {
	gateway := parlaytest.Start(
		parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"},
		parlaytest.Account{Address: "+447700900002", Currency: "EUR"},
	)
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)

	receipt, err := client.Transfer(ctx, "+447700900001", "+447700900002", decimal.NewFromInt(3), "EUR", app.Reference("gift-7"))
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range receipt.Entries {
		fmt.Println(e.User, "has", e.Balance)
	}
	// Output:
	// tel:+447700900001 has EUR 7.00
	// tel:+447700900002 has EUR 3.00
}

// A call reserves its money, runs longer than expected, and is charged for what it used.
func ExampleClient_PlaceHold() {
	gateway := parlaytest.Start(parlaytest.Account{Address: "+447700900001", Currency: "EUR", Amount: "10.00"})
	defer gateway.Close()
	ctx, client := context.Background(), gateway.Dial(nil)
	show := func(receipt app.Receipt, err error) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(receipt.Hold.State, "-", receipt.Balance, "can be spent")
	}

	show(client.PlaceHold(ctx, "call-42", "+447700900001", decimal.NewFromInt(2), "EUR"))
	show(client.ExtendHold(ctx, "call-42", app.Amount(decimal.NewFromInt(5), "EUR"), app.HoldFor(10*time.Minute)))
	show(client.CaptureHold(ctx, "call-42", app.Amount(decimal.RequireFromString("3.20"), "EUR")))
	// Output:
	// open - EUR 8.00 can be spent
	// open - EUR 5.00 can be spent
	// captured - EUR 6.80 can be spent
}
