package main

import (
	"cmp"
	"fmt"
	"net/http"

	"github.com/osa-am/parlay/internal/transport/admin"
)

// voucherChangeFlags are those of the commands that block, unblock and destroy.
type voucherChangeFlags struct {
	Serials []string `arg:"" optional:"" name:"serial" sep:"none" help:"Serials, and ranges such as 100..199. If a single serial is unknown or spent, nothing changes."`
	Batch   []string `sep:"none" placeholder:"NAME" help:"All of this batch that are not spent."`
	Reason  string   `placeholder:"TEXT" help:"Why; kept with each voucher."`
	jsonFlag
	adminFlags
}

func sendVoucherChange[Result admin.VoucherCount | admin.DestructionResult](t *terminal, f *voucherChangeFlags, verb string) (result Result, _ error) {
	// Batch is a list only so that a second --batch is noticed, and does not replace the first.
	if (len(f.Serials) == 0) == (len(f.Batch) == 0) || len(f.Batch) > 1 {
		return result, misuse("name either serials or one --batch")
	}
	change := admin.VoucherChange{Select: f.Serials, Batch: cmp.Or(f.Batch...), Reason: f.Reason}
	return send[Result](t, &f.adminFlags, http.MethodPost, "/vouchers/"+verb, change)
}

// countLine says how many vouchers changed, and what the others were.
func countLine(verb string, changed, selected int, others string) string {
	if changed == selected {
		return fmt.Sprintf("%s %d of %d.", verb, changed, selected)
	}
	return fmt.Sprintf("%s %d of %d; the rest were %s.", verb, changed, selected, others)
}

type voucherBlockCommand struct{ voucherChangeFlags }

func (*voucherBlockCommand) Help() string {
	return "It needs a --reason.\n\n" +
		example(`parlay voucher block 1000001..1000500 --reason "stolen in transit"`, `parlay voucher block --batch spring --reason "not yet on sale"`)
}

func (c *voucherBlockCommand) Run(t *terminal) error {
	if c.Reason == "" {
		return misuse("say why, with --reason")
	}
	count, err := sendVoucherChange[admin.VoucherCount](t, &c.voucherChangeFlags, "block")
	if err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, count, countLine("Blocked", count.Changed, count.Selected, "spent, destroyed or blocked before"))
}

type voucherUnblockCommand struct{ voucherChangeFlags }

func (*voucherUnblockCommand) Help() string {
	return example(`parlay voucher unblock --batch spring --reason "on sale"`)
}

func (c *voucherUnblockCommand) Run(t *terminal) error {
	count, err := sendVoucherChange[admin.VoucherCount](t, &c.voucherChangeFlags, "unblock")
	if err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, count, countLine("Unblocked", count.Changed, count.Selected, "not blocked"))
}

type voucherDestroyCommand struct{ voucherChangeFlags }

func (*voucherDestroyCommand) Help() string {
	return example("parlay voucher destroy 1000001", "parlay voucher destroy 1000001..1000500", "parlay voucher destroy --batch spring")
}

func (c *voucherDestroyCommand) Run(t *terminal) error {
	count, err := sendVoucherChange[admin.DestructionResult](t, &c.voucherChangeFlags, "destroy")
	if err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, count, countLine("Destroyed", count.Destroyed, count.Selected, "spent or destroyed before"))
}
