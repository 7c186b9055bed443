package fw

import (
	"context"
	"net/netip"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Object is one of the Framework's objects.
type Object struct {
	// Type is a repository ID, and Impl implements the interface that it names.
	Type string
	Impl types.IpInterface
	// Private is set if only an authenticated caller can know the object's key.
	Private bool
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

	// Check fails if the reference is unusable, or if the rule allows none of its hosts.
	Check(ctx context.Context, rule netguard.Rule, ref op.Ref) error
	// Remote prepares calls to an object of an application, which is "" for a
	// caller who has not authenticated yet.
	Remote(application string, rule netguard.Rule, ref op.Ref) Remote
}

// A Remote has a stub for each interface that an application's object may implement.
// The caller uses the one that fits.
type Remote struct {
	Authentication IpClientAPILevelAuthentication
	Access         IpClientAccess
	Agreements     IpAppServiceAgreementManagement
	HeartBeat      IpAppHeartBeat
	HeartBeatMgmt  IpAppHeartBeatMgmt
	Events         IpAppEventNotification
	Faults         IpAppFaultManager
	// Exists reports whether the object answers.
	Exists func(context.Context) bool
}
