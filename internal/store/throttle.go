package store

import "time"

// A Throttle slows down the guessing of a secret. It counts failures in the store, so
// the count survives a restart and is shared by all nodes. Check the
// secret in the same command as Locked and Fail, or parallel guesses go uncounted.
type Throttle struct {
	Table Expiring[int]
	// After this many failures, none further apart than Lockout, a key is locked
	// for Lockout.
	Failures int
	Lockout  time.Duration
}

// Locked reports whether attempts for key must be refused without checking the secret.
func (t Throttle) Locked(tx Tx, key string, now time.Time) bool {
	failures, _ := t.Table.Get(tx, key, now)
	return failures >= t.Failures
}

// Fail counts a failed attempt.
func (t Throttle) Fail(tx Tx, key string, now time.Time) {
	failures, _ := t.Table.Get(tx, key, now)
	t.Table.Put(tx, key, failures+1, now.Add(t.Lockout))
}
