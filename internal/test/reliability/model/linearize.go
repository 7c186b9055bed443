package model

import (
	"context"
	"errors"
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
	// opening is small, so that many debits are refused.
	opening = 3 * types.Unit
	// short stands for insufficient funds in place of a balance.
	short types.Amount = -1

	clients, callersEach, raceFaults = 3, 2, 5

	// patience ends a run that hangs.
	patience = 5 * time.Minute
)

// Linearize has Go clients debit, credit and read two accounts at once, through lost
// connections and crashes. Each call must seem to happen at one instant of its wait.
func Linearize(t *testing.T, store Store) {
	eachSeed(t, store, func(t *testing.T, server *gatewaytest.Server, seed uint64) {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		var callers sync.WaitGroup
		defer callers.Wait()
		defer cancel()
		r := &race{t: t, due: make(chan struct{}, raceFaults+1), histories: make(map[string][]porcupine.Operation)}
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
		for number, history := range r.histories {
			if result := porcupine.CheckOperationsTimeout(register(), history, patience); result != porcupine.Ok {
				t.Errorf("the %d calls on %s are %s: %v", len(history), number, result, history)
			}
		}
	})
}

// register is the model of one balance. The input is the change, or 0 to read, and the
// output is the balance after it.
func register() porcupine.Model {
	return porcupine.Model{
		Init: func() any { return opening },
		Step: func(state, input, output any) (bool, any) {
			after := state.(types.Amount) + input.(types.Amount)
			if after < 0 {
				return output == short, state
			}
			return output == after, after
		},
	}
}

type race struct {
	t *testing.T
	// clock orders calls and returns, and due says that it is time for a fault.
	clock atomic.Int64
	due   chan struct{}

	mu        sync.Mutex // guards histories
	histories map[string][]porcupine.Operation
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
		number, change := pick(random, numbers()[:2]...), types.Amount(random.IntN(7)-4)*types.Unit
		start := r.tick()
		balance, err := apply(ctx, client, number, change)
		if err != nil {
			r.t.Errorf("changing %s by %s: %v", number, change, err)
			return
		}
		operation := porcupine.Operation{Input: change, Call: start, Output: balance, Return: r.tick()}
		r.mu.Lock()
		r.histories[number] = append(r.histories[number], operation)
		r.mu.Unlock()
	}
}

func apply(ctx context.Context, client *app.Client, number string, change types.Amount) (_ types.Amount, err error) {
	var left app.Money
	switch {
	case change < 0:
		left, err = client.Debit(ctx, number, (-change).Decimal(), currency)
	case change > 0:
		left, err = client.Credit(ctx, number, change.Decimal(), currency)
	default:
		left, err = client.Balance(ctx, number)
	}
	if errors.Is(err, types.ErrInsufficientFunds) {
		return short, nil
	}
	if err != nil {
		return 0, err
	}
	return types.AmountOf(left.Amount)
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
