package bench_test

import (
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/tools/bench"
	"github.com/osa-am/parlay/internal/transport/admin"
)

func config(s *gatewaytest.Server, workload string) bench.Config {
	return bench.Config{
		Workload: workload, Accounts: 20, InFlight: 4, Duration: 50 * time.Millisecond, IIOP: s.IIOP,
		Session: s.Config(), Admin: admin.NewClient(s.Local.AdminURL, s.Local.Token, nil), Progress: func(string, int, int) {},
	}
}

func TestWorkloadsFollowEachOtherOnOneServer(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.Currency = "XTS" })
	for _, workload := range []string{"debit", "blocking", "hot", "lone", "reference", "transfer", "hold", "query", "history", "long-history", "http", "iiop", "soap"} {
		c := config(s, workload)
		if result, err := bench.Run(t.Context(), c); err != nil || result.Audit != "clean" || result.Acknowledged < 1 {
			t.Errorf("%s: %+v, %v", workload, result, err)
		}
	}
}

func TestAnyNumberOfSessionsSharesTheCalls(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	for _, sessions := range []int{3, 5} {
		c := config(s, "debit")
		c.Sessions = sessions
		if result, err := bench.Run(t.Context(), c); err != nil || result.Audit != "clean" || result.Acknowledged < 1 {
			t.Errorf("%d sessions: %+v, %v", sessions, result, err)
		}
	}
}

func TestTheAuditNoticesAStrangersDebit(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	c, stranger := config(s, "debit"), s.Dial(s.Config())
	interfere := sync.OnceFunc(func() {
		if _, err := stranger.Debit(t.Context(), "+999000000007", decimal.New(1, -4), "XTS"); err != nil {
			t.Error(err)
		}
	})
	c.Progress = func(stage string, _, _ int) {
		if stage == "Opening sessions" {
			interfere()
		}
	}
	if result, err := bench.Run(t.Context(), c); err == nil || result.Audit != "failed" || !strings.Contains(err.Error(), "+999000000007 holds") {
		t.Errorf("got %+v, %v", result, err)
	}
}
