package scf_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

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
