package main

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/internal/csvfile"
	"github.com/osa-am/parlay/types"
)

type dayFlags struct {
	From *calendar.Day `placeholder:"DAY" help:"The first day, like 2027-03-01, in the server's zone (default: the first with entries)."`
	To   *calendar.Day `placeholder:"DAY" help:"The last day (default: today)."`
}

func (f *dayFlags) parameters() url.Values {
	parameters := make(url.Values)
	for name, day := range map[string]*calendar.Day{"from": f.From, "to": f.To} {
		if day != nil {
			parameters.Set(name, day.String())
		}
	}
	return parameters
}

type reportCommand struct {
	dayFlags
	Expiring *int `placeholder:"DAYS" help:"List instead the balances whose last day is today or within DAYS days."`
	CSV      bool `help:"Print CSV."`
	jsonFlag
	adminFlags
}

func (*reportCommand) Help() string {
	return "Each line has the credit that was outstanding at the start of a day, the total of each kind of entry, and the credit at its end. " +
		"Money that is held is outstanding.\n\n" +
		example("parlay report --from 2027-03-01 --to 2027-03-31", "parlay report --expiring 7 --csv")
}

func (c *reportCommand) Run(t *terminal) error {
	switch {
	case c.CSV && c.JSON:
		return misuse("choose --csv or --json")
	case c.Expiring != nil && (c.From != nil || c.To != nil):
		return misuse("--expiring counts from today, and takes no --from or --to")
	case c.Expiring != nil:
		return c.listExpiring(t)
	}
	report, err := get[operator.Report](t, &c.adminFlags, "/report?"+c.parameters().Encode())
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.out, report)
	case c.CSV:
		return report.WriteCSV(t.out)
	}
	return printReport(t, &report)
}

// printReport leaves out the columns that would be all zeros, and ends with a total for each
// currency if there are several days.
func printReport(t *terminal, report *operator.Report) error {
	totals := totalsByCurrency(report.Days)
	kinds := slices.DeleteFunc(operator.ReportKinds(), func(kind types.Kind) bool {
		return !slices.ContainsFunc(totals, func(d operator.ReportDay) bool { return !d.Totals[kind].Decimal().IsZero() })
	})
	anyHeld := slices.ContainsFunc(report.Days, func(d operator.ReportDay) bool { return !d.Held.Decimal().IsZero() })
	header := []string{"DAY", "CURRENCY", "START"}
	for _, kind := range kinds {
		header = append(header, strings.ToUpper(string(kind)))
	}
	header = append(header, "END")
	if anyHeld {
		header = append(header, "HELD")
	}
	out := newTable(t.out, header...)
	row := func(label string, d *operator.ReportDay) {
		cells := []string{label, d.Currency, d.Start.String()}
		for _, kind := range kinds {
			cells = append(cells, d.Totals[kind].String())
		}
		out.row(append(cells, d.End.String(), d.Held.String())[:len(header)]...)
	}
	for _, d := range report.Days {
		row(d.Day.String(), &d)
	}
	if len(report.Days) > len(totals) {
		for _, d := range totals {
			row("total", &d)
		}
	}
	return out.Flush()
}

func totalsByCurrency(days []operator.ReportDay) []operator.ReportDay {
	totals := make(map[string]operator.ReportDay)
	for _, d := range days {
		total, started := totals[d.Currency]
		if !started {
			total = operator.ReportDay{Currency: d.Currency, Start: d.Start, Totals: make(map[types.Kind]operator.Sum)}
		}
		for kind, sum := range d.Totals {
			total.Totals[kind] = total.Totals[kind].Add(sum)
		}
		total.End, total.Held = d.End, d.Held
		totals[d.Currency] = total
	}
	return slices.SortedFunc(maps.Values(totals), func(a, b operator.ReportDay) int { return strings.Compare(a.Currency, b.Currency) })
}

func (c *reportCommand) listExpiring(t *terminal) error {
	balances, err := get[[]operator.ExpiringBalance](t, &c.adminFlags, fmt.Sprint("/report/expiring?days=", *c.Expiring))
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.out, balances)
	case c.CSV:
		out := newCSV(t.out, "address,balance_type,currency,amount,last_day,expires")
		for _, b := range balances {
			out.row(csvfile.Text(string(b.Address)), csvfile.Text(b.Type), b.Currency, b.Amount.String(), b.LastDay.String(), expiryCell(b.Expires))
		}
		return out.flush()
	}
	out := newTable(t.out, "ADDRESS", "TYPE", "BALANCE", "LAST DAY")
	for _, b := range balances {
		out.row(b.Address.Short(), b.Type, b.Currency+" "+b.Amount.String(), b.LastDay.String())
	}
	return out.Flush()
}
