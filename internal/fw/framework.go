// Package fw decides who may use the service: it keeps the applications with
// their secrets and agreements, and authenticates them for every way in.
//
// It is the Parlay Framework's side of the standard. Over CORBA an application walks
// through the whole access sequence. Over WebSocket that is folded into one exchange,
// which ends in a durable session.
package fw

import (
	"context"
	"net/netip"
	"sync"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/store"
)

// A Framework guards one service.
type Framework struct {
	service *am.Service
	logins  store.Throttle

	mu     sync.Mutex // guards recent
	recent map[loginKey]recentLogin
}

// New returns the framework of a service.
func New(service *am.Service) *Framework {
	return &Framework{
		service: service, recent: make(map[loginKey]recentLogin),
		logins: store.Throttle{Table: "logins", Failures: loginFailures, Lockout: loginLockout},
	}
}

// Service returns the service that f guards.
func (f *Framework) Service() *am.Service { return f.service }

// Login is [Framework.Authenticate] for a caller who shows the secret itself.
func (f *Framework) Login(ctx context.Context, id, secret string, from netip.Addr) (*framework.Application, error) {
	return f.Authenticate(ctx, id, from, func(a *framework.Application) bool { return sameSecret(a.Secret, secret) })
}
