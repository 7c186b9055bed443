// Package fw decides who may use the service: it keeps the applications with
// their secrets and agreements, and authenticates them for every transport. It also
// authenticates the staff, whom package staff stores.
//
// It implements the standard's Framework. [Framework] has what all transports share: the
// applications, logins and the lifecycle manager. [AccessServer] has the access sequence that
// CORBA applications go through. Wire formats belong in the transports, and accounts in am.
//
// Two terms are easy to confuse. An agreement ([types.Agreement]) is the limits that the operator
// sets for an application. A service agreement is what an application signs, in an access
// session, to get a manager.
package fw

import (
	"context"
	"net/netip"
	"sync"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
)

// A Framework guards one service.
type Framework struct {
	service *am.Service
	// logins counts failures by address and ID, and passwords by a person's name alone.
	logins, passwords store.Throttle
	hasher            staff.Hasher

	mu     sync.Mutex // guards recent
	recent map[loginKey]recentLogin
}

// New returns the framework of a service.
func New(service *am.Service) *Framework {
	return &Framework{
		service: service, recent: make(map[loginKey]recentLogin),
		logins:    store.Throttle{Table: "logins", Failures: loginFailures, Lockout: LoginLockout},
		passwords: store.Throttle{Table: "logins", Failures: passwordFailures, Lockout: LoginLockout},
		hasher:    staff.NewHasher(),
	}
}

// Service returns the service that f guards.
func (f *Framework) Service() *am.Service { return f.service }

// Login is [Framework.Authenticate] for a caller who sends the secret itself.
func (f *Framework) Login(ctx context.Context, id, secret string, from netip.Addr) (*framework.Application, error) {
	return f.Authenticate(ctx, id, from, func(a *framework.Application) bool { return sameSecret(a.Secret, secret) })
}
