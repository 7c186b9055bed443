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
	Amount     types.Amount `arg:"" help:"What each is worth."`
	Currency   string       `arg:"" optional:"" help:"Its currency (default: the setting accounts.currency)."`
	Count      int          `default:"1" placeholder:"N" help:"How many to make (default: 1)."`
	Batch      string       `placeholder:"NAME" help:"A name by which to list or destroy them (default: the reference, or a new one)."`
	Reference  string       `placeholder:"REF" help:"Your name for this issue. With it, the same command again issues nothing more (default: a new one)."`
	Code       string       `enum:"digits,letters," default:"" placeholder:"KIND" help:"digits or letters: give each a code that redeems it alone, instead of a PIN."`
	CodeLength int          `placeholder:"N" help:"With --code: from 10 to 32 (default: 15 digits, or 12 letters and digits)."`
	Expires    string       `placeholder:"DATE" help:"The last day on which they can be redeemed, or an exact time, in the server's zone."`
	Type       string       `placeholder:"T" help:"The balance that they credit (default: main)."`
	Owner      string       `placeholder:"ADDRESS" help:"The only account that can redeem them."`
	jsonFlag
	adminFlags
}

func (*voucherIssueCommand) Help() string {
	return "The server keeps only a hash of each PIN or code. For one day, the same command with the same --reference prints them again.\n\n" +
		example("parlay voucher issue 10.00 EUR --count 500 --batch spring --expires 2030-12-31 > cards.csv",
			"parlay voucher issue 10.00 EUR --count 500 --code letters --reference order-17 > cards.csv")
}

func (c *voucherIssueCommand) Run(t *terminal) error {
	if c.Count < 1 {
		return misuse("--count must be at least 1")
	}
	if c.CodeLength != 0 && c.Code == "" {
		return misuse("--code-length goes with --code digits or --code letters")
	}
	c.Batch = cmp.Or(c.Batch, c.Reference, "batch-"+time.Now().Format("20060102-")+strings.ToLower(rand.Text()[:6]))
	c.Reference = cmp.Or(c.Reference, rand.Text())
	array, show := &jsonArray[admin.Voucher]{out: t.out}, c.csv(t)
	if c.JSON {
		show = array.add
	}
	shown, repeated, err := c.issue(t, show)
	if c.JSON && shown > 0 {
		err = cmp.Or(err, array.end())
	}
	switch {
	case err != nil && t.changed:
		return fmt.Errorf("stopped after %d vouchers; the same command with --batch %q --reference %q prints those again and issues the rest: %w",
			shown, c.Batch, c.Reference, err)
	case err != nil:
		return err
	case repeated > 0:
		fmt.Fprintf(t.err, "Issued %d in the batch %s, and printed the %d that were issued before under this reference.\n", shown-repeated, c.Batch, repeated)
	default:
		fmt.Fprintf(t.err, "Issued %d in the batch %s. Keep this output: the server keeps only hashes.\n", shown, c.Batch)
	}
	return nil
}

// issue shows each page of vouchers before it asks for the next. It counts them, and those
// among them that were issued before.
func (c *voucherIssueCommand) issue(t *terminal, show func([]admin.Voucher) error) (shown, repeated int, _ error) {
	for shown < c.Count {
		page, err := send[[]admin.Voucher](t, &c.adminFlags, http.MethodPost, "/vouchers", admin.NewVouchers{
			Count: new(min(c.Count-shown, operator.VoucherPage)), Amount: c.Amount, Currency: c.Currency,
			Type: c.Type, Expires: c.Expires, Owner: c.Owner, Batch: c.Batch, Code: c.Code, CodeLength: c.CodeLength,
			Reference: fmt.Sprint(c.Reference, " from ", shown),
		})
		if err != nil {
			return shown, repeated, err
		}
		shown += len(page)
		if len(page) > 0 && page[0].Repeated {
			repeated += len(page)
		}
		if err := show(page); err != nil {
			return shown, repeated, err
		}
	}
	return shown, repeated, nil
}

// csv returns a printer of pages, in the form that "voucher import" reads.
func (c *voucherIssueCommand) csv(t *terminal) func([]admin.Voucher) error {
	header := importer.VoucherHeader
	if c.Code != "" {
		header = strings.Replace(header, "pin", "code", 1)
	}
	out := newCSV(t.out, header)
	return func(vouchers []admin.Voucher) error {
		for _, v := range vouchers {
			out.row(fmt.Sprint(v.Serial), cmp.Or(v.Code, v.PIN), v.Currency, v.Amount.String(), v.Type, cmp.Or(v.LastDay, expiryCell(v.Expires)), string(v.Owner))
		}
		return out.flush()
	}
}
