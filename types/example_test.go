package types_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/osa-am/parlay/types"
)

// The standard carries money as two parts and an exponent, and an Amount is its value.
func ExampleAmount() {
	price, err := types.ParseAmount("12.50")
	if err != nil {
		log.Fatal(err)
	}
	info := price.Info("EUR")
	fmt.Println(info.ValuePartA, info.ValuePartB, info.Exponent)

	fmt.Println(types.TpBalanceInfo{Currency: "EUR", ValuePartB: 5, Exponent: 4}.Amount())

	_, err = types.ParseAmount("0.00001")
	fmt.Println("never rounded:", errors.Is(err, types.ErrInvalidAmount))
	// Output:
	// 0 1250 2
	// 5.00 <nil>
	// never rounded: true
}

func ExampleParseAddress() {
	for _, text := range []string{"+447700900001", "tel:+44-7700-900001", "07700 900001", "sip:ann@EXAMPLE.com"} {
		address, err := types.ParseAddress(text, "44")
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(address)
	}
	// Output:
	// tel:+447700900001
	// tel:+447700900001
	// tel:+447700900001
	// sip:ann@example.com
}

func ExampleRange() {
	hundred, err := types.ParseRange("+4477009000??", "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hundred.Contains("tel:+447700900042"), hundred.Contains("tel:+447700900142"))
	// Output: true false
}

func ExampleParseDetails() {
	details, err := types.ParseDetails("user=tel:%2B447700900001&type=main&amount=-0.10&transaction=2")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(details.User.Short(), details.BalanceType, details.Amount)
	// Output: +447700900001 main -0.10
}

// One exception matches the standard's names for it, and its reason.
func ExampleException() {
	var err error = &types.Exception{
		Name: types.TpCommonExceptions, Type: types.P_TASK_REFUSED,
		Reason: types.ErrWrongCurrency, ExtraInformation: "amount: the account is in EUR",
	}
	fmt.Println(err)
	fmt.Println(errors.Is(err, types.P_TASK_REFUSED), errors.Is(err, types.ErrWrongCurrency), errors.Is(err, types.P_UNKNOWN_SUBSCRIBER))
	// Output:
	// P_TASK_REFUSED: amount: the account is in EUR
	// true true false
}
