// Package phone knows each country's numbering plan: its trunk prefix, and the lengths and
// first digits of its numbers. It works on plain ASCII digits. Package types reads the text
// around them.
package phone

import (
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

//go:generate go run ../tools/phonegen plans.gen.go

// A plan describes the national numbers of one country code. Its patterns are compiled at
// their first use.
type plan struct {
	trunk         func() *regexp.Regexp // what is dialled before a number inside the country
	number        func() *regexp.Regexp // all numbers, loosely: their first digits and lengths
	longestMobile int
	lengths       []int
}

func newPlan(trunk, number string, longestMobile int, lengths []int) *plan {
	lazy := func(pattern string) func() *regexp.Regexp {
		return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	}
	return &plan{lazy("^(?:" + trunk + ")"), lazy("^(?:" + number + ")$"), longestMobile, lengths}
}

// A Fit says how well digits suit a country's numbering plan.
type Fit int

// The fits, from worst to best.
const (
	Impossible     Fit = iota // also for a country code that is not assigned
	PossibleLength            // but no number of that length starts with these digits
	Plausible
)

// FitOf tells how well a national number, without its trunk prefix, suits a country.
func FitOf(countryCode, number string) Fit {
	p := plans[countryCode]
	switch {
	case p == nil || !slices.Contains(p.lengths, len(number)):
		return Impossible
	case !p.number().MatchString(number):
		return PossibleLength
	}
	return Plausible
}

// LongerThanMobile reports whether digits are too many for a mobile number of the country.
func LongerThanMobile(countryCode, digits string) bool {
	p := plans[countryCode]
	return p != nil && len(digits) > p.longestMobile
}

// Split parts an international number after its country code. The code is empty if the number
// starts with none that is assigned.
func Split(digits string) (countryCode, number string) {
	for n := 1; n <= min(3, len(digits)); n++ {
		if plans[digits[:n]] != nil {
			return digits[:n], digits[n:]
		}
	}
	return "", digits
}

// CutTrunk removes the trunk prefix from a national number. It leaves a number alone that
// suits the country better with those digits, as Russian numbers that start with 8 do.
func CutTrunk(countryCode, digits string) string {
	rest := withoutTrunk(countryCode, digits)
	if rest == digits || FitOf(countryCode, digits) > FitOf(countryCode, rest) {
		return digits
	}
	return rest
}

// CutTrunkOfRange is [CutTrunk] for the first digits of a number, where no length can tell
// a trunk prefix 8 from an area code. It leaves an 8 in place.
func CutTrunkOfRange(countryCode, digits string) string {
	if strings.HasPrefix(digits, "8") {
		return digits
	}
	return withoutTrunk(countryCode, digits)
}

func withoutTrunk(countryCode, digits string) string {
	p := plans[countryCode]
	if p == nil {
		return strings.TrimPrefix(digits, "0")
	}
	return digits[len(p.trunk().FindString(digits)):]
}

// Correct removes a trunk prefix that was left behind the country code, as in 44 07700 900001.
func Correct(digits string) string {
	countryCode, number := Split(digits)
	rest := withoutTrunk(countryCode, number)
	if rest != number && FitOf(countryCode, rest) > FitOf(countryCode, number) {
		return countryCode + rest
	}
	return digits
}

// CheckLength refuses an international number whose country has none of that length.
// A country code that is not assigned allows any length.
func CheckLength(digits string) error {
	countryCode, number := Split(digits)
	p := plans[countryCode]
	if p == nil || slices.Contains(p.lengths, len(number)) {
		return nil
	}
	lengths := strings.ReplaceAll(strings.Trim(fmt.Sprint(p.lengths), "[]"), " ", " or ")
	return fmt.Errorf("+%s has %d digits after +%s, and that country's numbers have %s", digits, len(number), countryCode, lengths)
}

// Regions yields each ISO 3166 region, such as IE, with its country code.
func Regions() iter.Seq2[string, string] { return maps.All(regions) }

// ASCIIDigit returns the ASCII form of a decimal digit of any script.
func ASCIIDigit(r rune) (digit byte, ok bool) {
	if !unicode.IsDigit(r) {
		return 0, false
	}
	// Unicode keeps each script's digits in a row from 0 to 9, and some rows adjoin.
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + byte((r-zero)%10), true
}
