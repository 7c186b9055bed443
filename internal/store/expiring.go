package store

import (
	"fmt"
	"time"
)

// An Expiring is the name of a table whose rows expire. An expired row reads as
// absent, until [Lapsed] finds it and [Discard] deletes it.
type Expiring[T any] string

type expiringRow[T any] struct {
	Until time.Time `json:"until"`
	Value T         `json:"value"`
}

// deadlines indexes the rows of all Expiring tables by when they expire. Each Put adds
// an index row, so a row that was written again has stale ones too.
const deadlines Table[RowID] = "deadlines"

func deadlineKey(at time.Time) string { return fmt.Sprintf("%015d", at.UnixMilli()) }

// Row names the row with the given key.
func (t Expiring[T]) Row(key string) RowID { return Table[T](t).Row(key) }

// Get reads a row, unless it has expired.
func (t Expiring[T]) Get(tx Tx, key string, now time.Time) (value T, found bool) {
	row, found := Table[expiringRow[T]](t).Get(tx, key)
	if !found || !now.Before(row.Until) {
		return value, false
	}
	return row.Value, true
}

// Put writes a row that expires at the given time.
func (t Expiring[T]) Put(tx Tx, key string, value T, until time.Time) {
	Table[expiringRow[T]](t).Put(tx, key, expiringRow[T]{until, value})
	deadlines.Put(tx, deadlineKey(until)+" "+string(t)+" "+key, t.Row(key))
}

// Delete removes a row early.
func (t Expiring[T]) Delete(tx Tx, key string) { tx.Put(t.Row(key), nil) }

// A Deadline is a row of the expiry index, with the row that it points to.
type Deadline struct{ Index, Row RowID }

// Lapsed lists up to limit deadlines that are before now.
func Lapsed(tx Tx, now time.Time, limit int) []Deadline {
	var lapsed []Deadline
	end := deadlineKey(now)
	for key, row := range deadlines.Scan(tx, "", "", limit) {
		if key >= end {
			break
		}
		lapsed = append(lapsed, Deadline{deadlines.Row(key), row})
	}
	return lapsed
}

// Discard deletes an index row, and the row that it points to if that has expired.
func Discard(tx Tx, d Deadline, now time.Time) {
	type expiry struct {
		Until time.Time `json:"until"`
	}
	if row, found := Table[expiry](d.Row.Table).Get(tx, d.Row.Key); found && !now.Before(row.Until) {
		tx.Put(d.Row, nil)
	}
	tx.Put(d.Index, nil)
}
