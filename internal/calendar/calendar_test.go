package calendar_test

import (
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/osa-am/parlay/internal/calendar"
)

func TestEachDayStartsWhereTheOneBeforeEnds(t *testing.T) {
	// In all but the first three, the clocks change at midnight.
	for _, name := range []string{"UTC", "Europe/London", "Asia/Kathmandu", "America/Havana", "America/Santiago", "Asia/Beirut", "Atlantic/Azores", "Asia/Amman"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		first, _ := calendar.Parse("2020-01-01")
		for day := first; day < first+8*365; day++ {
			start := day.Start(zone)
			if calendar.DayOf(start) != day || calendar.DayOf(start.Add(-time.Millisecond)) != day-1 {
				t.Fatalf("in %s, %s starts at %s", name, day, start)
			}
		}
	}
}
