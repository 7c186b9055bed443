package store

import (
	"fmt"
	"time"
)

// An Expiring is the name of a table whose rows last until a set time. [Lapsed] and
// [Discard] reclaim them afterwards.
type Expiring[T any] string

type lasting[T any] struct {
	Until time.Time `json:"until"`
	Value T         `json:"value"`
}

// deadlines has a row for each write to an Expiring table, keyed by time first.
const deadlines Table[RowID] = "deadlines"

func deadlineKey(at time.Time) string { return fmt.Sprintf("%015d", at.UnixMilli()) }

// Row names the row with the given key.
func (t Expiring[T]) Row(key string) RowID { return Table[T](t).Row(key) }

// Get reads a row, unless its time has come.
func (t Expiring[T]) Get(tx Tx, key string, now time.Time) (value T, found bool) {
	row, found := Table[lasting[T]](t).Get(tx, key)
	if !found || !now.Before(row.Until) {
		return value, false
	}
	return row.Value, true
}

// Put writes a row that lasts until the given time.
func (t Expiring[T]) Put(tx Tx, key string, value T, until time.Time) {
	Table[lasting[T]](t).Put(tx, key, lasting[T]{until, value})
	deadlines.Put(tx, deadlineKey(until)+" "+string(t)+" "+key, t.Row(key))
}

// Delete removes a row early.
func (t Expiring[T]) Delete(tx Tx, key string) { tx.Put(t.Row(key), nil) }

// A Deadline is a row of an [Expiring] table whose time may have come.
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

// Discard removes a lapsed row, unless it has been written again since.
func Discard(tx Tx, d Deadline, now time.Time) {
	type expiry struct {
		Until time.Time `json:"until"`
	}
	if row, found := Table[expiry](d.Row.Table).Get(tx, d.Row.Key); found && !now.Before(row.Until) {
		tx.Put(d.Row, nil)
	}
	tx.Put(d.Index, nil)
}
