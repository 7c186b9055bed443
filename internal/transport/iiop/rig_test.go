package iiop_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const (
	rich, poor = "+447700900001", "+447700900002"
	generous   = 30 * time.Second
)

// A rig is a demo gateway with an IIOP server whose network the test controls.
// Whatever address that server dials, it reaches the same port on loopback.
type rig struct {
	*gatewaytest.Server
	t        testing.TB
	ctx      context.Context
	settings iiop.Settings
	iiop     *iiop.Server
	addr     string
	log      logtest.Buffer

	// source, if set, is where new connections seem to come from.
	source  atomic.Pointer[net.TCPAddr]
	dialled sync.Map // by netip.Addr
	// gate, while locked, holds back the server's replies, and stalled is told of each.
	gate    sync.RWMutex
	stalled chan struct{}
}

func newRig(t testing.TB, settings iiop.Settings, adjust ...func(*gatewaytest.Server)) *rig {
	if t, ok := t.(*testing.T); ok {
		t.Parallel()
	}
	return startRig(t, settings, adjust...)
}

// startRig is newRig for a test that has several.
func startRig(t testing.TB, settings iiop.Settings, adjust ...func(*gatewaytest.Server)) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), 4*generous)
	t.Cleanup(cancel)
	g := &rig{t: t, ctx: ctx, settings: settings, stalled: make(chan struct{}, 1)}
	g.Server = gatewaytest.Start(t, append(adjust, func(s *gatewaytest.Server) {
		s.Settings.IIOP = "off"
		s.Options.Log = slog.New(slog.NewTextHandler(&g.log, nil))
	})...)
	g.serve()
	t.Cleanup(func() { g.iiop.Shutdown(t.Context()) })
	return g
}

func (g *rig) serve() {
	guard := netguard.Guard{
		Lookup: func(context.Context, string) ([]netip.Addr, error) { return nil, errors.New("no such host") },
		Dial: func(ctx context.Context, to netip.AddrPort) (net.Conn, error) {
			g.dialled.Store(to.Addr(), true)
			return new(net.Dialer).DialContext(ctx, "tcp", fmt.Sprint("127.0.0.1:", to.Port()))
		},
	}
	listener := must(g.Options.Listen("iiop", "127.0.0.1:0"))(g.t)
	g.addr = listener.Addr().String()
	g.iiop = must(iiop.Serve(riggedListener{listener, g}, g.Framework, g.settings, guard))(g.t)
}

func (g *rig) restart() {
	g.iiop.Shutdown(g.ctx)
	g.Restart()
	g.serve()
}

func (g *rig) callFrom(ip string) { g.source.Store(&net.TCPAddr{IP: net.ParseIP(ip), Port: 1}) }

// logged returns the lines of the log that contain text.
func (g *rig) logged(text string) []string {
	return slices.DeleteFunc(strings.Split(g.log.String(), "\n"), func(line string) bool { return !strings.Contains(line, text) })
}

func (g *rig) sweep() { check(g.t, g.iiop.Sweep(g.ctx), nil) }

func (g *rig) update(id string, edit func(*framework.Application)) {
	must(g.Framework.Update(g.ctx, id, func(a *framework.Application) error { edit(a); return nil }))(g.t)
}

type riggedListener struct {
	net.Listener
	rig *rig
}

func (l riggedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return riggedConn{conn, l.rig}, err
}

type riggedConn struct {
	net.Conn
	rig *rig
}

func (c riggedConn) RemoteAddr() net.Addr {
	if source := c.rig.source.Load(); source != nil {
		return source
	}
	return c.Conn.RemoteAddr()
}

func (c riggedConn) Write(b []byte) (int, error) {
	if !c.rig.gate.TryRLock() {
		c.rig.stalled <- struct{}{}
		c.rig.gate.RLock()
	}
	c.rig.gate.RUnlock()
	return c.Conn.Write(b)
}

// application starts one, which is the demo's unless the options name another.
func (g *rig) application(o iioptest.Options) *iioptest.Application {
	o.Server = g.addr
	if o.ID == "" {
		o.ID, o.Secret = gateway.DemoApplication, gateway.DemoSecret
	}
	a := must(iioptest.Start(o))(g.t)
	g.t.Cleanup(a.Close)
	return a
}

// connect returns an application that has its manager, and its callbacks.
func (g *rig) connect(o iioptest.Options) (*iioptest.Application, chan op.Callback) {
	g.t.Helper()
	a := g.application(o)
	check(g.t, a.Connect(g.ctx), nil)
	ref, heard := listen(a, "callbacks")
	check(g.t, a.Manager.SetCallback(g.ctx, ref), nil)
	return a, heard
}

func listen(a *iioptest.Application, key string) (op.Ref, chan op.Callback) {
	heard := make(chan op.Callback, 64)
	return a.Listen(key, func(_ context.Context, c op.Callback) error { heard <- c; return nil }), heard
}

func (g *rig) debit(a *iioptest.Application, user string, cents int32) int32 {
	g.t.Helper()
	return must(a.Manager.UpdateBalanceReq(g.ctx, types.NewTpAddress(user), true, euros(cents), 0))(g.t)
}

// expectBalance waits for the updateBalanceRes of a request.
func (g *rig) expectBalance(heard <-chan op.Callback, id, cents int32) {
	g.t.Helper()
	if res := next[*op.UpdateBalanceRes](g.t, heard); res.RequestID != id || res.Balance.BalanceInfo.ValuePartB != cents {
		g.t.Fatalf("got %+v, want ID %d and %d cents", res, id, cents)
	}
}

func euros(cents int32) types.TpBalanceInfo {
	return types.TpBalanceInfo{Currency: "EUR", ValuePartB: cents, Exponent: 2}
}

func receive[T any](t testing.TB, c <-chan T) (v T) {
	t.Helper()
	select {
	case v = <-c:
	case <-time.After(generous):
		t.Fatalf("no %T came", v)
	}
	return v
}

func next[T op.Callback](t testing.TB, heard <-chan op.Callback) T {
	t.Helper()
	callback := receive(t, heard)
	got, ok := callback.(T)
	if !ok {
		t.Fatalf("got %v %+v, want a %T", callback.Method(), callback, got)
	}
	return got
}

func check(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
}

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err, nil)
		return v
	}
}

func failure[T any](_ T, err error) error { return err }

// eventually repeats a step whose effect comes in the background.
func eventually(t testing.TB, step func() bool) {
	t.Helper()
	for deadline := time.Now().Add(generous); !step(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the condition never came true")
		}
	}
}
