// Package frontend serves an IVR or a portal: an application that acts for one end user at
// a time and waits for each answer, as those of Parlay X do.
//
// It adds what the standard's service lacks: the end user's PIN, and subscriptions that need
// no manager. Each call is a command of package am, and the application's agreement applies
// to it as to the nearest method of the SCF.
package frontend

import (
	"time"

	"github.com/osa-am/parlay/internal/am"
)

// A FrontEnd is the service as one such application sees it.
type FrontEnd struct {
	service *am.Service
	spec    Spec
}

// New returns the service for an application that has proved who it is.
func New(service *am.Service, spec Spec) *FrontEnd { return &FrontEnd{service, spec} }

// A Spec names an application, and the rules that it is under.
type Spec struct {
	Application string
	// VerifiesUsers spares it the users' PINs.
	VerifiesUsers bool
	// RepeatsReferences says that its reference codes do not tell requests apart.
	RepeatsReferences bool
	Policy
}

// A Policy holds the operator's choices for all front-ends.
type Policy struct {
	// Currency, if set, is the only one whose accounts are served.
	Currency   string
	NoVouchers bool
	// So many wrong PINs of an account lock it out for Lockout.
	PINAttempts int
	Lockout     time.Duration
	// ReferenceLifetime is how long a reference code is remembered; 0 is the service's setting.
	ReferenceLifetime time.Duration
}

// caller is the application, acting for a user.
func (f *FrontEnd) caller(u EndUser) am.Caller {
	return am.Caller{Application: f.spec.Application, EndUser: &pinCheck{f.service, f.spec, u}}
}
