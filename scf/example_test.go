package scf_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// This server opens no port. Its accounts are in the folder, where the next start finds them.
func ExampleStart() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "accounts")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	server, err := scf.Start(ctx, scf.Config{Data: folder})
	if err != nil {
		log.Fatal(err)
	}
	shop := framework.Application{ID: "shop", Agreement: scf.Agreement{Currencies: []string{"EUR"}}}
	if _, err := server.Register(ctx, shop); err != nil {
		log.Fatal(err)
	}
	if err := server.OpenAccount(ctx, "+447700900001", decimal.NewFromInt(10), "EUR"); err != nil {
		log.Fatal(err)
	}

	client, err := server.Dial(ctx, "shop")
	if err != nil {
		log.Fatal(err)
	}
	left, err := client.Debit(ctx, "+447700900001", decimal.RequireFromString("0.10"), "EUR")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(left)

	if err := server.Shutdown(ctx); err != nil {
		log.Fatal(err)
	}
	// Output: EUR 9.90
}

// These are the properties to give to app.CreateServiceManager, for a manager that can
// only read the balances of accounts in euros.
func ExampleAgreement_Properties() {
	agreement := scf.Agreement{Methods: []string{"queryBalanceReq"}, Currencies: []string{"EUR"}, MaxAddresses: 10}
	properties, err := agreement.Properties()
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range properties {
		fmt.Println(p.ServicePropertyName, p.ServicePropertyValueList)
	}
	// Output:
	// P_OPERATION_SET [IpAccountManager.queryBalanceReq]
	// P_CURRENCY_ALLOWED [EUR]
	// P_MAX_ADDRESSES_PER_QUERY [10]
}

func ExampleAgreement_Check() {
	err := scf.Agreement{Currencies: []string{"eur"}}.Check()
	fmt.Println(errors.Is(err, types.ErrInvalidCurrency), err)
	// Output: true "eur" is not a currency code in capitals, such as EUR
}

func ExampleParseProperties() {
	agreement, err := scf.ParseProperties([]types.TpServiceProperty{
		{ServicePropertyName: "P_EVENT_TYPES", ServicePropertyValueList: []string{"{2, 3}"}},
		{ServicePropertyName: "P_NOTIFICATION_ADDRESS_RANGES", ServicePropertyValueList: []string{"0770090*"}},
	}, "44", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(agreement.Events, agreement.NotificationRanges)
	// Output: [P_AM_ACCOUNT_LOW P_AM_ACCOUNT_ZERO] [tel:+44770090*]
}
