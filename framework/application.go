package framework

import (
	"errors"
	"net/netip"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// An Application is a client of the service, as its operator has registered it.
//
// Its JSON is that of the admin API. Later versions may add fields, whose zero value will
// change nothing, so name the fields in a literal.
type Application struct {
	// ID has up to 64 letters, digits and . _ @ -, and starts with a letter or a digit. It
	// is not "operator". The history names it, and it is also a domain ID for CORBA.
	ID string `json:"id"`
	// DomainID is another name under which it can log in over CORBA: the one that it had at
	// its old gateway, where that cannot be an ID. It is up to 256 bytes of text, and no other
	// application may have it, as its ID or its DomainID.
	DomainID string `json:"domain_id,omitempty"`
	// Secret has 8 to 256 bytes. A server makes one for a new application that has none.
	// The secret is not hashed, because CHAP and the SOAP digests need it; a key file encrypts it.
	Secret string `json:"secret,omitempty"`
	// ShortSecret allows a Secret of fewer than 8 bytes, for an application whose old secret
	// cannot be changed.
	ShortSecret bool `json:"short_secret,omitempty"`
	// Agreement says what it may do. The zero value sets no limit.
	Agreement types.Agreement `json:"agreement,omitzero"`

	// CallbackHosts are the host names, IP addresses and CIDR prefixes that webhooks and
	// CORBA and SOAP callbacks may go to, beside the address that the application calls from.
	CallbackHosts []string `json:"callback_hosts,omitempty"`
	// FrameworkRole allows createServiceManager and destroyServiceManager.
	FrameworkRole bool `json:"framework_role,omitempty"`

	// NullAuthenticationFrom are the source addresses from which it may use Parlay 3's
	// NULL encryption over CORBA. Any caller there can then impersonate it.
	NullAuthenticationFrom []netip.Prefix `json:"null_authentication_from,omitempty"`
	// TrustedFrom is the same for Parlay 3's trusted mode, which has no challenge at all, and
	// for a Parlay X request that has an spId and no password.
	TrustedFrom []netip.Prefix `json:"trusted_from,omitempty"`
	// AnySignature is for a CORBA client that sends dummies. It may name any signing
	// algorithm, and neither its signatures nor its answer under NULL encryption are checked.
	AnySignature bool `json:"any_signature,omitempty"`
	// ResumesManager gives a CORBA application that signs again, as after a crash, the manager
	// that it already has, with its notifications and undelivered callbacks.
	ResumesManager bool `json:"resumes_manager,omitempty"`

	// VerifiesUsers says that a Parlay X front-end identifies its users itself, and so
	// need not send the PINs of accounts.
	VerifiesUsers bool `json:"verifies_users,omitempty"`
	// RepeatsReferences is for a front-end whose referenceCodes are not unique. Every
	// balanceUpdate then credits the account, even if it is a retry.
	RepeatsReferences bool `json:"repeats_references,omitempty"`
	// StaleTimestamps accepts a Huawei SOAP header of any age, so a recorded one can be replayed.
	StaleTimestamps bool `json:"stale_timestamps,omitempty"`
}

const minSecret, maxSecret = 8, 256

// Check reports every reason why a server would refuse a, except that its ID is taken.
// The error matches a [types.Reason] for each problem.
func (a Application) Check() error {
	problems := []error{a.Agreement.Check(), netguard.CheckHosts(a.CallbackHosts)}
	if !appid.WellFormed(a.ID) || a.ID == appid.Operator {
		problems = append(problems, types.ErrInvalidArgument.Errorf(
			"%.64q cannot be an ID; use up to 64 letters, digits and . _ @ -, other than %q", a.ID, appid.Operator))
	}
	if len(a.DomainID) > appid.MaxDomainID || !utf8.ValidString(a.DomainID) || strings.ContainsFunc(a.DomainID, unicode.IsControl) {
		problems = append(problems, types.ErrInvalidArgument.Errorf(
			"%.64q cannot be a domain ID; use up to %d bytes of text without control characters", a.DomainID, appid.MaxDomainID))
	}
	if a.Secret != "" && len(a.Secret) < minSecret && !a.ShortSecret {
		problems = append(problems, types.ErrInvalidArgument.Errorf(
			"a secret has %d to %d bytes; to keep a shorter one, give the application short_secret (--short-secret of app add or app set)", minSecret, maxSecret))
	}
	if len(a.Secret) > maxSecret {
		problems = append(problems, types.ErrInvalidArgument.Errorf("a secret has %d to %d bytes", minSecret, maxSecret))
	}
	if slices.ContainsFunc(slices.Concat(a.NullAuthenticationFrom, a.TrustedFrom), func(p netip.Prefix) bool { return !p.IsValid() }) {
		problems = append(problems, types.ErrInvalidArgument.Errorf("a source address is empty or invalid; write a prefix such as 192.0.2.7/32"))
	}
	return errors.Join(problems...)
}
