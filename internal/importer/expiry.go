package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// expiry reads an expiry date. The zero time means no expiry.
func (r *reader) expiry(c spreadsheet.Cell) (time.Time, error) {
	if t, ok := r.expiries[c.Text]; ok {
		return t, nil
	}
	t, err := r.parseExpiry(c)
	if err == nil {
		r.expiries.put(c.Text, t)
	}
	return t, err
}

// A cache keeps a result for each of the first texts of a column. Dates repeat, and are slow to parse.
type cache[T any] map[string]T

func (c *cache[T]) put(text string, result T) {
	const size = 10_000
	if *c == nil {
		*c = cache[T]{}
	}
	if len(*c) < size {
		(*c)[text] = result
	}
}

func (r *reader) parseExpiry(c spreadsheet.Cell) (time.Time, error) {
	if absent(c) || strings.HasPrefix(c.Text, "0000-00-00") ||
		c.Text[0] > '9' && among("never noexpiry unlimited infinity nat nie jamais nunca", fold(c.Text)) {
		return time.Time{}, nil
	}
	t, err := r.moment(c.Text)
	switch {
	case err != nil:
		return time.Time{}, cmp.Or(unreadable(c), err)
	case t.Year() >= 9999 || t.Year() <= 1: // how databases spell never
		return time.Time{}, nil
	case t.Year() >= 2550 && t.Year() < 2599:
		return time.Time{}, fmt.Errorf("%q looks like a year of the Buddhist era: write it as %d", c.Text, t.Year()-543)
	case t.Year() < 1980:
		return time.Time{}, fmt.Errorf("%q looks like a placeholder, and would forfeit the money: leave the cell empty for no expiry", c.Text)
	}
	return t.UTC(), nil
}

// counted matches a spreadsheet's count of days, or seconds or milliseconds of Unix time.
// The days start in 2009, because 36500 is more likely a validity than a day in 1999.
var counted = regexp.MustCompile(`^(?:([4-7]\d{4}(?:[.,]\d+)?)|([1-4]\d{9})(\d{3})?)$`)

// compactDate matches 20270304, which cannot be 20.27.0304.
var compactDate = regexp.MustCompile(`^\d{4}(?:0[1-9]|1[0-2])\d\d$`)

// order returns the order of dates that a flag or the file gives, if either does.
func (r *reader) order() orders {
	return cmp.Or(map[string]orders{"dmy": dmy, "mdy": mdy, "ymd": ymd}[r.DateOrder], r.stated.order)
}

func (r *reader) moment(text string) (time.Time, error) {
	if digits(text) && (len(text) == 6 && r.order() != 0 || len(text) == 8 && r.order()&(dmy|mdy) != 0 && !compactDate.MatchString(text)) {
		text = text[:2] + "/" + text[2:4] + "/" + text[4:]
	}
	if d, ok := splitDate(text); ok && d.possible() != 0 {
		day, err := r.settleOrder(text, d)
		if err != nil {
			return time.Time{}, err
		}
		return r.atClock(day, d.clock, text)
	}
	switch m := counted.FindStringSubmatch(text); {
	case m == nil:
		return time.Time{}, fmt.Errorf("%.40q is not a date: write it like 2027-03-04, or leave it empty for no expiry", text)
	case m[1] != "":
		days, _ := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64)
		if r.from1904 {
			days += spreadsheet.DaysTo1904
		}
		t := spreadsheet.SerialDate(days)
		return r.atClock(t, t.Format(time.TimeOnly), text)
	default:
		milliseconds, _ := strconv.ParseInt(m[2]+cmp.Or(m[3], "000"), 10, 64)
		return time.UnixMilli(milliseconds).In(r.Zone), nil
	}
}

// settleOrder decides which of the numbers of a date is the day.
func (r *reader) settleOrder(text string, d date) (time.Time, error) {
	open := d.possible()
	if d.unordered() && r.order() != 0 {
		open = r.order()
		if _, ok := d.day(open); !ok {
			return time.Time{}, fmt.Errorf("%q does not fit the order %s, which --date-order or the file itself gives", text, open)
		}
	} else if open&^r.seen.ruledOut != 0 {
		open &^= r.seen.ruledOut
	}
	// With dots the day comes first, unless another date in the file rules that out.
	if d.dotted && open&dmy&^r.seen.ruledOut != 0 {
		open &^= mdy
	}
	if only := open == dmy || open == mdy || open == ymd; only {
		day, _ := d.day(open)
		return day, nil
	}
	var first time.Time
	var choices []string
	for _, o := range [...]orders{dmy, mdy, ymd} {
		if day, _ := d.day(o); open&o != 0 && (choices == nil || !day.Equal(first)) {
			if choices == nil {
				first = day
			}
			choices = append(choices, day.Format("2 January 2006 (--date-order ")+o.String()+")")
		}
	}
	if len(choices) > 1 {
		return time.Time{}, fmt.Errorf("%q could be %s", text, strings.Join(choices, " or "))
	}
	return first, nil
}

var clockForm = regexp.MustCompile(`^(\d\d?)[:.]?(\d\d)(?:[:.]?(\d\d)(?:[.,](\d{1,9}))?)? ?(am|pm)? ?` +
	`(z|utc|gmt|(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?(?: utc)?)?$`)

// atClock sets the time of day, in the zone that clock names or else in the options'.
// A date alone is the last day on which the money can be spent. So is one with a
// bare midnight, which is how spreadsheets and databases print a date alone.
func (r *reader) atClock(day time.Time, clock, text string) (time.Time, error) {
	if strings.Trim(clock, "0:.") == "" || among("12:00am 12:00:00am", strings.ReplaceAll(clock, " ", "")) {
		return calendar.DayOf(day).End(r.Zone), nil
	}
	m := clockForm.FindStringSubmatch(clock)
	n := func(i int) int { value, _ := strconv.Atoi(m[i]); return value }
	if m == nil || n(1)*3600+n(2)*60+n(3) > 24*3600 || n(2) > 59 || n(3) > 59 || m[5] != "" && n(1) > 12 || n(8) > 14 || n(9) > 59 {
		return time.Time{}, fmt.Errorf("the time in %.40q is not understood: write it like 14:30 or 14:30:00+01:00, and name zones with --time-zone", text)
	}
	hour, zone := n(1), r.Zone
	if m[5] != "" {
		hour %= 12
	}
	if m[5] == "pm" {
		hour += 12
	}
	if offset := n(8)*3600 + n(9)*60; m[7] == "-" {
		zone = time.FixedZone("", -offset)
	} else if m[6] != "" {
		zone = time.FixedZone("", offset)
	}
	milliseconds, _ := strconv.Atoi((m[4] + "000")[:3])
	return time.Date(day.Year(), day.Month(), day.Day(), hour, n(2), n(3), milliseconds*1e6, zone), nil
}
