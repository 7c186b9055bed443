package bench

import (
	"context"
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
	"time"

	"github.com/osa-am/parlay/app"
)

// randomUUID has the form of a version 4 UUID. It need not be unguessable.
func randomUUID() string {
	var id [16]byte
	binary.BigEndian.PutUint64(id[:8], rand.Uint64()&^0xf000|0x4000)
	binary.BigEndian.PutUint64(id[8:], rand.Uint64()>>2|1<<63)
	text := make([]byte, 0, 36)
	for _, group := range [...][]byte{id[:4], id[4:6], id[6:8], id[8:10]} {
		text = append(hex.AppendEncode(text, group), '-')
	}
	return string(hex.AppendEncode(text, id[10:]))
}

// transfers moves money from an account to a random other one, and notes both ends for the audit.
func (r *run) transfers(clients []*app.Client) operation {
	amount := step.Decimal()
	return func(ctx context.Context, caller, from int) error {
		to := (from + 1 + rand.IntN(max(1, r.Accounts-1))) % r.Accounts
		_, err := clients[caller%len(clients)].Transfer(ctx, address(from), address(to), amount, currency)
		if err == nil {
			r.moved[from].Add(-int64(step))
			r.moved[to].Add(int64(step))
		}
		return err
	}
}

// holdsAndCaptures counts a hold and its capture as one operation.
func holdsAndCaptures(clients []*app.Client) operation {
	amount := step.Decimal()
	return func(ctx context.Context, caller, account int) error {
		client, reference := clients[caller%len(clients)], randomUUID()
		if _, err := client.PlaceHold(ctx, reference, address(account), amount, currency); err != nil {
			return err
		}
		_, err := client.CaptureHold(ctx, reference)
		return err
	}
}

// longHistories gives the last account a long history, and returns the operation that reads it.
func (r *run) longHistories(ctx context.Context, clients []*app.Client) (operation, error) {
	const entries = 9000
	last := r.Accounts - 1
	history, err := clients[0].History(ctx, address(last), time.Time{}, time.Time{})
	if err != nil {
		return nil, err
	}
	err = r.each(ctx, "Making a history", entries-len(history), func(ctx context.Context, _ int) error {
		r.moved[last].Add(-int64(step))
		_, err := clients[0].Debit(ctx, address(last), step.Decimal(), currency)
		return err
	})
	return readHistories(clients), err
}

func readHistories(clients []*app.Client) operation {
	return func(ctx context.Context, caller, account int) error {
		_, err := clients[caller%len(clients)].History(ctx, address(account), time.Time{}, time.Time{})
		return err
	}
}
