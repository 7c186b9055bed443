package iiop_test

import (
	"net"
	"net/netip"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A repository is an implementation repository, which answers every request with a forward.
type repository struct {
	port     uint16
	target   atomic.Pointer[op.Ref]
	requests atomic.Int32
}

func startRepository(t *testing.T, status giop.Status) *repository {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { listener.Close() })
	r := &repository{port: uint16(listener.Addr().(*net.TCPAddr).Port)}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go r.serve(conn, status)
		}
	}()
	return r
}

func (r *repository) serve(conn net.Conn, status giop.Status) {
	defer conn.Close()
	for reader := giop.NewReader(conn, 1<<20); ; {
		m, err := reader.Next()
		if err != nil {
			return
		}
		r.requests.Add(1)
		body := m.Body()
		var e cdr.Encoder
		giop.BeginReply(&e, m.Version, giop.ReadRequest(&body, m).ID, status)
		e.Ref(*r.target.Load())
		if _, err := conn.Write(giop.End(&e)); err != nil {
			return
		}
	}
}

// forwardTo sets the target, and returns the repository's own reference at a host.
func (r *repository) forwardTo(target op.Ref, host string) op.Ref {
	r.target.Store(&target)
	return giop.Profile{Version: giop.V12, Endpoints: []giop.Endpoint{{Host: host, Port: r.port}}, Key: "imr"}.Ref("")
}

// The rig's dialler takes both of these addresses to loopback.
func TestForwardsAreFollowedToCallbackHostsOnly(t *testing.T) {
	const own, other = "192.0.2.1", "198.51.100.7"
	g := newRig(t, iiop.Settings{})
	g.callFrom(own)
	a := g.application(iioptest.Options{Host: own})
	check(t, a.Connect(g.ctx), nil)
	target, heard := listen(g.application(iioptest.Options{Host: other}), "callbacks")
	second := startRepository(t, giop.LocationForwardPerm).forwardTo(target, own)
	check(t, a.Manager.SetCallback(g.ctx, startRepository(t, giop.LocationForward).forwardTo(second, own)), nil)

	id := g.debit(a, rich, 1)
	eventually(t, func() bool { return g.log.Contains("neither the caller's own address nor among") })
	if _, dialled := g.dialled.Load(netip.MustParseAddr(other)); dialled {
		t.Error("a forward led to a host that is not allowed")
	}
	g.update("demo", func(a *framework.Application) { a.CallbackHosts = []string{other} })
	g.expectBalance(heard, id, 9999)
}

func TestAHandshakeFollowsForwardsButNotForEver(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a := g.application(iioptest.Options{})
	authenticate := func(own op.Ref) error {
		h := must(a.Initiate(g.ctx, own))(t)
		must(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5"))(t)
		return g.access(h)
	}
	servant := a.Serve("auth", csapi.ServeIpClientAPILevelAuthentication(answerer(honest)))
	check(t, authenticate(startRepository(t, giop.LocationForward).forwardTo(servant, "127.0.0.1")), nil)

	loop := startRepository(t, giop.LocationForward)
	self := loop.forwardTo("", "127.0.0.1")
	check(t, authenticate(loop.forwardTo(self, "127.0.0.1")), types.P_ACCESS_DENIED)
	// The challenge and abortAuthentication each make five requests.
	if n := loop.requests.Load(); n > 10 || !g.log.Contains("forwarded more than 4 times") {
		t.Errorf("%d requests, and the log:\n%s", n, g.log.String())
	}
}
