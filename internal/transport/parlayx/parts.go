package parlayx

import (
	"fmt"
	"math"
	"net/url"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

// parts reads the children of one element. It keeps the first fault, so that an operation
// can read all of its parts and then check once. Empty and xsi:nil parts count as absent.
type parts struct {
	of      *soap.Element
	maxText int
	fault   *fault
}

func (p *parts) refuse(name, cause string) {
	if p.fault == nil {
		p.fault = invalidPart(name, cause)
	}
}

// value returns the text of a part. It refuses a part with child elements or with SOAP
// encoding's href, which has no text and would otherwise be read as absent.
func (p *parts) value(name string, e *soap.Element) string {
	text := e.Text()
	switch {
	case len(e.Children) > 0 || e.Attr("href") != "":
		p.refuse(name, "it must hold text, as document/literal has it")
	case len(text) > p.maxText:
		p.refuse(name, fmt.Sprintf("it is longer than %d bytes", p.maxText))
	default:
		return text
	}
	return ""
}

func (p *parts) optional(name string) string {
	var found string
	for _, e := range p.of.Children {
		if !e.Is(name) {
			continue
		}
		text := p.value(name, e)
		switch {
		case found == "":
			found = text
		case text != "" && text != found:
			p.refuse(name, "it is there twice, with different values")
		}
	}
	return found
}

func (p *parts) required(name string) string {
	text := p.optional(name)
	if text == "" {
		p.refuse(name, "it is missing or empty")
	}
	return text
}

// present reads a part that may be empty but must be there, so that a misspelt name is noticed.
func (p *parts) present(name string) string {
	if p.of.Child(name) == nil {
		p.refuse(name, "it is missing")
	}
	return p.optional(name)
}

// list reads a repeated part. Axis and PHP sometimes wrap the items in one element.
func (p *parts) list(name string) []string {
	var values []string
	for _, e := range p.of.Children {
		if !e.Is(name) {
			continue
		}
		items := e.Children
		if len(items) == 0 {
			items = []*soap.Element{e}
		}
		for _, item := range items {
			if text := p.value(name, item); text != "" {
				values = append(values, text)
			}
		}
	}
	return values
}

// address reads a required address. Some stacks percent-encode the plus of a telephone number.
func (p *parts) address(name string, numbering types.Numbering) types.Address {
	text := p.required(name)
	if plain, err := url.PathUnescape(text); err == nil && types.NewTpAddress(plain).Plan == types.P_ADDRESS_PLAN_E164 {
		text = plain
	}
	address, err := numbering.ParseAddress(text)
	if err != nil {
		p.refuse(name, err.Error())
	}
	return address
}

func (p *parts) amount(name string) types.Amount {
	amount, err := types.ParseAmount(p.required(name))
	if err != nil {
		p.refuse(name, err.Error())
	}
	return amount
}

// count reads an optional xsd:int that cannot be negative. Languages with only one kind of
// number write it as 30.0.
func (p *parts) count(name string) int32 {
	text := p.optional(name)
	if text == "" {
		return 0
	}
	n, err := types.ParseAmount(text)
	if err != nil || n < 0 || n%types.Unit != 0 || n/types.Unit > math.MaxInt32 {
		p.refuse(name, fmt.Sprintf("%.40q is not a whole number from 0 to %d", text, math.MaxInt32))
		return 0
	}
	return int32(n / types.Unit)
}

// date reads an optional xsd:dateTime. zone applies if the value names none.
func (p *parts) date(name string, zone *time.Location) time.Time {
	text := p.optional(name)
	if text == "" {
		return time.Time{}
	}
	t, ok := parseDate(text, zone)
	if !ok {
		p.refuse(name, fmt.Sprintf("%.40q is not a date; write it like 2027-03-04T10:30:00Z", text))
	}
	return t
}

// parseDate takes what types.ParseTime does, the other forms of ISO 8601, and 24:00:00.
func parseDate(text string, zone *time.Location) (time.Time, bool) {
	if t, err := types.ParseTime(text, zone); err == nil {
		return t, true
	}
	days := 0
	if _, rest, found := strings.Cut(text, "T24:00:00"); found && !strings.HasPrefix(rest, ".") {
		text, days = strings.Replace(text, "T24:", "T00:", 1), 1
	}
	for _, clock := range [...]string{"2006-01-02T15:04:05", time.DateTime, time.DateOnly, "20060102T150405", huaweiTime} {
		for _, offset := range [...]string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700"} {
			if t, err := time.ParseInLocation(clock+offset, text, zone); err == nil {
				return t.AddDate(0, 0, days).UTC(), true
			}
		}
	}
	return time.Time{}, false
}
