package types

import (
	"net/netip"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Address names an account. It is a URI in one canonical spelling, so two
// addresses name the same account exactly when they are equal:
//
//	tel:+447700900001       P_ADDRESS_PLAN_E164 and P_ADDRESS_PLAN_NATIONAL
//	sip:ann@example.com     P_ADDRESS_PLAN_SIP
//	mailto:ann@example.com  P_ADDRESS_PLAN_SMTP
//	https://example.com/a   P_ADDRESS_PLAN_URL
//	ip:192.0.2.1            P_ADDRESS_PLAN_IP
type Address string

const (
	telScheme  = "tel:+"
	sipScheme  = "sip:"
	mailScheme = "mailto:"
	ipScheme   = "ip:"

	maxAddress = 256
)

// ParseAddress reads an address as people write it, telling the plan from the
// text. countryCode, such as "44", completes national numbers as a [Numbering]
// does; it may be empty. It fails with [ErrInvalidAddress].
func ParseAddress(text, countryCode string) (Address, error) {
	return NewTpAddress(text).Address(countryCode)
}

// NewTpAddress wraps text, an address or a range, in a TpAddress with the plan
// that its form suggests. It checks nothing.
func NewTpAddress(text string) TpAddress {
	return TpAddress{Plan: planOf(strings.TrimSpace(text)), AddrString: text}
}

func planOf(text string) TpAddressPlan {
	switch {
	case text == "*":
		return P_ADDRESS_PLAN_ANY
	case strings.HasPrefix(text, "+") && !strings.Contains(text, "@"), hasScheme(text, "tel:"):
		return P_ADDRESS_PLAN_E164
	case hasScheme(text, sipScheme), hasScheme(text, "sips:"):
		return P_ADDRESS_PLAN_SIP
	case hasScheme(text, ipScheme):
		return P_ADDRESS_PLAN_IP
	case hasScheme(text, mailScheme):
		return P_ADDRESS_PLAN_SMTP
	case strings.Contains(text, "://"):
		return P_ADDRESS_PLAN_URL
	case strings.Contains(text, "@"):
		return P_ADDRESS_PLAN_SMTP
	}
	if _, err := netip.ParseAddr(text); err == nil {
		return P_ADDRESS_PLAN_IP
	}
	return P_ADDRESS_PLAN_E164
}

// Address returns the account that a names. countryCode is as for [ParseAddress],
// and P_ADDRESS_PLAN_NATIONAL needs it. It fails with [ErrInvalidAddress].
func (a TpAddress) Address(countryCode string) (Address, error) {
	return Numbering{CountryCode: countryCode}.Address(a)
}

// ParseAddress is the function [ParseAddress], with n's country code and preference.
func (n Numbering) ParseAddress(text string) (Address, error) { return n.Address(NewTpAddress(text)) }

// Address is [TpAddress.Address], with n's country code and preference.
func (n Numbering) Address(a TpAddress) (Address, error) {
	uri, problem := n.canonical(a.Plan, strings.TrimSpace(a.AddrString), false)
	if problem != "" {
		return "", ErrInvalidAddress.Errorf("%s is not an address: %s", quote(a.AddrString), problem)
	}
	return Address(uri), nil
}

// Plan returns the address plan of a.
func (a Address) Plan() TpAddressPlan { return planOf(string(a)) }

// TpAddress returns a as the standard carries it.
func (a Address) TpAddress() TpAddress { return tpAddressOf(string(a)) }

func tpAddressOf(uri string) TpAddress {
	plan := planOf(uri)
	switch plan {
	case P_ADDRESS_PLAN_E164, P_ADDRESS_PLAN_SMTP, P_ADDRESS_PLAN_IP:
		_, uri, _ = strings.Cut(uri, ":")
	}
	return TpAddress{Plan: plan, AddrString: uri}
}

// Short returns a as people write it: a telephone number loses its "tel:".
func (a Address) Short() string { return strings.TrimPrefix(string(a), "tel:") }

// canonical spells text as a URI, or says what is wrong with it. With partial
// set, text is only the start of an address.
func (n Numbering) canonical(plan TpAddressPlan, text string, partial bool) (uri, problem string) {
	uri, problem = n.spell(plan, text, partial)
	switch {
	case len(uri) > maxAddress:
		return "", "it is longer than 256 bytes"
	case strings.HasSuffix(uri, "?"):
		return "", "it ends in a wildcard"
	}
	return uri, problem
}

func (n Numbering) spell(plan TpAddressPlan, text string, partial bool) (uri, problem string) {
	switch {
	case plan == P_ADDRESS_PLAN_E164, plan == P_ADDRESS_PLAN_NATIONAL:
		return n.telephone(text, plan == P_ADDRESS_PLAN_NATIONAL, partial)
	case !utf8.ValidString(text) || strings.ContainsFunc(text, forbiddenInAddress):
		return "", "it holds a space, a control character or a wildcard that is not at the end of a range"
	case plan == P_ADDRESS_PLAN_SIP:
		return userAtHost(sipScheme, cutScheme(cutScheme(text, "sips:"), sipScheme), partial)
	case plan == P_ADDRESS_PLAN_SMTP:
		return userAtHost(mailScheme, strings.ToLower(cutScheme(text, mailScheme)), partial)
	case plan == P_ADDRESS_PLAN_IP:
		return ipAddress(cutScheme(text, ipScheme), partial)
	case plan == P_ADDRESS_PLAN_URL:
		return n.urlAddress(text, partial)
	}
	return "", "the plan " + plan.String() + " is not supported"
}

func forbiddenInAddress(r rune) bool { return r == '*' || unicode.IsSpace(r) || !unicode.IsPrint(r) }

// userAtHost spells user@host. The host has no letter case, and URI parameters do
// not tell accounts apart.
func userAtHost(scheme, text string, partial bool) (uri, problem string) {
	user, host, found := strings.Cut(text, "@")
	if end := strings.IndexAny(host, ";?"); end >= 0 {
		host = host[:end]
	}
	switch {
	case partial && !found:
		return scheme + user, ""
	case user == "" || host == "" && !partial || strings.ContainsAny(host, "@/") || strings.Contains(user, "://"):
		return "", "write it as user@host"
	}
	return scheme + user + "@" + strings.ToLower(host), ""
}

func ipAddress(text string, partial bool) (uri, problem string) {
	if partial {
		text = strings.ToLower(text)
		if strings.Trim(text, "0123456789abcdef.:") == "" {
			return ipScheme + text, ""
		}
	}
	ip, err := netip.ParseAddr(text)
	if err != nil || ip.Zone() != "" {
		return "", "it is neither IPv4 nor IPv6"
	}
	return ipScheme + ip.Unmap().String(), ""
}

// urlAddress spells a URL. One in a scheme that has a plan of its own names the
// same account as it does there.
func (n Numbering) urlAddress(text string, partial bool) (uri, problem string) {
	for _, scheme := range [...]string{"tel:", sipScheme, "sips:", mailScheme, ipScheme} {
		if hasScheme(text, scheme) {
			return n.spell(planOf(text), text, partial)
		}
	}
	scheme, rest, found := strings.Cut(text, "://")
	host, path, _ := strings.Cut(rest, "/")
	if !found || !validScheme(scheme) || host == "" && !partial {
		return "", "write it as scheme://host/path"
	}
	uri = strings.ToLower(scheme + "://" + host)
	if path != "" || partial && host != rest {
		uri += "/" + path
	}
	return uri, ""
}

func validScheme(scheme string) bool {
	for i, c := range []byte(strings.ToLower(scheme)) {
		if letter := 'a' <= c && c <= 'z'; !letter && (i == 0 || !strings.ContainsRune("0123456789+-.", rune(c))) {
			return false
		}
	}
	return scheme != ""
}

func hasScheme(text, scheme string) bool {
	return len(text) >= len(scheme) && strings.EqualFold(text[:len(scheme)], scheme)
}

func cutScheme(text, scheme string) string {
	if hasScheme(text, scheme) {
		return text[len(scheme):]
	}
	return text
}
