package operator

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Batch counts the top-ups that were paid under one name.
//
// Each of them has a reference, which makes it safe to send again. References lapse, but a
// Batch is kept for good, and pays nothing more once the first of its references has lapsed.
type Batch struct {
	Paid int `json:"paid"`
	// Until is when the first reference lapses.
	Until time.Time `json:"until,omitzero"`
}

// topUpLifetime is how long a top-up's reference lasts. People find a file again much later than a program retries a call.
const topUpLifetime = 365 * 24 * time.Hour

// batches is keyed by what batchKey returns.
const batches store.Table[Batch] = "topup.batches"

var batchName = regexp.MustCompile(`^[\pL\pN][\pL\pN ._-]{0,63}$`)

// batchKey ignores case and spacing, so that a name typed a little differently is not paid anew.
func batchKey(name string) (string, error) {
	key := strings.ToLower(strings.Join(strings.Fields(name), " "))
	if !batchName.MatchString(key) {
		return "", types.ErrInvalidArgument.Errorf("%.80q cannot name a batch: use up to 64 letters, digits, spaces, dots, - and _", name)
	}
	return key, nil
}

// checkOpen refuses a batch whose references no longer tell which rows it has paid.
func (b Batch) checkOpen(name string, now time.Time) error {
	if b.Paid == 0 || now.Before(b.Until) {
		return nil
	}
	return types.ErrAlreadyAnswered.Errorf("the batch %q has paid %d top-ups, and closed on %s, when the server forgot which; "+
		"a batch of another name would pay every row again", name, b.Paid, b.Until.Format(time.DateOnly))
}

// Batch returns what a batch has paid, which is nothing if the name is new. It refuses one that has closed.
func (o Operator) Batch(ctx context.Context, name string) (Batch, error) {
	key, err := batchKey(name)
	if err != nil {
		return Batch{}, err
	}
	locks := func(locks *store.LockSet) { locks.Rows = append(locks.Rows, batches.Row(key)) }
	return run(ctx, o, locks, func(tx *am.Tx) (Batch, error) {
		b, _ := batches.Get(tx.Store, key)
		return b, b.checkOpen(key, tx.Now)
	})
}

// TopUps are credits that belong to one batch. The batch pays each balance once.
type TopUps struct {
	Batch string
	// Credits need only User and Money. One of 0 is passed over.
	Credits    []am.Update
	Reason     string
	KeepExpiry bool
	DryRun     bool
}

// TopUp pays, in one commit, the credits that their batch has not paid yet. A refusal concerns only its own credit.
func (o Operator) TopUp(ctx context.Context, in TopUps) ([]Imported, error) {
	key, err := batchKey(in.Batch)
	if err := cmp.Or(err, o.checkText("reason", in.Reason)); err != nil {
		return nil, err
	}
	var commands []am.Command
	var positions []int // of the commands among the credits
	for i, credit := range in.Credits {
		if credit.Money.Amount == 0 {
			continue
		}
		positions = append(positions, i)
		commands = append(commands, am.Command{
			DryRun: in.DryRun, Reference: am.Reference{Code: topUpReference(key, &credit.User), Lifetime: topUpLifetime},
			Operation: &topUp{Update: am.Update{User: credit.User, Money: credit.Money}, of: &in, batch: key},
		})
	}
	outcomes, err := o.service.DoAll(ctx, commands...)
	if err != nil {
		return nil, err
	}
	results := make([]Imported, len(in.Credits))
	for i, outcome := range outcomes {
		switch result := &results[positions[i]]; {
		case outcome.Repeat:
			result.Exists = true
		case errors.Is(outcome.Refusal, types.ErrReferenceReused):
			result.Refusal = "this batch has paid this balance another amount: put the row back as it was, and settle the difference with parlay credit or debit"
		case outcome.Refusal != nil:
			result.Refusal = outcome.Refusal.Error()
		}
	}
	return results, nil
}

// topUpReference is, say, "may-bonus/+447700900001". It does not depend on where the row stands in a file.
func topUpReference(batch string, u *am.User) string {
	reference := batch + "/" + u.Address.Short()
	if balanceType := strings.ToLower(u.BalanceType); balanceType != "" && balanceType != types.MainBalance {
		reference += " " + balanceType
	}
	return reference
}

// A topUp is a credit that is counted in its batch.
type topUp struct {
	// Update has only the balance and the money, because those alone make two top-ups the same.
	am.Update
	of    *TopUps
	batch string
}

func (t *topUp) Locks(s *am.Service, locks *store.LockSet) {
	t.Update.Locks(s, locks)
	locks.Rows = append(locks.Rows, batches.Row(t.batch))
}

// Apply runs only if the reference is not in use: the top-up is new, or else its reference has lapsed.
func (t *topUp) Apply(tx *am.Tx) error {
	b, _ := batches.Get(tx.Store, t.batch)
	if err := b.checkOpen(t.batch, tx.Now); err != nil {
		return err
	}
	credit := t.Update
	credit.Text, credit.KeepExpiry = cmp.Or(t.of.Reason, t.of.Batch), t.of.KeepExpiry
	if err := credit.Apply(tx); err != nil {
		return err
	}
	if b.Paid == 0 {
		b.Until = tx.Now.Add(topUpLifetime)
	}
	b.Paid++
	batches.Put(tx.Store, t.batch, b)
	return nil
}
