package iiop_test

import (
	"io"
	"net"
	"regexp"
	"slices"
	"testing"

	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
)

// readReference reads as the Mobicents adaptor does: to the end, dropping the last byte.
func readReference(t *testing.T, address string) string {
	conn := must(net.Dial("tcp", address))(t)
	defer conn.Close()
	text := string(must(io.ReadAll(conn))(t))
	if !regexp.MustCompile(`^IOR:[0-9a-f]+\n$`).MatchString(text) {
		t.Fatalf("got %q, want an IOR and one newline", text)
	}
	return text[:len(text)-1]
}

func resolve(t *testing.T, o *orb.Object, operation, name string) (ref op.Ref) {
	t.Helper()
	check(t, o.Call(t.Context(), operation, func(e *cdr.Encoder) { e.String(name) }, func(d *cdr.Decoder) { ref = d.Ref() }), nil)
	return ref
}

func TestReferencesArePublishedOnPlainSockets(t *testing.T) {
	g := newRig(t, iiop.Settings{Names: []string{"asgFwAppInitial"}})
	naming, initial := must(net.Listen("tcp", "127.0.0.1:0"))(t), must(net.Listen("tcp", "127.0.0.1:0"))(t)
	g.iiop.PublishNaming(naming)
	g.iiop.PublishInitial(initial)
	silent := must(net.Dial("tcp", naming.Addr().String()))(t)
	defer silent.Close()

	root := g.application(iioptest.Options{}).Object(op.Ref(readReference(t, naming.Addr().String())))
	for _, got := range []string{string(resolve(t, root, "resolve_str", "asgFwAppInitial")), readReference(t, initial.Addr().String())} {
		if got != g.iiop.InitialRef() {
			t.Errorf("got %s, want IpInitial", got)
		}
	}
}

func TestTheJDKsBootstrap(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a := g.application(iioptest.Options{})
	bootstrap := a.Corbaloc("INIT")
	var names []string
	check(t, bootstrap.Call(g.ctx, "list", nil, func(d *cdr.Decoder) { names = cdr.ReadSequence(d, (*cdr.Decoder).Str) }), nil)
	if !slices.Equal(names, []string{"IpInitial", "NameService"}) {
		t.Errorf("it lists %q", names)
	}
	root := a.Object(resolve(t, bootstrap, "get", "NameService"))
	for _, got := range []op.Ref{resolve(t, root, "resolve_str", "IpInitial"), resolve(t, bootstrap, "get", "IpInitial")} {
		if string(got) != g.iiop.InitialRef() {
			t.Errorf("got %s, want IpInitial", got)
		}
	}
	if got := resolve(t, bootstrap, "get", "TradingService"); got != "" {
		t.Errorf("got %s, want the null reference", got)
	}
}
