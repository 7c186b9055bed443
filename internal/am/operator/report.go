package operator

import (
	"context"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/internal/csvfile"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Days are a first and a last day in the server's zone, like 2027-03-04. An empty one sets
// no limit.
type Days struct{ From, To string }

func (d Days) span(zone *time.Location) (span store.Span, _ error) {
	if d.From != "" {
		from, err := calendar.Parse(d.From)
		if err != nil {
			return span, err
		}
		span.From = from.Start(zone)
	}
	if d.To != "" {
		to, err := calendar.Parse(d.To)
		if err != nil {
			return span, err
		}
		span.To = to.End(zone)
	}
	if d.From != "" && d.To != "" && d.From > d.To {
		return span, types.ErrInvalidInterval.Errorf("the first day, %s, is after the last, %s", d.From, d.To)
	}
	return span, nil
}

// A Sum is a total of amounts, which can be larger than any one of them.
type Sum struct{ value decimal.Decimal }

// Decimal returns the sum.
func (s Sum) Decimal() decimal.Decimal { return s.value }

// Add returns the sum of two.
func (s Sum) Add(other Sum) Sum { return Sum{s.value.Add(other.value)} }

// String writes two to four places, as that of an amount does.
func (s Sum) String() string {
	if s.value.Equal(s.value.Truncate(2)) {
		return s.value.StringFixed(2)
	}
	return s.value.String()
}

// MarshalText is [Sum.String].
func (s Sum) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a decimal.
func (s *Sum) UnmarshalText(text []byte) error { return s.value.UnmarshalText(text) }

// A Report says how the outstanding credit, which is all that the subscribers have, changed
// from day to day.
type Report struct {
	TimeZone string `json:"time_zone"`
	// Days are in order, and by currency within a day.
	Days []ReportDay `json:"days"`
}

// A ReportDay is one day in one currency. Start and the totals add up to End.
type ReportDay struct {
	Day      calendar.Day `json:"day"`
	Currency string       `json:"currency"`
	Start    Sum          `json:"start"`
	// Totals has the kinds of entry that changed the outstanding credit, with their signs.
	Totals map[types.Kind]Sum `json:"totals"`
	End    Sum                `json:"end"`
	// Held is the part of End that holds had set aside.
	Held Sum `json:"held"`
}

func (d *ReportDay) add(kind types.Kind, sum Sum) {
	switch {
	case ledger.MovesHeld(kind):
		d.Held = d.Held.Add(Sum{sum.value.Neg()})
	case !sum.value.IsZero():
		d.Totals[kind] = d.Totals[kind].Add(sum)
		d.End = d.End.Add(sum)
	}
}

// Report reports on days, as they are at one moment. It leaves out the days before the first
// entry in a currency, and those that have not begun.
func (o Operator) Report(ctx context.Context, days Days) (Report, error) {
	zone := o.config.Zone
	report := Report{TimeZone: zone.String(), Days: []ReportDay{}}
	span, err := days.span(zone)
	if err != nil {
		return report, err
	}
	totals, err := o.service.Store().Totals(ctx, span)
	if err != nil {
		return report, err
	}
	var earlier []store.TotalKey
	byDay := make(map[calendar.Day][]store.TotalKey)
	for key := range totals {
		if key.Start.IsZero() {
			earlier = append(earlier, key)
		} else {
			day := calendar.DayOf(key.Start.In(zone))
			byDay[day] = append(byDay[day], key)
		}
	}
	// latest has each currency's latest day.
	latest := make(map[string]*ReportDay)
	addAll := func(keys []store.TotalKey) {
		for _, key := range keys {
			if latest[key.Currency] == nil {
				latest[key.Currency] = &ReportDay{Currency: key.Currency, Totals: map[types.Kind]Sum{}}
			}
			latest[key.Currency].add(key.Kind, Sum{totals[key].Sum()})
		}
	}
	addAll(earlier)
	known := append(slices.Collect(maps.Keys(byDay)), calendar.DayOf(o.service.Now().In(zone)))
	first, last := slices.Min(known), slices.Max(known)
	if days.From != "" {
		// No store is older than Unix time, which keeps a mistyped year from filling pages.
		first = max(calendar.DayOf(span.From), 0)
	}
	if days.To != "" {
		last = min(last, calendar.DayOf(span.To)-1)
	}
	for day := first; day <= last; day++ {
		for _, d := range latest {
			d.Start, d.Totals = d.End, map[types.Kind]Sum{}
		}
		addAll(byDay[day])
		for _, currency := range slices.Sorted(maps.Keys(latest)) {
			latest[currency].Day = day
			report.Days = append(report.Days, *latest[currency])
		}
	}
	return report, nil
}

// ReportKinds returns the kinds of entry that can change the outstanding credit, in the order
// of a report's columns.
func ReportKinds() []types.Kind {
	kinds := ledger.Kinds()
	return kinds[:slices.IndexFunc(kinds, ledger.MovesHeld)]
}

// WriteCSV writes the report with a column for each of [ReportKinds].
func (r *Report) WriteCSV(w io.Writer) error {
	kinds := ReportKinds()
	header := []string{"day", "currency", "start"}
	for _, kind := range kinds {
		header = append(header, string(kind))
	}
	out := csvfile.AppendRow(nil, append(header, "end", "held")...)
	for _, d := range r.Days {
		cells := []string{d.Day.String(), d.Currency, d.Start.String()}
		for _, kind := range kinds {
			cells = append(cells, d.Totals[kind].String())
		}
		out = csvfile.AppendRow(out, append(cells, d.End.String(), d.Held.String())...)
	}
	_, err := w.Write(out)
	return err
}
