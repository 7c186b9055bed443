// Package bench puts a running server under load through its ordinary transports, and
// audits the balances afterwards.
package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

const (
	// currency is the code that ISO 4217 keeps for testing.
	currency = "XTS"
	// An account starts with openingBalance, and each operation changes it by step.
	openingBalance, step = 1_000_000 * types.Unit, types.Unit / 100
	// outageLimit is how long calls may wait, after the run, for a server that is down.
	outageLimit = time.Minute
)

// Config describes a run.
type Config struct {
	// Workload is one of those that "parlay bench --help" describes.
	Workload string
	Accounts int
	InFlight int
	// Sessions is how many connections the calls share; 0 picks a number.
	Sessions int
	Duration time.Duration

	Session app.Config
	Admin   *admin.Client
	// IIOP is the server's host and port for the workload of that name.
	IIOP string
	// Progress is called as each stage advances.
	Progress func(stage string, done, total int)
}

// A Result is what a run measured.
type Result struct {
	Workload     string  `json:"workload"`
	Accounts     int     `json:"accounts"`
	InFlight     int     `json:"inflight"`
	Seconds      float64 `json:"seconds"`
	Acknowledged int64   `json:"acknowledged"`
	Errors       int64   `json:"errors"`
	OpsPerSecond float64 `json:"ops_per_second"`
	P50          float64 `json:"p50_ms"`
	P99          float64 `json:"p99_ms"`
	Max          float64 `json:"max_ms"`
	// Audit is "clean" if every balance has moved by exactly what was acknowledged.
	Audit string `json:"audit"`
}

// A run is one benchmark in progress.
type run struct {
	Config
	// moved is what the acknowledged operations have added to each account.
	moved   []atomic.Int64
	closers []func() error
}

// Run runs a benchmark. If it got as far as measuring, it returns a result even with
// an error.
func Run(ctx context.Context, config Config) (_ *Result, err error) {
	if config.Accounts < 1 || config.Accounts > maxAccounts || config.InFlight < 1 || config.Sessions < 0 || config.Duration <= 0 {
		return nil, fmt.Errorf("a run needs 1 to %d accounts, at least one call in flight, and some time", maxAccounts)
	}
	config.Sessions = cmp.Or(config.Sessions, (config.InFlight+1023)/1024)
	r := &run{Config: config, moved: make([]atomic.Int64, config.Accounts)}
	defer func() {
		for _, closer := range r.closers {
			err = errors.Join(err, closer())
		}
	}()
	before, err := r.openAccounts(ctx)
	if err != nil {
		return nil, err
	}
	w, err := r.prepare(ctx)
	if err != nil {
		return nil, err
	}
	result, err := r.measure(ctx, w)
	// An interrupted run is audited too.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), outageLimit+time.Duration(r.Accounts)*100*time.Microsecond)
	defer cancel()
	result.Audit = "clean"
	if auditErr := r.audit(ctx, before, w.audited); auditErr != nil {
		result.Audit, err = "failed", errors.Join(err, fmt.Errorf("the audit failed: %w", auditErr))
	}
	return result, err
}
