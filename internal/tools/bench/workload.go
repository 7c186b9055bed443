package bench

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

// An operation returns when its Res has arrived.
type operation func(ctx context.Context, caller, account int) error

// A workload is ready to be measured.
type workload struct {
	// If operate is set, each call in flight has a goroutine that runs it. Otherwise each
	// session has one goroutine, which pipelines calls with start.
	operate operation
	start   func(ctx context.Context, session, account int) (*app.Pending, error)
	// accounts is how many accounts it uses, from the last one down. change is what one
	// operation adds to a balance.
	accounts int
	change   types.Amount
	// audited is how many accounts, from the last one down, nobody else may change meanwhile.
	audited int
	// settle, if set, waits for the remaining notifications. That counts towards the time.
	settle func(ctx context.Context, acknowledged int64) error
}

// The background load of the workloads "notify" and "idle".
const otherNotifications, idleSessions = 100_000, 10_000

func (r *run) prepare(ctx context.Context) (*workload, error) {
	clients, err := r.dial(ctx, r.Sessions)
	if err != nil {
		return nil, err
	}
	amount := step.Decimal()
	w := &workload{accounts: r.Accounts, audited: r.Accounts, change: -step, start: func(ctx context.Context, session, account int) (*app.Pending, error) {
		return clients[session].StartDebit(ctx, address(account), amount, currency)
	}}
	switch r.Workload {
	case "debit":
	case "blocking":
		w.operate = func(ctx context.Context, caller, account int) error {
			_, err := clients[caller%len(clients)].Debit(ctx, address(account), amount, currency)
			return err
		}
	case "hot":
		w.accounts = 1
	case "lone":
		w.accounts, w.audited = 1, 1
	case "notify":
		w.settle, err = r.subscribe(ctx)
	case "idle":
		_, err = r.dial(ctx, idleSessions)
	case "query":
		w.change, w.operate = 0, func(ctx context.Context, caller, account int) error {
			_, err := clients[caller%len(clients)].Balance(ctx, address(account))
			return err
		}
	case "history":
		w.change, w.operate = 0, readHistories(clients)
	case "long-history":
		w.accounts, w.change = 1, 0
		w.operate, err = r.longHistories(ctx, clients)
	case "reference":
		w.start = func(ctx context.Context, session, account int) (*app.Pending, error) {
			return clients[session].StartDebit(ctx, address(account), amount, currency, app.Reference(randomUUID()))
		}
	case "transfer":
		w.change, w.operate = 0, r.transfers(clients)
	case "hold":
		w.operate = holdsAndCaptures(clients)
	case "http":
		w.operate, err = r.overHTTP()
	case "iiop":
		w.change = step
		w.operate, err = r.overIIOP(ctx)
	case "soap":
		w.change = step
		w.operate, err = r.overSOAP()
	default:
		err = fmt.Errorf("there is no workload %q", r.Workload)
	}
	return w, err
}

// dial opens sessions that end with the run.
func (r *run) dial(ctx context.Context, n int) ([]*app.Client, error) {
	clients := make([]*app.Client, n)
	r.closers = append(r.closers, func() error {
		return r.each(context.Background(), "Closing sessions", n, func(_ context.Context, i int) error {
			if clients[i] == nil {
				return nil
			}
			return clients[i].Close()
		})
	})
	return clients, r.each(ctx, "Opening sessions", n, func(ctx context.Context, i int) (err error) {
		clients[i], err = retry(ctx, func() (*app.Client, error) { return app.Dial(ctx, r.Session) })
		return err
	})
}

// each calls do for 0 to n-1, 64 at a time, and stops at the first error.
func (r *run) each(ctx context.Context, stage string, n int, do func(context.Context, int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(64)
	for i := 0; i < n && groupCtx.Err() == nil; i++ {
		r.Progress(stage, i, n)
		group.Go(func() error { return do(groupCtx, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// A subscriber counts its notifications.
type subscriber struct {
	app.NopHandler
	events atomic.Int64
}

func (s *subscriber) ReportNotification(context.Context, types.TpChargingEventInfo, int32) error {
	s.events.Add(1)
	return nil
}

// subscribe opens a session that is told of every debit, and that has many other
// notifications, for ranges that no account is in.
func (r *run) subscribe(ctx context.Context) (settle func(context.Context, int64) error, _ error) {
	clients, err := r.dial(ctx, 1)
	if err != nil {
		return nil, err
	}
	client, s := clients[0], new(subscriber)
	create := func(ctx context.Context, users string) error {
		_, err := client.CreateNotification(ctx, s, types.TpChargingEventCriteria{
			ChargingEvents: []types.TpChargingEventName{types.P_AM_CHARGING}, Users: []types.TpAddress{types.NewTpAddress(users)},
		})
		return err
	}
	err = r.each(ctx, "Creating notifications", otherNotifications, func(ctx context.Context, i int) error {
		return create(ctx, fmt.Sprintf("%s9%06d*", prefix, i))
	})
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, acknowledged int64) error {
		// Its answer comes after all the notifications that are due.
		if _, err := client.Balance(ctx, address(0)); err != nil {
			return err
		}
		if err := client.Drain(ctx); err != nil {
			return err
		}
		if got := s.events.Load(); got != acknowledged {
			return fmt.Errorf("%d debits raised %d notifications", acknowledged, got)
		}
		return nil
	}, create(ctx, prefix+"0*")
}
