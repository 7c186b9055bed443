package types

import (
	"math"
	"strings"
)

// A Range is a set of addresses with a common start. It is written as that start
// followed by any number of "?", each one character, and an optional "*", any
// run of characters. A single address is a range too, and "*" contains all addresses.
// Equal ranges compare equal with ==. The zero Range is empty.
type Range struct {
	prefix            string
	shortest, longest int // bounds on the length of a member
}

const unbounded = math.MaxInt

// ParseRange reads a range such as "+44770090*" or "+4477009000??". countryCode
// is as for [ParseAddress]. It fails with [ErrInvalidAddress].
func ParseRange(text, countryCode string) (Range, error) {
	return NewTpAddress(text).Range(countryCode)
}

// Range returns the addresses that a names, where AddrString may end in
// wildcards. It fails with [ErrInvalidAddress].
func (a TpAddress) Range(countryCode string) (Range, error) {
	return Numbering{CountryCode: countryCode}.Range(a)
}

// Range is [TpAddress.Range], with n's country code and preference. Before a wildcard, digits
// that start with neither 0 nor the country code are national only if Prefer says so.
func (n Numbering) Range(a TpAddress) (Range, error) {
	text := strings.TrimSpace(a.AddrString)
	if a.Plan == P_ADDRESS_PLAN_ANY && text == "*" {
		return Range{longest: unbounded}, nil
	}
	fixed, open := strings.CutSuffix(text, "*")
	start := strings.TrimRight(fixed, "?")
	prefix, problem := n.canonical(a.Plan, start, start != text)
	if problem != "" {
		return Range{}, ErrInvalidAddress.Errorf("%s is not an address or a range: %s", quote(a.AddrString), problem)
	}
	r := Range{prefix: prefix, shortest: len(prefix) + len(fixed) - len(start), longest: unbounded}
	if !open {
		r.longest = r.shortest
	}
	return r, nil
}

// Prefix returns the start that all addresses in r share.
func (r Range) Prefix() string { return r.prefix }

// Single returns the one address of a range that has no wildcards.
func (r Range) Single() (Address, bool) {
	return Address(r.prefix), r.prefix != "" && r.longest == len(r.prefix)
}

// Contains reports whether a is in r.
func (r Range) Contains(a Address) bool {
	return r.shortest <= len(a) && len(a) <= r.longest && strings.HasPrefix(string(a), r.prefix)
}

// Intersect returns the addresses that are in both ranges, if there are any.
// The result equals r exactly when other covers r.
func (r Range) Intersect(other Range) (Range, bool) {
	if len(r.prefix) < len(other.prefix) {
		r, other = other, r
	}
	both := Range{r.prefix, max(r.shortest, other.shortest), min(r.longest, other.longest)}
	if !strings.HasPrefix(r.prefix, other.prefix) || both.shortest > both.longest || both.longest == 0 {
		return Range{}, false
	}
	return both, true
}

// TpAddress returns r as the standard carries it.
func (r Range) TpAddress() TpAddress { return tpAddressOf(r.String()) }

// String returns r as a URI with its wildcards, such as "tel:+44770090*".
func (r Range) String() string {
	text := r.prefix + strings.Repeat("?", r.shortest-len(r.prefix))
	if r.longest == unbounded {
		text += "*"
	}
	return text
}

// MarshalText writes r as [Range.String] does.
func (r Range) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads a range as [ParseRange] does, with no country code.
func (r *Range) UnmarshalText(text []byte) (err error) {
	*r, err = ParseRange(string(text), "")
	return err
}
