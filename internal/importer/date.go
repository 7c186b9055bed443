package importer

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// orders is a set of the ways to arrange day, month and year.
type orders uint8

const (
	dmy orders = 1 << iota
	mdy
	ymd
	anyOrder = dmy | mdy | ymd
)

func (o orders) String() string { return map[orders]string{dmy: "dmy", mdy: "mdy", ymd: "ymd"}[o] }

// A date is the text of a date, taken apart but not yet interpreted.
type date struct {
	parts  [3]string // digits; a month's name has become its number
	orders orders    // those that the form allows
	named  bool
	dotted bool
	clock  string // what follows the day
}

var (
	dateForm = regexp.MustCompile(`^(?:\pL{3,9},? )??(\d{1,4}|\pL{3,10})(?:st|nd|rd|th)?([-/.年 ]+)(\d{1,2}|\pL{3,10})(?:st|nd|rd|th)?` +
		`[-/.,月 ]+(\d{4}|\d{1,2})[.日]?(?:(?:t|,? +(?:at )?)(\d.*))?$`)
	compactForm = regexp.MustCompile(`^(\d{4})()(\d\d)(\d\d)(?:[t ]?(\d{6}z?|\d\d:.*))?$`)
)

func splitDate(text string) (d date, ok bool) {
	if text == "" {
		return date{}, false
	}
	text = strings.Join(strings.Fields(strings.ToLower(text)), " ")
	m := dateForm.FindStringSubmatch(text)
	if m == nil {
		m = compactForm.FindStringSubmatch(text)
		if m == nil {
			return date{}, false
		}
	}
	d = date{parts: [3]string{m[1], m[3], m[4]}, orders: anyOrder, dotted: strings.HasPrefix(m[2], "."), clock: m[5]}
	switch {
	case !digits(m[1]):
		d.parts[0], d.orders, d.named = month(m[1]), mdy, true
	case len(m[1]) == 4:
		d.orders = ymd
	case !digits(m[3]):
		d.orders = dmy
	case len(m[4]) == 4:
		d.orders = dmy | mdy
	}
	if !digits(m[3]) {
		d.parts[1], d.named = month(m[3]), true
	}
	return d, true
}

// month returns the number of a month from its name or abbreviation in English, German,
// French, Spanish, Italian, Portuguese and Dutch. It returns "0" for other words.
func month(name string) string {
	found := 0
	for i, names := range [...]string{
		"january januar janvier enero gennaio janeiro januari",
		"february februar fevrier febrero febbraio fevereiro februari",
		"march marz mrz mars marzo marco maart mrt",
		"april avril abril aprile",
		"may mai mayo maggio maio mei",
		"june juni juin junio giugno junho",
		"july juli juillet julio luglio julho",
		"august aout agosto augustus",
		"september septembre septiembre settembre setembro",
		"october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro",
		"december dezember decembre diciembre dicembre dezembro", //nolint:misspell // French
	} {
		if strings.Contains(" "+names, " "+fold(name)) {
			if found != 0 {
				return "0"
			}
			found = i + 1
		}
	}
	return strconv.Itoa(found)
}

// unordered reports whether the form does not show which number is the day, as in 03/04/2027.
func (d date) unordered() bool { return !d.named && len(d.parts[0]) != 4 }

// possible returns the orders in which d is a day of the calendar.
func (d date) possible() (set orders) {
	for _, o := range [...]orders{dmy, mdy, ymd} {
		if _, ok := d.day(o); ok && d.orders&o != 0 {
			set |= o
		}
	}
	return set
}

// day reads d in one order, as midnight UTC.
func (d date) day(o orders) (time.Time, bool) {
	dayText, monthText, yearText := d.parts[0], d.parts[1], d.parts[2]
	switch o {
	case mdy:
		dayText, monthText = monthText, dayText
	case ymd:
		dayText, yearText = yearText, dayText
	}
	day, _ := strconv.Atoi(dayText)
	month, _ := strconv.Atoi(monthText)
	year, _ := strconv.Atoi(yearText)
	if len(yearText) == 2 {
		year += 2000
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t, len(yearText)%2 == 0 && t.Day() == day && int(t.Month()) == month
}
