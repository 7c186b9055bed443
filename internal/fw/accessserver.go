package fw

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An AccessServer serves the standard's access sequence over one transport:
//
//	IpInitial → handshake → access session → discovery → service agreement → manager
//
// Each step gives the key of the next object, and keys cannot be guessed, so no
// step can be skipped. Handshakes and unsigned service tokens are short-lived and
// stay in memory. Access sessions are rows, and outlive the server.
type AccessServer struct {
	*Framework
	transport Transport
	settings  Settings
	log       *slog.Logger
	now       func() time.Time
	started   time.Time

	running context.Context // ends with Close
	stop    context.CancelFunc
	workers sync.WaitGroup

	sweeping sync.Mutex // locked during a sweep; guards the next two, which are keyed like accessTable
	probes   map[string]probe
	pulsers  map[string]pulser

	mu            sync.Mutex                // guards what follows, and workers against Close
	handshakes    []*handshake              // oldest first
	unsigned      map[string]*unsignedToken // by service token
	activityTests map[string]int            // how many are unanswered, by the session's row key
}

// Settings are the operator's choices for an AccessServer.
type Settings struct {
	// Transport is that of the managers which the AccessServer creates.
	Transport catalog.Transport
	// Heartbeat, if set, is how often an application that offers
	// IpAppHeartBeatMgmt must send a pulse. Three missed end its access.
	Heartbeat time.Duration
	// OtherNodes reports whether other servers are running on the same store. It is nil
	// for a store that cannot be shared.
	OtherNodes func(context.Context) bool
}

// ServeAccess starts an AccessServer for a transport that carries object
// references, as CORBA does. The caller closes it before the service.
func (f *Framework) ServeAccess(transport Transport, settings Settings) *AccessServer {
	config := f.service.Config()
	srv := &AccessServer{
		Framework: f, transport: transport, settings: settings, log: config.Log, now: config.Now, started: config.Now(),
		unsigned: map[string]*unsignedToken{}, pulsers: map[string]pulser{}, activityTests: map[string]int{},
	}
	srv.running, srv.stop = context.WithCancel(context.Background())
	srv.spawn(srv.runSweeps)
	return srv
}

// Close stops the sweep and the calls to applications. Access sessions stay in the store.
func (srv *AccessServer) Close() {
	srv.mu.Lock()
	srv.stop()
	srv.mu.Unlock()
	srv.workers.Wait()
}

// spawn runs f in the background, unless the access server is closed.
func (srv *AccessServer) spawn(f func()) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	if srv.running.Err() == nil {
		srv.workers.Go(f)
	}
}

// afterReply runs f once the caller has been answered. Some clients keep a lock
// while they call, and deadlock if they are called back any sooner.
func (srv *AccessServer) afterReply(ctx context.Context, f func()) {
	srv.transport.AfterReply(ctx, func() { srv.spawn(f) })
}

// InitialKey is the key of IpInitial.
const InitialKey = "IpInitial"

// Every other object key is KIND/NAME. These are the kinds outside an access session.
const (
	handshakeKind = "handshake"
	lifecycleKind = "LifecycleManager"
)

var errNoObject = types.ErrNotFound.Errorf("there is no such object; it may have ended")

// Find returns the object that has a key, or fails with [types.ErrNotFound].
func (srv *AccessServer) Find(ctx context.Context, key string) (Object, error) {
	switch kind, rest, _ := strings.Cut(key, "/"); {
	case key == InitialKey:
		return Object{Type: IpInitialType, Impl: initial{srv}}, nil
	case kind == handshakeKind:
		return srv.findHandshake(rest)
	case kind == lifecycleKind:
		return srv.findLifecycle(ctx, rest)
	default:
		return srv.findInSession(ctx, kind, rest)
	}
}

// checkCallback refuses an object that the server cannot or must not call.
func (srv *AccessServer) checkCallback(ctx context.Context, parameter string, rule netguard.Rule, ref op.Ref) error {
	if err := srv.transport.Check(ctx, rule, ref); err != nil {
		return exception(types.P_INVALID_INTERFACE_TYPE, "%s: %v", parameter, err)
	}
	return nil
}

// choose returns the first item of a comma-separated list that is acceptable, as
// the caller spelt it.
func choose(list string, acceptable func(string) bool) (string, bool) {
	for item := range strings.SplitSeq(list, ",") {
		// An empty item means NULL only if it is the whole list, not after a stray comma.
		item = strings.TrimSpace(item)
		if acceptable(item) && (item != "" || strings.TrimSpace(list) == "") {
			return strings.Clone(item), true
		}
	}
	return "", false
}

// isNull reports whether name is one of the spellings of "no algorithm".
func isNull(name string) bool { return name == "" || strings.EqualFold(name, "NULL") }
