package main

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"

	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type voucherCommand struct {
	Issue   voucherIssueCommand   `cmd:"" help:"Make vouchers, and print their serials and PINs or codes as CSV."`
	Import  voucherImportCommand  `cmd:"" help:"Add the vouchers in a CSV, TSV or xlsx file."`
	Redeem  voucherRedeemCommand  `cmd:"" help:"Spend a voucher on an account."`
	Show    voucherShowCommand    `cmd:"" help:"Show a voucher, with who redeemed it and when."`
	List    voucherListCommand    `cmd:"" help:"List vouchers, without their PINs or codes."`
	Block   voucherBlockCommand   `cmd:"" help:"Keep vouchers from being redeemed, until they are unblocked."`
	Unblock voucherUnblockCommand `cmd:"" help:"Let blocked vouchers be redeemed again."`
	Destroy voucherDestroyCommand `cmd:"" help:"Make vouchers worthless for good."`
}

func (*voucherCommand) Help() string {
	return example("parlay voucher issue 10.00 EUR --count 500 > cards.csv")
}

type voucherRedeemCommand struct {
	accountFlags
	Serial string `arg:"" optional:"" help:"The voucher's serial."`
	PIN    string `arg:"" optional:"" help:"Its PIN, to have that checked."`
	Code   string `placeholder:"CODE" help:"Its code, instead of a serial."`
}

func (*voucherRedeemCommand) Help() string {
	return example("parlay voucher redeem +447700900001 1000001 123456789012", "parlay voucher redeem +447700900001 --code K7QM-2XWD-9RTB")
}

func (c *voucherRedeemCommand) Run(t *terminal) error {
	if (c.Serial == "") == (c.Code == "") {
		return misuse("name either a serial or a --code")
	}
	path := "/vouchers/redeem"
	if c.Serial != "" {
		path = voucherPath(c.Serial) + "/redeem"
	}
	a, err := send[admin.Account](t, &c.adminFlags, http.MethodPost, path, admin.Redemption{Address: c.Address, PIN: c.PIN, Code: c.Code})
	if err != nil {
		return err
	}
	return c.print(t, a)
}

func voucherPath(serial string) string { return "/vouchers/" + url.PathEscape(serial) }

type voucherShowCommand struct {
	Serial string `arg:"" optional:"" help:"Its serial, ours or the supplier's."`
	Code   string `placeholder:"CODE" help:"Its code, instead of a serial."`
	jsonFlag
	adminFlags
}

func (*voucherShowCommand) Help() string { return example("parlay voucher show 1000001") }

func (c *voucherShowCommand) Run(t *terminal) error {
	v, err := c.find(t)
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(t.out, v)
	}
	out := newTable(t.out)
	row := func(name, value string) {
		if value != "" {
			out.row(name, value)
		}
	}
	row("Serial", fmt.Sprint(v.Serial))
	row("Supplier's serial", v.SupplierSerial)
	row("Status", v.Status)
	row("Value", v.Currency+" "+v.Amount.String())
	row("Type", v.Type)
	row("Owner", v.Owner.Short())
	row("Batch", v.Batch)
	row("Created", types.FormatTime(v.Created))
	row("Expires", expiryText(v.Expires, v.LastDay))
	row("Redeemed by", v.SpentBy.Short())
	if at := cmp.Or(v.Closed, v.Changed); !at.IsZero() {
		change := map[string]string{admin.Spent: "Redeemed", admin.Destroyed: "Destroyed", admin.Blocked: "Blocked"}[v.Status]
		row(cmp.Or(change, "Unblocked")+" at", types.FormatTime(at))
	}
	row("Done by", v.ChangedBy)
	row("Reason", v.Reason)
	return out.Flush()
}

func (c *voucherShowCommand) find(t *terminal) (admin.Voucher, error) {
	if (c.Serial == "") == (c.Code == "") {
		return admin.Voucher{}, misuse("name either a serial or a --code")
	}
	if c.Serial != "" {
		return get[admin.Voucher](t, &c.adminFlags, voucherPath(c.Serial))
	}
	client, err := c.client()
	if err != nil {
		return admin.Voucher{}, err
	}
	return admin.Send[admin.Voucher](t.ctx, client, http.MethodPost, "/vouchers/find", admin.VoucherCode{Code: c.Code})
}

// eachVoucherPage visits the vouchers of a batch and a status, either of which may be empty for all.
func eachVoucherPage(t *terminal, f *adminFlags, batch, status string, visit func([]admin.Voucher) error) error {
	for after := int32(0); ; {
		query := url.Values{"batch": {batch}, "status": {status}, "after": {fmt.Sprint(after)}}
		page, err := get[admin.VoucherPage](t, f, "/vouchers?"+query.Encode())
		if err == nil {
			err = visit(page.Vouchers)
		}
		after = page.Next
		if err != nil || after == 0 {
			return err
		}
	}
}

type voucherListCommand struct {
	Batch  string `placeholder:"NAME" help:"Only this batch."`
	Status string `placeholder:"S" help:"Only those that are active, blocked, expired, spent or destroyed."`
	jsonFlag
	adminFlags
}

func (*voucherListCommand) Help() string { return example("parlay voucher list --status spent") }

func (c *voucherListCommand) Run(t *terminal) error {
	if c.JSON {
		array := jsonArray[admin.Voucher]{out: t.out}
		if err := eachVoucherPage(t, &c.adminFlags, c.Batch, c.Status, array.add); err != nil {
			return err
		}
		return array.end()
	}
	out := newTable(t.out, "SERIAL", "STATUS", "VALUE", "TYPE", "EXPIRES", "BATCH", "ACCOUNT", "SUPPLIER'S SERIAL")
	err := eachVoucherPage(t, &c.adminFlags, c.Batch, c.Status, func(vouchers []admin.Voucher) error {
		for _, v := range vouchers {
			account := cmp.Or(v.SpentBy, v.Owner, "-").Short()
			out.row(fmt.Sprint(v.Serial), v.Status, v.Currency+" "+v.Amount.String(), v.Type, expiryText(v.Expires, v.LastDay),
				cmp.Or(v.Batch, "-"), account, cmp.Or(v.SupplierSerial, "-"))
		}
		if len(vouchers) == 0 {
			return nil
		}
		return out.Flush()
	})
	if err != nil {
		return err
	}
	return out.Flush()
}
