package main

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/importer"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type voucherIssueCommand struct {
	Amount   types.Amount `arg:"" help:"What each is worth."`
	Currency string       `arg:"" optional:"" help:"Its currency (default: the setting accounts.currency)."`
	Count    int          `default:"1" placeholder:"N" help:"How many to make (default: 1)."`
	Batch    string       `placeholder:"NAME" help:"A name by which to list or destroy them (default: a new one)."`
	Expires  string       `placeholder:"DATE" help:"The last day on which they can be redeemed, or an exact time, in the server's zone."`
	Type     string       `placeholder:"T" help:"The balance that they credit (default: main)."`
	Owner    string       `placeholder:"ADDRESS" help:"The only account that can redeem them."`
	jsonFlag
	adminFlags
}

func (*voucherIssueCommand) Help() string {
	return "The server keeps only a hash of each PIN, so this is the one time that they are shown.\n\n" +
		example("parlay voucher issue 10.00 EUR --count 500 --batch spring --expires 2030-12-31 > cards.csv")
}

func (c *voucherIssueCommand) Run(t *terminal) error {
	if c.Count < 1 {
		return misuse("--count must be at least 1")
	}
	c.Batch = cmp.Or(c.Batch, "batch-"+time.Now().Format("20060102-")+strings.ToLower(rand.Text()[:6]))
	array, show := &jsonArray[admin.Voucher]{out: t.out}, voucherCSV(t)
	if c.JSON {
		show = array.add
	}
	issued, err := c.issue(t, show)
	if c.JSON && issued > 0 {
		err = cmp.Or(err, array.end())
	}
	switch {
	case err == nil:
		fmt.Fprintf(t.err, "Issued %d in the batch %s. The PINs will not be shown again.\n", issued, c.Batch)
	case t.changed:
		return fmt.Errorf("stopped after %d vouchers; \"parlay voucher destroy --batch '%s'\" takes the whole batch back: %w", issued, c.Batch, err)
	}
	return err
}

// issue shows each page of vouchers before it asks for the next, and counts them.
func (c *voucherIssueCommand) issue(t *terminal, show func([]admin.Voucher) error) (issued int, err error) {
	for err == nil && issued < c.Count {
		var page []admin.Voucher
		page, err = send[[]admin.Voucher](t, &c.adminFlags, http.MethodPost, "/vouchers", admin.NewVouchers{
			Count: new(min(c.Count-issued, operator.VoucherPage)), Amount: c.Amount, Currency: c.Currency,
			Type: c.Type, Expires: c.Expires, Owner: c.Owner, Batch: c.Batch,
		})
		issued += len(page)
		if err == nil {
			err = show(page)
		}
	}
	return issued, err
}

// voucherCSV returns a printer of pages, in the form that "voucher import" reads.
func voucherCSV(t *terminal) func([]admin.Voucher) error {
	out := newCSV(t.out, importer.VoucherHeader)
	return func(vouchers []admin.Voucher) error {
		for _, v := range vouchers {
			out.row(fmt.Sprint(v.Serial), v.PIN, v.Currency, v.Amount.String(), v.Type, expiryCell(v.Expires), string(v.Owner))
		}
		return out.flush()
	}
}
