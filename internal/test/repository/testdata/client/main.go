// Command client is an application that was written against the first release. The upgrade
// test builds it with that release's packages, so it must use nothing newer.
//
//	client URL         opens a session, leaves callbacks undelivered, and prints its token
//	client URL TOKEN   resumes that session, makes more calls, and prints what it gets
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

const account = "+447700900001"

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	config := app.Config{URL: os.Args[1], Application: "shop", Secret: "shop-secret"}
	if len(os.Args) == 2 {
		subscribe(ctx, config)
		return
	}
	config.Token, config.Handler = os.Args[2], printer{}
	resume(ctx, config)
}

func subscribe(ctx context.Context, config app.Config) {
	client := must(app.Dial(ctx, config))
	must(client.Debit(ctx, account, decimal.RequireFromString("0.25"), "EUR", app.Text("first order")))
	must(client.Watch(ctx, nil, account))
	check(client.Detach())
	fmt.Print(client.Token())
}

func resume(ctx context.Context, config app.Config) {
	client := must(app.Dial(ctx, config))
	check(client.Drain(ctx))

	left := must(client.Debit(ctx, account, decimal.RequireFromString("0.0001"), "EUR"))
	check(client.Drain(ctx))
	fmt.Println("left:", left)

	_, err := client.Debit(ctx, account, decimal.NewFromInt(1000), "EUR")
	fmt.Println("insufficient funds:", errors.Is(err, types.ErrInsufficientFunds))
	_, err = client.Balance(ctx, "+15550100001")
	fmt.Println("outside the agreement:", err != nil)

	id := must(client.CreateVoucher(ctx, account, decimal.NewFromInt(3), "EUR"))
	fmt.Println("voucher:", must(client.Voucher(ctx, id)).Value)
	check(client.DestroyVoucher(ctx, id))

	fmt.Println("expires:", must(client.Expiry(ctx, account)).UTC().Year())
	fmt.Println("notifications:", len(must(client.GetNotification(ctx))))
	for _, e := range must(client.History(ctx, account, time.Time{}, time.Time{})) {
		fmt.Printf("%s %s, %s %q\n", e.Kind, e.Change, e.Balance, e.Text)
	}
	check(client.Close())
}

type printer struct{ app.NopHandler }

func (printer) ReportNotification(_ context.Context, info types.TpChargingEventInfo, _ int32) error {
	event := must(app.ParseEvent(info))
	fmt.Println(event.Name, event.Balance)
	return nil
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
