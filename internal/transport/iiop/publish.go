package iiop

import (
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/naming"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
)

// initialTypes has the repository IDs of the objects that a client can start from, by key.
var initialTypes = map[string]string{fw.InitialKey: fw.IpInitialType, naming.Key: naming.Type}

// PublishInitial writes the IOR of IpInitial to each connection of a TCP listener, until Shutdown.
func (s *Server) PublishInitial(listener net.Listener) { s.publish(listener, fw.InitialKey) }

// PublishNaming does the same with the IOR of the name service.
func (s *Server) PublishNaming(listener net.Listener) { s.publish(listener, naming.Key) }

func (s *Server) publish(listener net.Listener, key string) {
	s.publishListeners = append(s.publishListeners, listener)
	s.publishing.Go(func() {
		for {
			conn, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err != nil {
				s.log.Warn("cannot accept a request for a reference", "error", err)
				time.Sleep(100 * time.Millisecond)
				continue
			}
			s.writeReference(conn, key)
		}
	})
}

// writeReference ends the IOR with exactly one newline, because the Mobicents adaptor drops
// the last byte. An IOR fits a new socket's buffer, so no client can make the others wait.
func (s *Server) writeReference(conn net.Conn, key string) {
	defer conn.Close()
	host := s.listening.IP.String()
	if s.listening.IP.IsUnspecified() {
		host = netguard.Source(conn.LocalAddr().String()).WithZone("").String()
	}
	ref := s.refer(host, initialTypes[key], key)
	_ = conn.SetWriteDeadline(time.Now().Add(time.Second)) // fails only if the write will
	_, _ = io.WriteString(conn, string(ref)+"\n")          // a client that has left needs no answer
}

// The JDK's ORB, given only a host and a port, asks this object for its initial references.
const (
	bootstrapKey  = "INIT"
	bootstrapType = "IDL:omg.org/CORBA_InitialReferences:1.0"
)

func (s *Server) bootstrap(ctx context.Context, r *orb.Request) error {
	switch r.Operation {
	case "get":
		key := r.In.Str()
		if typeID, known := initialTypes[key]; known {
			r.Out.Ref(s.Refer(ctx, typeID, key))
		} else {
			r.Out.Ref("")
		}
		return orb.Unreadable(&r.In)
	case "list":
		cdr.WriteSequence(&r.Out, slices.Sorted(maps.Keys(initialTypes)), (*cdr.Encoder).String)
		return nil
	}
	return r.NoSuchOperation()
}
