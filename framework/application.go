// Package framework describes who may use the service.
package framework

import (
	"errors"
	"net/netip"

	"github.com/osa-am/parlay/internal/appid"
	"github.com/osa-am/parlay/internal/dial"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// An Application is a client of the service.
type Application struct {
	ID string `json:"id"`
	// Secret is stored as it is, because CHAP and the SOAP digests need it so.
	Secret string `json:"secret,omitempty"`
	// Agreement is stored by the service, which enforces it.
	Agreement scf.Agreement `json:"agreement,omitzero"`

	// CallbackHosts are the host names, IP addresses and CIDR prefixes that callbacks
	// may go to, beside the address that the application calls from.
	CallbackHosts []string `json:"callback_hosts,omitempty"`
	// FrameworkRole allows createServiceManager and destroyServiceManager.
	FrameworkRole bool `json:"framework_role,omitempty"`

	// NullAuthenticationFrom and TrustedFrom are the source addresses from which the
	// application may use those two modes of Parlay 3, which prove nothing.
	NullAuthenticationFrom []netip.Prefix `json:"null_authentication_from,omitempty"`
	TrustedFrom            []netip.Prefix `json:"trusted_from,omitempty"`

	// VerifiesUsers spares a Parlay X front-end the PINs of accounts.
	VerifiesUsers bool `json:"verifies_users,omitempty"`
	// RepeatsReferences turns off the detection of retries by referenceCode.
	RepeatsReferences bool `json:"repeats_references,omitempty"`
	// StaleTimestamps turns off the freshness check of the Huawei SOAP header.
	StaleTimestamps bool `json:"stale_timestamps,omitempty"`
}

const minSecret, maxSecret = 8, 256

// Check reports all that would make a server refuse to register a.
func (a *Application) Check() error {
	problems := []error{a.Agreement.Check(), dial.CheckHosts(a.CallbackHosts)}
	if !appid.WellFormed(a.ID) || a.ID == appid.Operator {
		problems = append(problems, types.ErrInvalidArgument.Errorf(
			"%.64q cannot be an ID; use up to 64 letters, digits and . _ @ -, other than %q", a.ID, appid.Operator))
	}
	if len(a.Secret) < minSecret || len(a.Secret) > maxSecret {
		problems = append(problems, types.ErrInvalidArgument.Errorf("a secret has %d to %d bytes", minSecret, maxSecret))
	}
	return errors.Join(problems...)
}
