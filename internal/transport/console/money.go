package console

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/types"
)

const (
	daysShown = 30
	// mostDaysCharted keeps a bar at least a pixel wide.
	mostDaysCharted = 366
)

// A moneyView is the report of some days, in one currency.
type moneyView struct {
	operator.Days
	Problem    string
	Currency   string
	Currencies []string
	// Length is how many days the flows cover, in words.
	Length string
	// LastDay is "today", or the date to which Outstanding and each flow's Last belong.
	LastDay           string
	Outstanding, Held string
	Flows             []flow
	Chart             *chart
}

// A flow is money that came or went in some kinds of entry.
type flow struct {
	Name, Class string
	kinds       []types.Kind
	// Total is over all the days, and Last on the last one.
	Total, Last string
}

func flows() []flow {
	return []flow{
		{Name: "Top-ups", Class: "in", kinds: []types.Kind{types.KindCredit, types.KindVoucher}},
		{Name: "Debits", Class: "out", kinds: []types.Kind{types.KindDebit, types.KindCapture}},
		{Name: "Expired", Class: "lost", kinds: []types.Kind{types.KindExpiry}},
	}
}

// over adds the flow up over some days.
func (f *flow) over(days ...operator.ReportDay) operator.Sum {
	var sum operator.Sum
	for _, day := range days {
		for _, kind := range f.kinds {
			sum = sum.Add(day.Totals[kind])
		}
	}
	return sum
}

// spellSum leaves the sign out, because a flow's name says which way it goes.
func spellSum(sum operator.Sum) string { return grouped(strings.TrimPrefix(sum.String(), "-")) }

func (c *console) today() calendar.Day { return calendar.DayOf(c.service.Now().In(c.service.Zone)) }

// reportDays returns the days that a request names, by default the latest daysShown.
func (c *console) reportDays(r *http.Request) operator.Days {
	days := daysOf(r)
	days.To = cmp.Or(days.To, c.today().String())
	if to, err := calendar.Parse(days.To); err == nil {
		days.From = cmp.Or(days.From, (to - daysShown + 1).String())
	}
	return days
}

func (c *console) loadMoney(r *http.Request) (*moneyView, error) {
	view := &moneyView{Days: c.reportDays(r)}
	report, err := c.operator.Report(r.Context(), view.Days)
	if isRefusal(err) {
		view.Problem = c.explain(r, err)
		return view, nil
	}
	if err != nil || len(report.Days) == 0 {
		return view, err
	}
	for _, day := range report.Days {
		if !slices.Contains(view.Currencies, day.Currency) {
			view.Currencies = append(view.Currencies, day.Currency)
		}
	}
	view.Currency = cmp.Or(r.FormValue("currency"), c.config.Currency)
	if !slices.Contains(view.Currencies, view.Currency) {
		view.Currency = view.Currencies[0]
	}
	days := slices.DeleteFunc(report.Days, func(d operator.ReportDay) bool { return d.Currency != view.Currency })
	last := days[len(days)-1]
	view.LastDay = "today"
	if last.Day != c.today() {
		view.LastDay = dayName(last.Day)
	}
	view.Outstanding = spellSum(last.End)
	if !last.Held.Decimal().IsZero() {
		view.Held = spellSum(last.Held)
	}
	view.Flows = flows()
	for i := range view.Flows {
		f := &view.Flows[i]
		f.Total, f.Last = spellSum(f.over(days...)), spellSum(f.over(last))
	}
	first, _ := calendar.Parse(view.From) // Report has read it
	view.Length = "1 day"
	if last.Day > first {
		view.Length = fmt.Sprintf("%d days", last.Day-first+1)
	}
	view.Chart = flowChart(max(first, last.Day-mostDaysCharted+1), days)
	return view, nil
}

// flowChart draws the days from first on. The report lacks those before a currency's first entry.
func flowChart(first calendar.Day, days []operator.ReportDay) *chart {
	var groups []barGroup
	for day := first; day <= days[len(days)-1].Day; day++ {
		var totals operator.ReportDay
		if day >= days[0].Day {
			totals = days[day-days[0].Day]
		}
		group := barGroup{label: dayName(day), tip: dayName(day)}
		for _, f := range flows() {
			sum := f.over(totals)
			group.values = append(group.values, barValue{f.Class, sum.Decimal().Abs().InexactFloat64()})
			group.tip += fmt.Sprintf("\n%s %s", f.Name, spellSum(sum))
		}
		groups = append(groups, group)
	}
	return barChart("Top-ups, debits and expiries by day", groups)
}

func (c *console) downloadReport(w http.ResponseWriter, r *http.Request) error {
	days := c.reportDays(r)
	report, err := c.operator.Report(r.Context(), days)
	if err != nil {
		return err
	}
	return c.download(w, r, "report-"+days.From+"-to-"+days.To+".csv", report.WriteCSV)
}
