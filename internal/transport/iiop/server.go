// Package iiop serves the Framework and the service to CORBA applications. It
// translates between an ORB and packages fw and am, and decides nothing.
//
// An object's key is enough to find it, in memory or in the store.
// So no reference is tied to a connection, and most outlive the process.
package iiop

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/naming"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Transport is that of managers whose callbacks travel over IIOP.
const Transport catalog.Transport = "iiop"

const (
	// maxReply bounds an application's reply, which is at most a CHAP packet.
	maxReply = 64 << 10
	// lastCallbacks is how long a shutdown waits for applications to hear of it, and
	// then for the callbacks in progress.
	lastCallbacks = 2 * time.Second
)

// A Server is the IIOP transport.
type Server struct {
	framework  *fw.Framework
	service    *am.Service
	settings   Settings
	guard      netguard.Guard
	log        *slog.Logger
	advertised []giop.Endpoint
	listening  *net.TCPAddr

	access *fw.AccessServer
	names  *naming.Service
	client *orb.Client
	server *orb.Server
	// Each callback in progress takes one unit of delivering. Shutdown takes them all.
	delivering *semaphore.Weighted

	publishListeners []net.Listener
	publishing       sync.WaitGroup
}

// Serve answers on a TCP listener until Shutdown, and delivers the callbacks of
// IIOP managers through guard.
func Serve(listener net.Listener, f *fw.Framework, settings Settings, guard netguard.Guard) (_ *Server, err error) {
	s := &Server{
		framework: f, service: f.Service(), settings: settings.orDefaults(), guard: guard,
		log: f.Service().Config().Log, listening: listener.Addr().(*net.TCPAddr), delivering: semaphore.NewWeighted(math.MaxInt64),
	}
	s.advertised, err = s.settings.endpoints(uint16(s.listening.Port))
	if err != nil {
		return nil, err
	}
	initial := func(ctx context.Context) op.Ref { return s.Refer(ctx, fw.IpInitialType, fw.InitialKey) }
	s.names, err = naming.New(append([]string{fw.InitialKey}, settings.Names...), initial, s.Refer)
	if err != nil {
		return nil, err
	}
	s.client = orb.NewClient(s.settings.CallbackTimeout, maxReply)
	s.access = f.ServeAccess(s, fw.Settings{Transport: Transport, Heartbeat: settings.Heartbeat, OtherNodes: settings.OtherNodes})
	s.service.Dispatcher().Register(Transport, s.deliver)
	s.server = orb.Serve(listener, s.locate, settings.Limits, s.log)
	return s, nil
}

// Shutdown answers the requests that have come, for as long as ctx lasts, and
// closes all connections. Callbacks that have not been made stay in the store.
func (s *Server) Shutdown(ctx context.Context) {
	for _, listener := range s.publishListeners {
		listener.Close()
	}
	s.publishing.Wait()
	// This comes first, so that an application can still call when it hears of the stop.
	announcing, cancel := context.WithTimeout(ctx, lastCallbacks)
	s.access.AnnounceStop(announcing)
	cancel()
	s.server.Shutdown(ctx)
	// A callback that is cut off would be made again after the restart.
	ctx, cancel = context.WithTimeout(ctx, lastCallbacks)
	defer cancel()
	_ = s.delivering.Acquire(ctx, math.MaxInt64) // after the timeout the rest are cut off
	s.access.Close()
	s.client.Close()
}

func (s *Server) locate(ctx context.Context, key string) (orb.Servant, error) {
	if token, ok := strings.CutPrefix(key, managerPrefix); ok {
		return s.locateManager(ctx, token)
	}
	if key == bootstrapKey {
		return orb.Servant{Types: []string{bootstrapType}, Invoke: s.bootstrap}, nil
	}
	if servant, ok := s.names.Locate(key); ok {
		return servant, nil
	}
	object, err := s.access.Find(ctx, key)
	if err != nil {
		return orb.Servant{}, systemException(err)
	}
	if object.Private {
		orb.RequestOf(ctx).MarkAuthenticated()
	}
	return csapi.Serve(object), nil
}

// systemException converts err, and tells the caller whether the request may have had an effect.
func systemException(err error) error {
	switch {
	case errors.Is(err, store.ErrOutcomeUnknown):
	case errors.Is(err, types.ErrNotFound), errors.Is(err, types.ErrUnknownSession), errors.Is(err, types.ErrSessionEnded):
		return orb.ObjectNotExist.Because(err)
	case errors.Is(err, store.ErrUnavailable):
		return orb.Transient.Because(err)
	}
	return orb.CommFailure.Maybe(err)
}
