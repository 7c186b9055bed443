package model

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

const (
	clients, callersEach, raceFaults = 3, 2, 5

	// patience ends a run that hangs.
	patience = 5 * time.Minute
)

// Linearize has Go clients use two accounts at once, through lost connections and crashes.
// They debit, credit, read and transfer, and race to place, capture, release and refund the
// same orders. Each call must seem to happen at one instant of its wait.
func Linearize(t *testing.T, store Store) {
	eachSeed(t, store, func(t *testing.T, server *gatewaytest.Server, seed uint64) {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		var callers sync.WaitGroup
		defer callers.Wait()
		defer cancel()
		r := &race{t: t, due: make(chan struct{}, raceFaults+1), charges: make(map[int]int32)}
		for _, number := range numbers()[:2] {
			openAccount(t, server, number, opening)
		}
		for c := range uint64(clients) {
			client := server.Dial(server.Config())
			for i := range uint64(callersEach) {
				callers.Go(func() { r.call(ctx, client, rand.New(rand.NewPCG(seed, c*callersEach+i))) })
			}
		}
		r.disturb(ctx, server)
		callers.Wait()
		if result := porcupine.CheckOperationsTimeout(tillModel(), r.history, patience); result != porcupine.Ok {
			t.Errorf("the %d calls are %s: %v", len(r.history), result, r.history)
		}
	})
}

type race struct {
	t *testing.T
	// clock orders calls and returns, and due says that it is time for a fault.
	clock atomic.Int64
	due   chan struct{}

	mu      sync.Mutex // guards the rest
	history []porcupine.Operation
	// charges has the transaction ID of each order that is known to be charged.
	charges map[int]int32
}

func (r *race) tick() int64 {
	now := r.clock.Add(1)
	if now%int64(2*clients*callersEach**steps/(raceFaults+1)) == 0 {
		select {
		case r.due <- struct{}{}:
		default:
		}
	}
	return now
}

func (r *race) call(ctx context.Context, client *app.Client, random *rand.Rand) {
	for range *steps {
		m := r.choose(random)
		start := r.tick()
		answer, err := r.send(ctx, client, m)
		if reason, refused := errors.AsType[types.Reason](err); refused && reason != types.ErrUnavailable {
			answer = string(reason)
		} else if err != nil {
			r.t.Errorf("%+v: %v", m, err)
			return
		}
		operation := porcupine.Operation{Input: m, Call: start, Output: answer, Return: r.tick()}
		r.mu.Lock()
		r.history = append(r.history, operation)
		r.mu.Unlock()
	}
}

// choose makes up a move. All callers work on the same two orders, which change as time passes.
func (r *race) choose(random *rand.Rand) move {
	r.mu.Lock()
	defer r.mu.Unlock()
	m := move{
		action:  pick(random, read, readHeld, debit, credit, credit, transfer, transfer, place, place, place, capture, release, refund),
		account: random.IntN(2), amount: types.Amount(1+random.IntN(4)) * types.Unit,
		order: len(r.history)/24 + random.IntN(2),
	}
	m.charge = r.charges[m.order]
	if m.action == refund && m.charge == 0 {
		m.action = capture
	}
	if m.action >= place {
		m.account = m.order / 2 % 2
	}
	return m
}

// send makes a move, and puts its answer as [till.play] does.
func (r *race) send(ctx context.Context, client *app.Client, m move) (_ string, err error) {
	var (
		left    app.Money
		receipt app.Receipt
	)
	number, reference := numbers()[m.account], fmt.Sprint("order ", m.order)
	switch {
	case m.action == read:
		left, err = client.Balance(ctx, number)
	case m.action == readHeld:
		_, left, err = client.Holds(ctx, number)
	case m.action == debit:
		left, err = client.Debit(ctx, number, m.amount.Decimal(), currency)
	case m.action == credit:
		left, err = client.Credit(ctx, number, m.amount.Decimal(), currency)
	case m.action == transfer:
		receipt, err = client.Transfer(ctx, number, numbers()[1-m.account], m.amount.Decimal(), currency)
	case m.action == place && isHold(m.order):
		receipt, err = client.PlaceHold(ctx, reference, number, deposit.Decimal(), currency)
	case m.action == place:
		_, err = client.Debit(ctx, number, price.Decimal(), currency, app.Reference(reference), app.ReceiptTo(&receipt))
	case m.action == capture:
		receipt, err = client.CaptureHold(ctx, reference, app.Amount(price.Decimal(), currency))
	case m.action == release:
		receipt, err = client.ReleaseHold(ctx, reference)
	case m.action == refund:
		receipt, err = client.Refund(ctx, number, m.charge, app.Amount(types.Unit.Decimal(), currency))
	}
	if err != nil {
		return "", err
	}
	if m.action == capture || m.action == place && !isHold(m.order) {
		r.mu.Lock()
		r.charges[m.order] = receipt.TransactionID
		r.mu.Unlock()
	}
	if receipt.Entries != nil {
		left = receipt.Balance
	}
	amount, err := types.AmountOf(left.Amount)
	return leaves(amount, receipt.Repeated), err
}

// disturb spreads faults over the calls, however fast those go.
func (r *race) disturb(ctx context.Context, server *gatewaytest.Server) {
	for fault := range raceFaults {
		select {
		case <-r.due:
		case <-ctx.Done():
			return
		}
		server.Drop()
		if fault%2 == 1 {
			server.Crash()
			server.Restart()
		}
	}
}
