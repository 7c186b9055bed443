package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/importer"
	"github.com/osa-am/parlay/internal/transport/admin"
)

type importFlags struct {
	File   string `arg:"" help:"A CSV, TSV or xlsx file, or - for standard input."`
	DryRun bool   `help:"Check the file and say what would happen, but change nothing."`
	jsonFlag

	Column        []string          `group:"Layout" sep:"none" placeholder:"FIELD=NAME" help:"Take a field from the column with this name or letter; with no name, leave the field out. ignore=NAME leaves a column out."`
	Header        []string          `group:"Layout" placeholder:"NAME" help:"Name the columns of a file that has no header."`
	Sheet         string            `group:"Layout" placeholder:"NAME" help:"The sheet to read, if several hold a table."`
	HiddenRows    string            `group:"Layout" enum:"skip,include," default:"" placeholder:"ACTION" help:"skip or include the rows that a workbook hides, filters out or strikes through."`
	SkipLines     []int             `group:"Layout" placeholder:"N" help:"Leave out these lines, such as a title or a total that is wrong."`
	Encoding      string            `group:"Layout" placeholder:"NAME" help:"The code page, such as windows-1252."`
	Currency      string            `group:"Values" placeholder:"CODE" help:"For rows that name none (default: the server's)."`
	Unit          string            `group:"Values" placeholder:"UNIT" help:"What the amounts count: major (pounds), minor (pence) or a factor such as 0.001."`
	IgnoreFormats bool              `group:"Values" help:"Take a workbook's values as they are, whatever their cell formats suggest."`
	Decimal       string            `group:"Values" enum:"point,comma," default:"" placeholder:"MARK" help:"point or comma."`
	CountryCode   string            `group:"Values" placeholder:"N" help:"For national numbers (default: the server's)."`
	Numbers       string            `group:"Values" enum:"national,international," default:"" placeholder:"KIND" help:"national or international: for digits that could be either (default: the server's)."`
	AnyLength     bool              `group:"Values" help:"Take phone numbers of a length that their country does not have."`
	Status        map[string]string `group:"Values" mapsep:"," placeholder:"WORD=MEANING" help:"Say that a status means active or disabled."`
	adminFlags
}

// dateAndPINFlags are for the files that have expiry dates and PINs, which top-ups do not.
type dateAndPINFlags struct {
	DateOrder string `group:"Values" enum:"dmy,mdy,ymd," default:"" placeholder:"ORDER" help:"dmy, mdy or ymd."`
	TimeZone  string `group:"Values" placeholder:"ZONE" help:"For dates that name none (default: the server's)."`
	PINDigits int8   `group:"Values" name:"pin-digits" placeholder:"N" help:"Give shorter PINs their leading zeros back."`
}

type accountImportCommand struct {
	importFlags
	dateAndPINFlags
}

func (*accountImportCommand) Help() string {
	return "The file needs the columns address and amount, and may have currency, balance_type, expires, status, pin and low_threshold. " +
		"All of it is checked first. Accounts that exist are left as they are, so it is safe to run again.\n\n" +
		example("parlay account import subscribers.xlsx --dry-run", "parlay account import old.csv --country-code 44 --date-order dmy")
}

func (c *accountImportCommand) Run(t *terminal) error {
	return runImport(t, &c.importFlags, c.dateAndPINFlags, "account", importer.ReadAccounts)
}

type voucherImportCommand struct {
	importFlags
	dateAndPINFlags
	Batch string `placeholder:"NAME" help:"For rows that name none (default: the file's name and the date)."`
}

func (*voucherImportCommand) Help() string {
	return "The file needs the columns code (or serial and pin) and amount, and may have serial, currency, batch, balance_type, expires, status and owner. " +
		"All of it is checked first. Vouchers that exist are left as they are, so it is safe to run again.\n\n" +
		example("parlay voucher import cards.csv --currency EUR")
}

func (c *voucherImportCommand) Run(t *terminal) error {
	return runImport(t, &c.importFlags, c.dateAndPINFlags, "voucher", func(file io.ReaderAt, size int64, options importer.Options) (*importer.File[importer.Voucher], error) {
		options.Name = filepath.Base(c.File)
		options.Batch = cmp.Or(c.Batch, defaultBatch(c.File))
		return importer.ReadVouchers(file, size, options)
	})
}

// defaultBatch names the batch of a file, such as "cards-20270304".
func defaultBatch(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return fmt.Sprintf("%.50s-%s", cmp.Or(strings.Join(words, "-"), "import"), time.Now().Format("20060102"))
}

type readFunc[T importer.Item] func(io.ReaderAt, int64, importer.Options) (*importer.File[T], error)

func runImport[T importer.Account | importer.Voucher](t *terminal, f *importFlags, more dateAndPINFlags, noun string, read readFunc[T]) error {
	client, err := f.client()
	if err != nil {
		return err
	}
	summary, err := applyFile(t, f, more, client, "imported", read, func(ctx context.Context, items []T, dryRun bool) ([]operator.Imported, error) {
		return admin.Send[[]operator.Imported](ctx, client, http.MethodPost, "/import/"+noun+"s", admin.Import[T]{Items: items, DryRun: dryRun})
	})
	if err != nil {
		return err
	}
	return f.report(t, noun, &summary)
}

// applyFile reads a file, checks it and sends it. verb says what becomes of its rows, such as "imported".
func applyFile[T importer.Item](
	t *terminal, f *importFlags, more dateAndPINFlags, client *admin.Client, verb string, read readFunc[T], send importer.Server[T],
) (summary importer.Summary, _ error) {
	source, size, err := openSeekable(f.File)
	if err != nil {
		return summary, err
	}
	defer source.Close()
	options, err := f.options(t.ctx, client, more)
	if err != nil {
		return summary, err
	}
	bar := newProgress(t, "")
	options.Progress = func(stage string, done float64) {
		bar.label = stage
		bar.update(int64(1000*done), 1000)
	}
	file, err := read(interruptible{t.ctx, source}, size, options)
	if err != nil {
		bar.finish()
		return summary, fmt.Errorf("nothing was %s: %w", verb, cmp.Or(context.Cause(t.ctx), err))
	}
	defer file.Close()
	summary, err = file.Run(t.ctx, func(ctx context.Context, items []T, dryRun bool) ([]operator.Imported, error) {
		t.changed = t.changed || !dryRun
		return send(ctx, items, dryRun)
	}, f.DryRun)
	bar.finish()
	for _, note := range file.Notes {
		fmt.Fprintln(t.err, printable(note))
	}
	if problems, ok := errors.AsType[*importer.Problems](err); ok {
		return summary, fmt.Errorf("nothing was %s, because the file has %s:\n%w", verb, counted(problems.Count, "problem"), err)
	}
	return summary, err
}

// options lays the flags over the server's settings.
func (f *importFlags) options(ctx context.Context, client *admin.Client, more dateAndPINFlags) (importer.Options, error) {
	policy, err := admin.Get[admin.Policy](ctx, client, "/policy")
	if err != nil {
		return importer.Options{}, err
	}
	zone, err := time.LoadLocation(cmp.Or(more.TimeZone, policy.TimeZone))
	if err != nil {
		return importer.Options{}, usageError{fmt.Errorf("--time-zone: %w; name one such as Europe/London", err)}
	}
	columns := map[string][]string{}
	for _, choice := range f.Column {
		field, name, ok := strings.Cut(choice, "=")
		if !ok {
			return importer.Options{}, usageError{fmt.Errorf("--column %q: write FIELD=NAME, as in --column amount=Credit", choice)}
		}
		columns[field] = append(columns[field], name)
	}
	return importer.Options{
		Encoding: f.Encoding, Sheet: f.Sheet, Header: f.Header, Columns: columns, Statuses: f.Status,
		HiddenRows: f.HiddenRows, SkipLines: f.SkipLines, Unit: f.Unit, IgnoreFormats: f.IgnoreFormats, ZoneChosen: more.TimeZone != "",
		Currency: cmp.Or(f.Currency, policy.Currency), CountryCode: cmp.Or(f.CountryCode, policy.CountryCode), Zone: zone,
		BalanceTypes: policy.BalanceTypes, Numbers: cmp.Or(f.Numbers, policy.Numbers), AnyLength: f.AnyLength, Decimal: f.Decimal, DateOrder: more.DateOrder, PINDigits: int(more.PINDigits),
	}, nil
}
