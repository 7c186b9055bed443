package main

import (
	"fmt"
	"net/http"

	"github.com/osa-am/parlay/internal/transport/admin"
)

type voucherDestroyCommand struct {
	Serials []serial `arg:"" optional:"" name:"serial" help:"The vouchers. If one is unknown or spent, none is destroyed."`
	Batch   string   `placeholder:"NAME" help:"All of this batch that are not spent."`
	jsonFlag
	adminFlags
}

func (*voucherDestroyCommand) Help() string {
	return example("parlay voucher destroy 1000001", "parlay voucher destroy --batch spring")
}

func (c *voucherDestroyCommand) Run(t *terminal) error {
	if (len(c.Serials) == 0) == (c.Batch == "") {
		return misuse("name either serials or a --batch")
	}
	var total admin.DestructionResult
	named := 0
	destroy := func(vouchers []admin.Voucher) error {
		request := admin.Destruction{SkipSpent: c.Batch != ""}
		for _, v := range vouchers {
			request.Serials = append(request.Serials, v.Serial)
		}
		named += len(vouchers)
		if len(vouchers) == 0 {
			return nil
		}
		result, err := send[admin.DestructionResult](t, &c.adminFlags, http.MethodPost, "/vouchers/destroy", request)
		total.Destroyed += result.Destroyed
		return err
	}
	switch err := c.each(t, destroy); {
	case err != nil:
		return err
	case named == 0:
		return fmt.Errorf("there is no batch %q", c.Batch)
	}
	rest := ""
	if total.Destroyed < named {
		rest = "; the rest were spent or destroyed before"
	}
	return printResult(t, c.jsonFlag, total, fmt.Sprintf("Destroyed %d of %d%s.", total.Destroyed, named, rest))
}

// each visits the vouchers that the command names.
func (c *voucherDestroyCommand) each(t *terminal, visit func([]admin.Voucher) error) error {
	if c.Batch != "" {
		return eachVoucherPage(t, &c.adminFlags, c.Batch, "", visit)
	}
	var vouchers []admin.Voucher
	for _, s := range c.Serials {
		vouchers = append(vouchers, admin.Voucher{Serial: s.id})
	}
	return visit(vouchers)
}
