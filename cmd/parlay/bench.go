package main

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/tools/bench"
)

type benchCommand struct {
	Workload string        `default:"debit" enum:"debit,blocking,hot,lone,reference,transfer,hold,query,notify,history,long-history,idle,http,iiop,soap" placeholder:"NAME" help:"debit; blocking (debits with a waiting goroutine for each); hot (debits of one account); lone (the same, beside another run on the other accounts); reference (debits with a random UUID each); transfer; hold (a hold and its capture); query; notify (each debit notifies a subscriber, among 100,000 other notifications); history; long-history (of 9,000 entries); idle (debits beside 10,000 idle sessions); http (debits); iiop and soap (top-ups; soap needs a server with no currency set)."`
	Accounts int           `default:"100000" help:"How many accounts to use."`
	Inflight int           `default:"1024" help:"How many calls to keep in flight."`
	Sessions int           `placeholder:"N" help:"How many connections they share (default: one for 1,024 calls). None has more in flight than the server's limits.calls_in_flight."`
	Duration time.Duration `default:"10s" help:"How long to measure."`
	jsonFlag
	sessionFlags
}

func (*benchCommand) Help() string {
	return "It opens accounts under +999 in XTS, which stay, so give it a server of its own. It rides out restarts of that server.\n\n" +
		example("parlay bench --inflight 64 --duration 30s")
}

func (c *benchCommand) Run(t *terminal) error {
	session, err := c.config(t)
	if err != nil {
		return err
	}
	if (len(c.URL) > 0) != (c.AdminURL != "") {
		return misuse("--url and --admin-url go together here, so that both reach the same store")
	}
	operator, err := c.operator().client()
	if err != nil {
		return err
	}
	var local gateway.Local
	if c.Workload == "iiop" {
		local, err = gateway.ReadLocal(c.Data)
		if err != nil || local.IIOP == "" || len(c.URL) > 0 {
			return errors.New("the workload iiop needs a server on this machine, with --iiop on")
		}
	}
	session.Log = slog.New(slog.DiscardHandler)
	// The heap is small, so by default the collector would run all the time, and take CPU
	// from a local server.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	stage := newProgress(t, "")
	result, err := bench.Run(t.ctx, bench.Config{
		Workload: c.Workload, Accounts: c.Accounts, InFlight: c.Inflight, Sessions: c.Sessions, Duration: c.Duration, Session: session, Admin: operator, IIOP: local.IIOP,
		Progress: func(name string, done, total int) {
			stage.label = name
			stage.update(int64(done), int64(total))
		},
	})
	stage.finish()
	switch {
	case result == nil:
		return err
	case c.JSON:
		return errors.Join(err, printJSON(t.out, result))
	}
	out := newTable(t.out)
	out.row("Workload", fmt.Sprintf("%s, %d accounts, %d in flight, %.1f s", result.Workload, result.Accounts, result.InFlight, result.Seconds))
	out.row("Rate", fmt.Sprintf("%.0f a second", result.OpsPerSecond))
	out.row("Latency", fmt.Sprintf("p50 %.2f ms, p99 %.2f ms, max %.2f ms", result.P50, result.P99, result.Max))
	out.row("Acknowledged", fmt.Sprint(result.Acknowledged))
	out.row("Errors", fmt.Sprint(result.Errors))
	out.row("Audit", result.Audit)
	return errors.Join(err, out.Flush())
}
