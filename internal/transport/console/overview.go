package console

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/metrics"
)

const sessionsShown = 25

type overview struct {
	All               tally
	Methods, Refusals []*tally
	Chart             *chart

	Load         metrics.Load
	Applications []application
	Sessions     []operator.ManagerState // those with the most undelivered callbacks

	// Webhooks are those with the longest backlogs, of WebhookCount. Only an admin gets
	// them, because a URL may hold a secret.
	Webhooks     []am.WebhookState
	WebhookCount int
}

type application struct {
	ID string
	metrics.Load
}

// A tally adds up traffic. Total counts since the start, and the rest the last minute.
type tally struct {
	Name                  string
	Total, Count, Refused uint64
	took                  time.Duration
}

func (t *tally) add(traffic *metrics.Traffic) {
	t.Total += uint64(traffic.Total)
	t.Count += uint64(traffic.Count)
	t.took += traffic.Took
	if traffic.Outcome != metrics.OK {
		t.Refused += uint64(traffic.Count)
	}
}

func (t tally) Rate() float64           { return float64(t.Count) / metrics.Span.Seconds() }
func (t tally) RefusedPercent() float64 { return 100 * float64(t.Refused) / float64(max(t.Count, 1)) }
func (t tally) Milliseconds() float64   { return 1000 * t.took.Seconds() / float64(max(t.Count, 1)) }

// tallyOf finds the tally with a name, or appends it.
func tallyOf(list *[]*tally, name string) *tally {
	at := slices.IndexFunc(*list, func(t *tally) bool { return t.Name == name })
	if at < 0 {
		at, *list = len(*list), append(*list, &tally{Name: name})
	}
	return (*list)[at]
}

func (c *console) overview(w http.ResponseWriter, r *http.Request) error {
	money, err := c.loadMoney(r)
	if err != nil {
		return err
	}
	return c.showOverview(w, r, money)
}

// traffic is the overview without the money. An open overview fetches it every few seconds.
func (c *console) traffic(w http.ResponseWriter, r *http.Request) error {
	return c.showOverview(w, r, nil)
}

func (c *console) showOverview(w http.ResponseWriter, r *http.Request, money *moneyView) error {
	applications, err := c.framework.Applications(r.Context())
	if err != nil {
		return err
	}
	sessions, err := c.operator.Managers(r.Context())
	if err != nil {
		return err
	}
	view, loads := new(overview), make(map[string]metrics.Load)
	for _, m := range sessions {
		view.Load, loads[m.Application] = view.Load.With(m), loads[m.Application].With(m)
	}
	for _, a := range applications {
		view.Applications = append(view.Applications, application{a.ID, loads[a.ID]})
	}
	slices.SortFunc(sessions, func(a, b operator.ManagerState) int {
		return cmp.Or(cmp.Compare(b.Undelivered, a.Undelivered), cmp.Compare(b.ID, a.ID))
	})
	view.Sessions = sessions[:min(len(sessions), sessionsShown)]
	if staff.FromContext(r.Context()).Permit(staff.Admin) == nil {
		webhooks, err := c.operator.Webhooks(r.Context())
		if err != nil {
			return err
		}
		slices.SortStableFunc(webhooks, func(a, b am.WebhookState) int { return cmp.Compare(b.Backlog, a.Backlog) })
		view.Webhooks, view.WebhookCount = webhooks[:min(len(webhooks), sessionsShown)], len(webhooks)
	}
	view.addTraffic(c.config.Metrics.Recent(), time.Now().In(c.service.Zone))
	c.render(w, r, "overview", page{Title: "Overview", Money: money, Overview: view})
	return nil
}

func (o *overview) addTraffic(recent []metrics.Traffic, now time.Time) {
	points := make([]point, metrics.Span/time.Second)
	for i := range points {
		points[i].at = now.Add(time.Duration(i)*time.Second - metrics.Span)
	}
	for _, traffic := range recent {
		o.All.add(&traffic)
		tallyOf(&o.Methods, traffic.Method).add(&traffic)
		if traffic.Outcome != metrics.OK {
			tallyOf(&o.Refusals, traffic.Outcome).add(&traffic)
		}
		for i, n := range traffic.PerSecond {
			points[i].value += float64(n)
		}
	}
	for _, list := range [][]*tally{o.Methods, o.Refusals} {
		slices.SortStableFunc(list, func(a, b *tally) int { return cmp.Compare(b.Total, a.Total) })
	}
	o.Chart = stepChart("Requests a second over the last minute", points, now)
}
