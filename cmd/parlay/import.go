package main

type accountImportCommand struct{}

type voucherImportCommand struct{}
