// Package fw has the data and interfaces of the Parlay Framework, and the seam
// between package framework, which implements them, and a protocol that carries
// objects.
package fw

import (
	"context"
	"net/netip"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/dial"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/types"
)

// InitialKey is the key of IpInitial.
const InitialKey = "IpInitial"

// An Entrance is the Framework as one Transport sees it.
type Entrance interface {
	// Find returns the object that has a key, or fails with [types.ErrNotFound].
	Find(ctx context.Context, key string) (Object, error)
	// Sweep does now what the Entrance otherwise does every few seconds: it ends
	// the access sessions that have lapsed, and tells their applications.
	Sweep(ctx context.Context) error
	// Close stops the Entrance's own calls. Access sessions stay in the store.
	Close()
}

// An Object is one of the Framework's objects.
type Object struct {
	// Type is a repository ID, and Impl implements the interface that it names.
	Type string
	Impl types.IpInterface
	// Private says that only an authenticated caller can have reached it.
	Private bool
}

// Settings are the operator's choices for an Entrance.
type Settings struct {
	// Carrier is that of the managers which the Entrance creates.
	Carrier am.Carrier
	// Heartbeat, if set, is how often an application that offers
	// IpAppHeartBeatMgmt must send a pulse. Three missed end its access.
	Heartbeat time.Duration
}

// A Transport carries calls between the Framework's objects and those of
// applications. Its first four methods take the context of an incoming call.
type Transport interface {
	// Source returns the caller's address.
	Source(ctx context.Context) netip.Addr
	// AfterReply has f called once the call's reply is on its way. f must not block.
	AfterReply(ctx context.Context, f func())
	// Refer returns a reference to the object that has a key.
	Refer(ctx context.Context, typeID, key string) op.Ref
	// ReferToManager returns a reference to the manager that has a token.
	ReferToManager(ctx context.Context, token string) op.Ref

	// Check says why an object cannot be called within a rule, if that is so.
	Check(ctx context.Context, rule dial.Rule, ref op.Ref) error
	// Remote prepares calls to an object of an application, which is "" for a
	// caller who has proved nothing yet.
	Remote(application string, rule dial.Rule, ref op.Ref) Remote
}

// A Remote is an application's object, as each of the things that it might be.
type Remote struct {
	Authentication IpClientAPILevelAuthentication
	Access         IpClientAccess
	Agreements     IpAppServiceAgreementManagement
	HeartBeat      IpAppHeartBeat
	HeartBeatMgmt  IpAppHeartBeatMgmt
	// Exists reports whether the object answers.
	Exists func(context.Context) bool
}
