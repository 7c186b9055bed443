package idl_test

import (
	"fmt"
	"io/fs"
	"log"

	"github.com/osa-am/parlay/idl"
)

func ExampleCORBA() {
	names, err := fs.Glob(idl.CORBA(), "*.idl")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [am.idl common.idl fw.idl fw_access.idl fw_application.idl fw_service.idl]
}

func ExampleParlayX() {
	names, err := fs.Glob(idl.ParlayX(), "*/AccountManagement.wsdl")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [2.2/AccountManagement.wsdl 3/AccountManagement.wsdl 4.0/AccountManagement.wsdl]
}
