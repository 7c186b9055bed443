// Package importer turns a billing system's or a spreadsheet's table into
// checked accounts, vouchers or top-ups, and feeds them to a server.
//
// Nothing is guessed. A value that can be read in two ways, such as 1,234 or
// 03/04/2027, is settled by the other values in the file or by an option;
// failing both it is refused, with the flag that would settle it. That takes
// the whole file, so the rows are first read into a temporary file, sorted by
// account, which also brings duplicates together in bounded memory.
package importer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/transport/admin"
)

// Options settle what a file leaves open. Messages name them by their flags.
type Options struct {
	Name       string // of a file of vouchers, which may say that they are used
	Encoding   string
	Sheet      string
	Header     []string            // the columns of a file with no header row
	Columns    map[string][]string // field to column names; "" leaves the field out, and the key "ignore" leaves columns out
	HiddenRows string              // "skip" or "include"
	SkipLines  []int

	Currency      string            // of rows that name none
	Unit          string            // of the amounts: "major", "minor" or a power of ten
	IgnoreFormats bool              // a cell's format says nothing about its amount
	BalanceTypes  []string          // that the server permits beside the main one
	Statuses      map[string]string // the file's own words, to "active" or "disabled"
	CountryCode   string
	Numbers       string // "national" or "international": for digits that could be either
	AnyLength     bool   // take phone numbers of a length that their country does not have
	Decimal       string // "point" or "comma"
	DateOrder     string // "dmy", "mdy" or "ymd"
	Zone          *time.Location
	ZoneChosen    bool   // Zone is from a flag, and not the server's
	PINDigits     int    // shorter PINs get their leading zeros back
	Batch         string // of vouchers that name none

	// Progress, if set, is called now and then with the part of a stage that is done, from 0 to 1.
	Progress func(stage string, done float64)
}

// An Item is what the rows of a file become.
type Item interface{ Account | Voucher | TopUp }

// A File is a table that has been read, waiting to be checked and applied.
type File[T Item] struct {
	// Notes tell the operator what was left out, such as unknown columns.
	Notes []string
	// Approve, if set, can refuse the file once all its rows have passed the check.
	Approve func(checked *Summary) error

	*reader
	spool *spool
	kind[T]
}

// A kind makes items of one type from the rows that share a key.
type kind[T Item] struct {
	build func(*reader, []record) T
	// sums returns an item's money. A spent voucher has no balances.
	sums func(*T) (currency string, _ []admin.Balance)
}

// A schema describes one kind of file.
type schema struct {
	key       field // what tells one account or voucher from another
	keyOf     func(*reader, *record) (string, error)
	names     [fields]names
	needs     []field
	spendable bool // an item can be used up
	credits   bool // the amounts are added to balances that exist
}

// A reader parses the cells of one file, and collects its problems.
type reader struct {
	Options
	layout
	schema   *schema
	seen     evidence
	stated   stated
	expiries cache[time.Time]
	problems Problems
	rows     int // of data
	// codeLines has the line of each code, in a file that is sorted by serial.
	codeLines map[string]int

	notes   []note
	totals  []totalRow
	ignored []*ignoredColumn
	watched int // columns that have been considered for ignored

	remarks        []string
	omitted        Omitted
	skipped        map[string]*Lines // by reason
	hasSkippedData bool
	skippedMoney   Part
}

func read[T Item](file io.ReaderAt, size int64, opts Options, s *schema, k kind[T]) (*File[T], error) {
	r := &reader{Options: opts, schema: s, skipped: map[string]*Lines{}, codeLines: map[string]int{}}
	if err := r.checkOptions(); err != nil {
		return nil, err
	}
	t, err := spreadsheet.Open(file, size, spreadsheet.Options{Encoding: r.Encoding, Sheet: r.Sheet, Header: r.Header, Known: r.known})
	if noHeader := (*spreadsheet.NoHeaderError)(nil); errors.As(err, &noHeader) {
		needs := list(slices.Compact(append([]field{s.key}, s.needs...)))
		return nil, fmt.Errorf("%w: it needs %s. Point to columns of other names with --column %s=NAME, "+
			"or name those of a file without a header with --header%s", err, needs, s.key, s.caution(amount))
	}
	if err != nil {
		return nil, err
	}
	if err := r.arrange(t); err != nil {
		return nil, err
	}
	f := &File[T]{reader: r, kind: k}
	f.spool, err = newSpool(runLength)
	if err != nil {
		return nil, err
	}
	if err := r.collect(t, f.spool); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	f.Notes = r.describe()
	return f, nil
}

// Close removes the temporary file.
func (f *File[T]) Close() error { return f.spool.close() }

func (r *reader) checkOptions() (err error) {
	if r.Zone == nil {
		r.Zone = time.UTC
	}
	if r.Progress == nil {
		r.Progress = func(string, float64) {}
	}
	if r.Currency != "" {
		r.Currency, err = currencyCode(r.Currency)
		if err != nil {
			return fmt.Errorf("--currency: %w", err)
		}
	}
	r.CountryCode, err = countryCode(r.CountryCode)
	if err != nil {
		return err
	}
	if r.Numbers == "national" && r.CountryCode == "" {
		return errors.New("--numbers national needs --country-code")
	}
	for word, meaning := range r.Statuses {
		if _, ok := statusWord(meaning); !ok {
			return fmt.Errorf("--status %s=%s: a status means active or disabled", word, meaning)
		}
	}
	return cmp.Or(checkUnit(r.Unit), r.checkColumnOptions())
}
