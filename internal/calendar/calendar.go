// Package calendar turns the days that people name into times, in any zone.
package calendar

import (
	"time"

	"github.com/osa-am/parlay/types"
)

// A Day is a date, in no zone. It counts from 1970-01-01, so the next day is d+1.
type Day int32

const secondsInDay = 24 * 60 * 60

// DayOf returns the date that t has in its own zone.
func DayOf(t time.Time) Day {
	year, month, day := t.Date()
	return Day(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsInDay)
}

// Parse reads a day like 2027-03-04. It fails with [types.ErrInvalidTime].
func Parse(text string) (Day, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return 0, types.ErrInvalidTime.Errorf("%.64q is not a day; write it like 2027-03-04", text)
	}
	return DayOf(t), nil
}

func (d Day) midnightUTC() time.Time { return time.Unix(int64(d)*secondsInDay, 0).UTC() }

// Start returns the first moment of the day in a zone. Where the clocks change at midnight,
// that hour can be missing or come twice, and [time.Date] may choose either side of it.
func (d Day) Start(zone *time.Location) time.Time {
	year, month, day := d.midnightUTC().Date()
	t := time.Date(year, month, day, 0, 0, 0, 0, zone)
	began, ends := t.ZoneBounds()
	if DayOf(t) < d {
		return ends
	}
	if before := began.Add(-time.Second); !began.IsZero() && DayOf(before) == d {
		_, offset := before.Zone()
		return d.midnightUTC().Add(-time.Duration(offset) * time.Second).In(zone)
	}
	return t
}

// End returns the first moment after the day in a zone.
func (d Day) End(zone *time.Location) time.Time { return (d + 1).Start(zone) }

// LastDay returns the day of the last moment before end, and whether all of that day is before it.
func LastDay(end time.Time, zone *time.Location) (_ Day, whole bool) {
	day := DayOf(end.Add(-time.Millisecond).In(zone))
	return day, !end.IsZero() && day.End(zone).Equal(end)
}

func (d Day) String() string { return d.midnightUTC().Format(time.DateOnly) }

// MarshalText writes d as [Parse] reads it.
func (d Day) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText is [Parse].
func (d *Day) UnmarshalText(text []byte) (err error) {
	*d, err = Parse(string(text))
	return err
}
