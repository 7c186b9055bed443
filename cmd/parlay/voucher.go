package main

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/transport/admin"
)

type voucherCommand struct {
	Issue   voucherIssueCommand   `cmd:"" help:"Make vouchers, and print their serials and PINs as CSV."`
	Import  voucherImportCommand  `cmd:"" help:"Add the vouchers in a CSV, TSV or xlsx file."`
	Redeem  voucherRedeemCommand  `cmd:"" help:"Spend a voucher on an account."`
	List    voucherListCommand    `cmd:"" help:"List vouchers, without their PINs."`
	Destroy voucherDestroyCommand `cmd:"" help:"Make vouchers, or a whole batch, worthless."`
}

func (*voucherCommand) Help() string {
	return example("parlay voucher issue 10.00 EUR --count 500 > cards.csv")
}

// A serial is a voucher's ID as it is printed. Leading zeros do not make it octal.
type serial struct{ id int32 }

func (s *serial) UnmarshalText(text []byte) error {
	s.id = voucher.ParseSerial(string(text))
	if s.id == 0 {
		return fmt.Errorf("%q is not the serial of a voucher", text)
	}
	return nil
}

type voucherRedeemCommand struct {
	accountFlags
	Serial serial `arg:"" help:"The voucher's serial."`
	PIN    string `arg:"" optional:"" help:"Its PIN, to have that checked."`
}

func (*voucherRedeemCommand) Help() string {
	return example("parlay voucher redeem +447700900001 1000001 123456789012")
}

func (c *voucherRedeemCommand) Run(t *terminal) error {
	path := fmt.Sprintf("/vouchers/%d/redeem", c.Serial.id)
	a, err := send[admin.Account](t, &c.adminFlags, http.MethodPost, path, admin.Redemption{Address: c.Address, PIN: c.PIN})
	if err != nil {
		return err
	}
	return c.print(t, a)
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
	Status string `placeholder:"S" help:"Only those that are active, expired, spent or destroyed."`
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
	out := newTable(t.out, "SERIAL", "STATUS", "VALUE", "TYPE", "EXPIRES", "BATCH", "ACCOUNT")
	err := eachVoucherPage(t, &c.adminFlags, c.Batch, c.Status, func(vouchers []admin.Voucher) error {
		for _, v := range vouchers {
			account := cmp.Or(v.SpentBy, v.Owner, "-").Short()
			out.row(fmt.Sprint(v.Serial), v.Status, v.Currency+" "+v.Amount.String(), v.Type, expiryText(v.Expires), cmp.Or(v.Batch, "-"), account)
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
