package fw

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Entrance is the access sequence behind one transport:
//
//	IpInitial → handshake → access session → discovery → agreement → manager
//
// Each step gives the key of the next object, and keys cannot be guessed, so no
// step can be skipped. Handshakes and unsigned agreements are short-lived and
// stay in memory. Access sessions are rows, and outlive the server.
type Entrance struct {
	*Framework
	transport Transport
	settings  Settings
	log       *slog.Logger
	now       func() time.Time
	started   time.Time

	life    context.Context // ends with Close
	stop    context.CancelFunc
	workers sync.WaitGroup

	sweeping sync.Mutex // held by a sweep, and guards the next two, which are by row key
	probes   map[string]probe
	pulsers  map[string]pulser

	mu         sync.Mutex        // guards what follows, and workers against Close
	handshakes []*handshake      // oldest first
	offers     map[string]*offer // by service token
}

// Settings are the operator's choices for an Entrance.
type Settings struct {
	// Carrier is that of the managers which the Entrance creates.
	Carrier am.Carrier
	// Heartbeat, if set, is how often an application that offers
	// IpAppHeartBeatMgmt must send a pulse. Three missed end its access.
	Heartbeat time.Duration
}

// Entrance opens the standard's access sequence to a transport that carries
// objects, as CORBA does. The caller closes it before the service.
func (f *Framework) Entrance(transport Transport, settings Settings) *Entrance {
	config := f.service.Config()
	e := &Entrance{
		Framework: f, transport: transport, settings: settings, log: config.Log, now: config.Now, started: config.Now(),
		offers: map[string]*offer{}, pulsers: map[string]pulser{},
	}
	e.life, e.stop = context.WithCancel(context.Background())
	e.spawn(e.sweepOften)
	return e
}

// Close stops the Entrance's own calls. Access sessions stay in the store.
func (e *Entrance) Close() {
	e.mu.Lock()
	e.stop()
	e.mu.Unlock()
	e.workers.Wait()
}

// spawn runs f in the background, unless the entrance is closed.
func (e *Entrance) spawn(f func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.life.Err() == nil {
		e.workers.Go(f)
	}
}

// afterReply runs f once the caller has been answered. Some clients hold a lock
// while they call, and deadlock if they are called back any sooner.
func (e *Entrance) afterReply(ctx context.Context, f func()) {
	e.transport.AfterReply(ctx, func() { e.spawn(f) })
}

// InitialKey is the key of IpInitial.
const InitialKey = "IpInitial"

// Any other key is a kind, a slash, and what finds the object among those of that kind.
const (
	handshakeKind = "handshake"
	lifecycleKind = "LifecycleManager"
)

var errNoObject = types.ErrNotFound.Errorf("there is no such object; it may have ended")

// Find returns the object that has a key, or fails with [types.ErrNotFound].
func (e *Entrance) Find(ctx context.Context, key string) (Object, error) {
	switch kind, rest, _ := strings.Cut(key, "/"); {
	case key == InitialKey:
		return Object{Type: IpInitialType, Impl: initial{e}}, nil
	case kind == handshakeKind:
		return e.findHandshake(rest)
	case kind == lifecycleKind:
		return e.findLifecycle(ctx, rest)
	default:
		return e.findInSession(ctx, kind, rest)
	}
}

// checkCallback refuses an object that the server could not, or may not, call.
func (e *Entrance) checkCallback(ctx context.Context, parameter string, rule netguard.Rule, ref op.Ref) error {
	if err := e.transport.Check(ctx, rule, ref); err != nil {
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
