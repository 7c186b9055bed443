package main

type voucherCommand struct {
	Import voucherImportCommand `cmd:"" help:"Add the vouchers in a CSV, TSV or xlsx file."`
}
