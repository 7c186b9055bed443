package importer

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
)

// items runs a file through a server that has nothing, and returns what it was asked to create.
func items[T Item](open func(io.ReaderAt, int64, Options) (*File[T], error), file string, opts Options) (created []T, err error) {
	opts.BalanceTypes = []string{"Voice", "Données"}
	f, err := open(strings.NewReader(file), int64(len(file)), opts)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	_, err = f.Run(context.Background(), func(_ context.Context, batch []T, dryRun bool) ([]operator.Imported, error) {
		if !dryRun {
			created = append(created, batch...)
		}
		return make([]operator.Imported, len(batch)), nil
	}, false)
	return created, err
}

func show[T Item](items []T) string {
	var texts []string
	for _, item := range items {
		switch v := any(item).(type) {
		case Account:
			texts = append(texts, showAccount(v))
		case Voucher:
			texts = append(texts, showVoucher(v))
		case TopUp:
			texts = append(texts, fmt.Sprintf("%s %s %s=%s", v.Address.Short(), v.Currency, v.Type, v.Amount))
		}
	}
	return strings.Join(texts, " ")
}

// showVoucher puts a code in brackets, to tell it from a PIN.
func showVoucher(v Voucher) string {
	text := v.SupplierSerial
	if v.Serial != 0 {
		text = fmt.Sprint(v.Serial)
	}
	if v.Code != "" {
		text += "[" + v.Code + "]"
	}
	if v.Spent {
		return text + "/spent"
	}
	if v.PIN != "" {
		text += "/" + v.PIN
	}
	text += fmt.Sprintf(" %s %s=%s%s", v.Currency, v.Type, v.Amount, v.Owner)
	if v.Batch != "" {
		text += " in " + v.Batch
	}
	return text
}

func showAccount(a Account) string {
	text := a.Address.Short() + " " + a.Currency
	for _, b := range a.Balances {
		text += fmt.Sprintf(" %s=%s", b.Type, b.Amount)
		switch {
		case b.Expires.IsZero():
		case b.Expires.Equal(b.Expires.Truncate(24 * time.Hour)):
			text += "@" + b.Expires.AddDate(0, 0, -1).Format(time.DateOnly) // the last day
		default:
			text += "@" + b.Expires.Format(time.RFC3339Nano)
		}
	}
	if a.Disabled {
		text += " disabled"
	}
	if a.PIN != "" {
		text += " pin=" + a.PIN
	}
	if a.LowThreshold != nil {
		text += " low=" + a.LowThreshold.String()
	}
	return text
}

// An example is a file and its items, or "!" and a part of the reason to refuse it.
type example struct {
	file string
	opts Options
	want string
}

func check[T Item](t *testing.T, open func(io.ReaderAt, int64, Options) (*File[T], error), examples ...example) {
	t.Helper()
	for _, e := range examples {
		got, err := items(open, e.file, e.opts)
		if reason, refused := strings.CutPrefix(e.want, "!"); refused {
			if err == nil || !strings.Contains(err.Error(), reason) || got != nil {
				t.Errorf("%q: got %v, %v; want a refusal with %q", e.file, got, err, reason)
			}
		} else if err != nil || show(got) != e.want {
			t.Errorf("%q: got %v, %v; want %s", e.file, show(got), err, e.want)
		}
	}
}

// checkCells tries each value by itself in a one-row file. row and result hold a %s for it.
func checkCells(t *testing.T, row, result string, opts Options, values map[string]string) {
	t.Helper()
	for value, want := range values {
		if !strings.HasPrefix(want, "!") {
			want = fmt.Sprintf(result, want)
		}
		check(t, ReadAccounts, example{"phone;currency;amount;expires\n" + fmt.Sprintf(row, value) + "\n", opts, want})
	}
}
