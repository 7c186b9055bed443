package importer

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// stated is what a file says about its own values, in its headings and in the notes around its table.
type stated struct {
	currency     string // as it is written
	currencyLine int    // of the note that gives the currency, if one does
	unit         string // a minor unit, such as "cents"
	lowUnit      string // the same for the thresholds; "major" if they differ from the amounts
	order        orders
	zone         *time.Location
}

const readThatWay = "The file says %q, and is read that way."

// A note is text outside the table: a title, a footnote or the sheet's name.
type note struct {
	line int // 0 for the sheet's name
	text string
}

// addNote keeps a row that is not data. A cell in the column of the amounts or
// the dates is about that column, so it counts as a remark in brackets.
func (r *reader) addNote(row spreadsheet.Row) {
	texts := row.Texts()
	for _, f := range [...]field{amount, expires} {
		if at := r.column[f]; at > 0 && at < len(texts) && texts[at] != "" {
			texts[at] = "(" + texts[at]
		}
	}
	if len(r.notes) < maxListed {
		r.notes = append(r.notes, note{row.Line, strings.Join(texts, " ")})
	}
}

// readHeadings takes the hints from the header, or from a row of units below it.
func (r *reader) readHeadings(row spreadsheet.Row) {
	for _, f := range [...]field{amount, expires, low} {
		if f == expires && !r.readsDates() {
			continue
		}
		heading := row.Cell(r.column[f]).Text
		hints, rest := hintsIn(heading, false, f.topics()...)
		if f == low {
			r.readLowHeading(row.Line, hints)
			continue
		}
		switch {
		case f == amount && len(hints) == 0 && anyAmong("units credits", rest):
			hints = []hint{{topic: unitTopic, text: "units"}}
		case f == expires && !slices.ContainsFunc(hints, func(h hint) bool { return h.topic == zoneTopic }):
			if m := placeTime.FindStringSubmatch(heading); m != nil && !among("local date and server", fold(m[2])) {
				hints = append(hints, hint{topic: zoneTopic, text: m[1]})
			}
		}
		for _, h := range hints {
			if err := r.accept(h); err != nil {
				r.refuse(row.Line, f, err)
			} else if h.topic == unitTopic && r.Unit == "" {
				r.remark(readThatWay, h.text)
			}
		}
	}
}

// placeTime matches a remark such as "(Moscow time)".
var placeTime = regexp.MustCompile(`(?i)[(\[,] ?((\pL+)[\pL ]* time)\b`)

// readLowHeading lets the thresholds have a unit of their own. If they name none, they have that of the amounts.
func (r *reader) readLowHeading(line int, hints []hint) {
	for _, h := range hints {
		switch {
		case h.topic == currencyTopic:
			r.stated.lowUnit = cmp.Or(r.stated.lowUnit, "major")
		case isMinorUnit(h.text):
			r.stated.lowUnit = h.text
		default:
			r.refuse(line, low, fmt.Errorf("a threshold is money, and not %q: leave the column out with --column low_threshold=", h.text))
		}
	}
}

// hedges show that a note's hint may be about something other than the file's values.
const hedges = "not no except excluding rate rates price prices tariff tariffs fee fees cost costs charge charges per converted formerly previously were was"

// readNote accepts the hints of a note that states them plainly, as "All amounts in cents" does.
// Any other hint stops the import, unless the values are read that way already.
func (r *reader) readNote(n note) {
	hints, rest := hintsIn(n.text, true, currencyTopic, unitTopic, orderTopic, zoneTopic)
	// Skipping the line would lose its other hints too.
	var otherwise string
	switch {
	case n.line == 0:
		otherwise = fmt.Sprintf("; this is in the name of the sheet, %q", n.text)
	case len(hints) <= 1:
		otherwise = fmt.Sprintf("; if the line says nothing about the rows, add --skip-lines %d", n.line)
	default:
		otherwise = "; if it is not about the rows, take it out of the line"
	}
	for _, h := range hints {
		var err error
		switch {
		case r.follows(h):
		case h.topic == zoneTopic && (!h.introduced || slices.ContainsFunc(rest, digits)) && !anyStem("times dates expir* zone timezone", rest):
			// It belongs to the time at which the file was made.
		case (h.introduced || h.topic == orderTopic || n.line == 0 && len(h.text) == 3) && !anyAmong(hedges, rest):
			if h.topic == currencyTopic && r.stated.currency == "" {
				r.stated.currencyLine = n.line
			}
			err = r.accept(h)
			r.remark(readThatWay, h.text)
		default:
			err = fmt.Errorf("this mentions %q: if that is about the rows, say so with %s", h.text, h.flag())
		}
		if err != nil {
			r.refuse(cmp.Or(n.line, r.header.Line), fields, fmt.Errorf("%w%s", err, otherwise))
		}
	}
	r.checkStatusNote(n, rest)
	if warning := r.warningIn(n.text); warning != "" {
		r.refuse(cmp.Or(n.line, r.header.Line), fields, errors.New(warning+otherwise))
	}
}

// readsDates reports whether the file has expiry dates to read. Those of top-ups are refused instead.
func (r *reader) readsDates() bool { return r.has(expires) && !r.schema.credits }

// follows reports whether the values are read as a hint says, or as a flag says instead.
func (r *reader) follows(h hint) bool {
	switch h.topic {
	case currencyTopic:
		return r.has(currency) && !h.introduced || agree(h.text, cmp.Or(r.stated.currency, r.Currency))
	case unitTopic:
		return r.Unit != "" || r.has(unit) || r.stated.unit != "" && isMinorUnit(h.text)
	case orderTopic:
		return r.DateOrder != "" || !r.readsDates()
	default:
		return r.ZoneChosen && r.stated.zone == nil && !h.introduced || !r.readsDates()
	}
}

// flag returns the flag that says what the hint says.
func (h hint) flag() string {
	switch h.topic {
	case currencyTopic:
		return currencyAdvice(h.text)
	case unitTopic:
		return unitAdvice
	case orderTopic:
		return "--date-order"
	default:
		return "--time-zone"
	}
}

// accept makes a hint part of what the file states.
func (r *reader) accept(h hint) error {
	s := &r.stated
	switch h.topic {
	case currencyTopic:
		if s.currency != "" && !agree(s.currency, h.text) {
			return fmt.Errorf("the file gives its currency both as %s and as %s", s.currency, h.text)
		}
		if s.currency == "" || len(meanings(h.text)) < len(meanings(s.currency)) {
			s.currency = h.text
		}
	case unitTopic:
		return r.acceptUnit(h.text)
	case orderTopic:
		order, _ := patternOrder(h.text)
		if order == 0 {
			return fmt.Errorf("dates like %s cannot be read: write them like 2027-03-25", h.text)
		}
		if s.order != 0 && s.order != order && r.DateOrder == "" {
			return errors.New("the file gives two orders for its dates: say which is right with --date-order")
		}
		s.order = order
	default:
		return r.acceptZone(h.text)
	}
	return nil
}

func (r *reader) acceptUnit(text string) error {
	if !isMinorUnit(text) {
		if r.Unit != "" {
			return nil
		}
		return fmt.Errorf("the amounts are in %q: if they are money, say what 1 is worth with %s", text, unitAdvice)
	}
	r.stated.unit = text
	if of := minorUnitOf(text); of != "" {
		return r.accept(hint{topic: currencyTopic, text: of})
	}
	return nil
}

var offsetForm = regexp.MustCompile(`([-+])(\d\d?):?(\d\d)?$`)

func (r *reader) acceptZone(name string) error {
	var zone *time.Location
	switch offset := offsetForm.FindStringSubmatch(name); {
	case strings.Contains(name, "/"):
		zone, _ = time.LoadLocation(name)
	case offset != nil:
		hours, _ := strconv.Atoi(offset[1] + offset[2])
		minutes, _ := strconv.Atoi(offset[1] + offset[3])
		zone = time.FixedZone(name, hours*3600+minutes*60)
	case among("utc gmt zulu", fold(name)):
		zone = time.UTC
	}
	switch {
	case zone == nil && (r.ZoneChosen || abbreviates(name, r.Zone)):
	case zone == nil:
		return fmt.Errorf("the dates are in %q, which does not name one time zone: name it, as in --time-zone America/Chicago", name)
	case r.stated.zone != nil && r.stated.zone.String() != zone.String():
		return fmt.Errorf("the file gives its time zone both as %s and as %s", r.stated.zone, name)
	default:
		r.stated.zone = zone
	}
	return nil
}

// abbreviates reports whether name is what a zone calls its winter or its summer time.
func abbreviates(name string, zone *time.Location) bool {
	return slices.ContainsFunc([]time.Month{time.January, time.July}, func(month time.Month) bool {
		abbreviation, _ := time.Date(time.Now().Year(), month, 1, 0, 0, 0, 0, zone).Zone()
		return strings.EqualFold(name, abbreviation)
	})
}
