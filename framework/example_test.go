package framework_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// This is the body with which the admin API adds a portal that can read and change the
// balances of one range of numbers.
func ExampleApplication() {
	numbers, err := types.ParseRange("+44770090*", "")
	if err != nil {
		log.Fatal(err)
	}
	portal := framework.Application{
		ID:        "portal",
		Agreement: scf.Agreement{Methods: []string{"queryBalanceReq", "updateBalanceReq"}, Ranges: []types.Range{numbers}},
	}
	body, err := json.Marshal(portal)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(body))
	// Output: {"id":"portal","agreement":{"methods":["queryBalanceReq","updateBalanceReq"],"ranges":["tel:+44770090*"]}}
}

func ExampleApplication_Check() {
	fmt.Println(framework.Application{ID: "portal"}.Check())
	fmt.Println(framework.Application{ID: "portal", Secret: "1234", Agreement: scf.Agreement{Rate: -1}}.Check())
	// Output:
	// <nil>
	// the rate and the number of addresses cannot be negative
	// a secret has 8 to 256 bytes; to keep a shorter one, give the application short_secret (--short-secret of app add or app set)
}
