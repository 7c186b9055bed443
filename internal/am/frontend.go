package am

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A FrontEnd is the service as it serves an IVR or a portal: an application that acts for
// one end user at a time and waits for each answer, as those of Parlay X do. Its calls need
// no manager. Each is held to the application's agreement, as a call of the SCF's nearest
// method would be, and is durable when it returns.
type FrontEnd struct {
	s *Service
	FrontEndSpec
}

// FrontEnd returns the service for an application that has proved who it is.
func (s *Service) FrontEnd(spec FrontEndSpec) *FrontEnd { return &FrontEnd{s, spec} }

// A FrontEndSpec names an application, and the rules that it is under.
type FrontEndSpec struct {
	Application string
	// VerifiesUsers spares it the users' PINs.
	VerifiesUsers bool
	// RepeatsReferences says that its reference codes do not tell requests apart.
	RepeatsReferences bool
	FrontEndPolicy
}

// A FrontEndPolicy holds the operator's choices for all front-ends.
type FrontEndPolicy struct {
	// Currency, if set, is the only one whose accounts are served.
	Currency   string
	NoVouchers bool
	// So many wrong PINs of an account, or wrong vouchers, lock it out for Lockout.
	PINAttempts, VoucherAttempts int
	Lockout                      time.Duration
	// ReferenceLifetime is how long a reference code is remembered.
	ReferenceLifetime time.Duration
}

// Refusals that only front-ends meet.
const (
	ErrWrongPIN        types.Reason = "wrong-pin"
	ErrBadReference    types.Reason = "bad-reference"
	ErrNoVouchers      types.Reason = "vouchers-not-accepted"
	ErrTooManyAttempts types.Reason = "too-many-attempts"
)

// do runs one call as a command, once the agreement has admitted its method.
func (f *FrontEnd) do(ctx context.Context, method op.Method, touches func(*store.LockSet), run func(*caller) error) error {
	arrived := time.Now()
	err := f.s.exec(ctx, touches, func(tx store.Tx) error {
		app, err := f.s.catalog.agreed(f.Application)
		if err != nil {
			return types.ErrUnauthorized.Errorf("the application has been removed")
		}
		c, err := f.s.admit(tx, app, nil, method)
		if err != nil {
			return err
		}
		return run(&c)
	})
	if monitor := f.s.config.Monitor; monitor != nil {
		var refusal types.Reason
		if err != nil {
			refusal = reasonOf(err)
		}
		monitor.Answered(method, refusal, arrived)
	}
	return err
}

// touching is the footprint of a call for a user that also uses the given rows.
func (f *FrontEnd) touching(u EndUser, rows ...store.RowID) func(*store.LockSet) {
	return func(footprint *store.LockSet) {
		f.s.touchAccount(footprint, u.Address)
		footprint.Rows = append(append(footprint.Rows, wrongPINTable.Row(string(u.Address))), rows...)
	}
}
