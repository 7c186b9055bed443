package archive

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
)

// ErrNotRestored means that a store cannot catch up, because it is not an untouched copy.
var ErrNotRestored = errors.New("it was not restored from this archive, or a server has started on it since")

// CatchUp adds an archive's later changes to a store that was restored from it, and on which
// no server has started. It can be interrupted and repeated.
func CatchUp(ctx context.Context, source string, s store.Store, until time.Time) (Restored, error) {
	l, err := list(source)
	if err != nil {
		return Restored{}, err
	}
	var at store.SetBack
	err = cmp.Or(s.Start(ctx, store.Unobserved{}), apply(ctx, s, lockEverything, func(tx store.Tx) error {
		at, _ = store.SetBackTable.Get(tx, store.RecoveryKey)
		return nil
	}))
	if err != nil {
		return Restored{}, err
	}
	end, err := l.lastMark()
	switch {
	case err != nil:
		return Restored{}, err
	case at.Source == 0 || at.Source != end.Store:
		return Restored{}, ErrNotRestored
	case !until.IsZero() && until.Before(at.Time):
		return Restored{}, errors.New("it has later changes than that already")
	}
	r := Restored{Until: at.Time}
	for c, err := range l.changes(ctx, bolt.Mark{Store: at.Source, Position: at.Position, Time: at.Time}, until) {
		if err == nil {
			err = apply(ctx, s, c.Locks, func(tx store.Tx) error { return addChanges(tx, c) })
		}
		if err != nil {
			return r, err
		}
		r.Until = c.To.Time
	}
	return r, nil
}

func addChanges(tx store.Tx, c *bolt.Changes) error {
	at, _ := store.SetBackTable.Get(tx, store.RecoveryKey)
	if at.Source != c.To.Store || at.Position != c.From {
		return ErrNotRestored
	}
	addresses := make(bolt.Addresses)
	maps.Copy(addresses, at.Addresses)
	c.Apply(tx, addresses)
	noteRestored(tx, c.To, addresses)
	return nil
}
