package orb

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

func profileAt(addr netip.AddrPort, key string) giop.Profile {
	return giop.Profile{Version: giop.V12, Endpoints: []giop.Endpoint{{Host: addr.Addr().String(), Port: addr.Port()}}, Key: key}
}

func newClient(t *testing.T, timeout time.Duration) *Client {
	c := NewClient(timeout, 1<<20)
	t.Cleanup(c.Close)
	return c
}

func direct() Route {
	return Route{Name: "direct", Dial: func(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "tcp", to.String())
	}}
}

func echo(ctx context.Context, o *Object, text string) (back string, err error) {
	err = o.Call(ctx, "echo", func(e *cdr.Encoder) { e.String(text) }, func(d *cdr.Decoder) { back = d.Str() })
	return back, err
}

func TestClientUsesTheProfilesVersionAndCodeSet(t *testing.T) {
	g, c := newRig(t, Limits{}), newClient(t, generous)
	for _, v := range []struct {
		version giop.Version
		codeSet giop.CodeSet
		want    string
	}{{giop.V10, giop.UTF8, "é ?"}, {giop.V11, giop.UTF8, "é €"}, {giop.V12, 0, "é ?"}, {giop.V12, giop.UTF8, "é €"}} {
		p := profileAt(g.addr, "private")
		p.Version, p.CodeSet = v.version, v.codeSet
		if got, err := echo(t.Context(), c.Object(p.Ref(""), direct()), "é €"); got != v.want {
			t.Errorf("%+v: got %q, %v", v, got, err)
		}
	}
}

func TestOperationsOfEveryObject(t *testing.T) {
	g, c := newRig(t, Limits{}), newClient(t, generous)
	for _, q := range []struct {
		key, operation, arg string
		want                bool
		err                 error
	}{
		{"public", "_is_a", "IDL:Echo:1.0", true, nil},
		{"public", "_is_a", "IDL:Base:1.0", true, nil},
		{"public", "_is_a", objectType, true, nil},
		{"public", "_is_a", "IDL:Other:1.0", false, nil},
		{"public", "_non_existent", "", false, nil},
		{"nobody", "_non_existent", "", true, nil},
		{"nobody", "_not_existent", "", true, nil},
		{"nobody", "echo", "", false, ObjectNotExist},
		{"public", "sing", "", false, BadOperation},
		{"public", "_interface", "", false, NoImplement},
		{"public", "break", "", false, Internal},
	} {
		var got bool
		err := c.Object(profileAt(g.addr, q.key).Ref(""), direct()).Call(t.Context(), q.operation,
			func(e *cdr.Encoder) { e.String(q.arg) }, func(d *cdr.Decoder) { got = d.Bool() })
		if got != q.want || !errors.Is(err, q.err) {
			t.Errorf("%+v: got %v, %v", q, got, err)
		}
	}
	err := c.Object(profileAt(g.addr, "public").Ref(""), direct()).Call(t.Context(), "raise", nil, nil)
	if user, ok := errors.AsType[*UserException](err); !ok || user.ID != "IDL:Oops:1.0" || user.Members.Long() != 42 {
		t.Errorf("got %v, want the user exception", err)
	}
}

func TestConnectionsAreSharedWithinARouteOnly(t *testing.T) {
	g, c := newRig(t, Limits{}), newClient(t, generous)
	var dials atomic.Int32
	counted := func(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
		dials.Add(1)
		return direct().Dial(ctx, to)
	}
	var calls sync.WaitGroup
	for _, route := range []string{"a", "a", "a", "b", "b", "", ""} {
		calls.Go(func() {
			if got, err := echo(t.Context(), c.Object(profileAt(g.addr, "private").Ref(""), Route{route, counted}), route); got != route || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, route)
			}
		})
	}
	calls.Wait()
	if dials.Load() != 4 {
		t.Errorf("%d connections, want one each for a, b and the two unnamed calls", dials.Load())
	}
}

func TestAlternateEndpointsAreTried(t *testing.T) {
	g := newRig(t, Limits{})
	p := profileAt(g.addr, "private")
	p.Endpoints = append([]giop.Endpoint{{Host: "down.invalid", Port: 1}}, p.Endpoints...)
	route := Route{Dial: func(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
		if to.String() != g.addr.String() {
			return nil, errors.New("down")
		}
		return direct().Dial(ctx, to)
	}}
	if got, err := echo(t.Context(), newClient(t, generous).Object(p.Ref(""), route), "x"); got != "x" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestClientResendsOnlyWhatWasNotRun(t *testing.T) {
	answer := func(status giop.Status) func(*peer, uint32) {
		return func(p *peer, id uint32) {
			var e cdr.Encoder
			giop.BeginReply(&e, giop.V12, id, status)
			p.send(giop.End(&e))
		}
	}
	goodbye := func(p *peer, _ uint32) { p.send(giop.Bare(giop.V12, giop.CloseConnection)) }
	for name, c := range map[string]struct {
		conns []func(*peer, uint32)
		want  error
	}{
		"CloseConnection":    {[]func(*peer, uint32){goodbye, answer(giop.NoException)}, nil},
		"lost connection":    {[]func(*peer, uint32){func(p *peer, _ uint32) { p.Close() }}, CommFailure},
		"forward to nowhere": {[]func(*peer, uint32){answer(giop.LocationForward)}, InvalidReference},
		"unknown status":     {[]func(*peer, uint32){answer(5)}, Transient},
	} {
		listener, done := listen(t), make(chan error)
		o := newClient(t, generous).Object(profileAt(addrPort(listener.Addr()), "k").Ref(""), direct())
		go func() { done <- o.Call(t.Context(), "op", nil, nil) }()
		for _, act := range c.conns {
			conn, err := listener.Accept()
			p := newPeer(t, conn, err)
			m := p.expect(giop.Request)
			d := m.Body()
			act(p, giop.ReadRequest(&d, m).ID)
		}
		if err := <-done; !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestCallsTimeOut(t *testing.T) {
	g := newRig(t, Limits{})
	o := newClient(t, generous).Object(profileAt(g.addr, "private").Ref(""), direct())
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := o.Call(ctx, "hold", nil, nil); !errors.Is(err, Timeout) {
		t.Errorf("got %v, want a timeout", err)
	}
	if got, err := echo(t.Context(), o, "x"); got != "x" {
		t.Errorf("after the timeout: %q, %v", got, err)
	}
}

func TestTextThatAServerCannotConvertIsSentAgainInLatin1(t *testing.T) {
	for completed, want := range map[Completion][]string{CompletedNo: {"é €", "é ?"}, CompletedMaybe: {"é €"}} {
		texts := make(chan string, 8)
		refuse := Servant{Invoke: func(_ context.Context, r *Request) error {
			texts <- r.In.Str()
			return &SystemException{Name: DataConversion, Completed: completed}
		}}
		listener := listen(t)
		server := Serve(listener, func(context.Context, string) (Servant, error) { return refuse, nil }, Limits{}, slog.New(slog.DiscardHandler))
		p := profileAt(addrPort(listener.Addr()), "k")
		p.CodeSet = giop.UTF8
		_, err := echo(t.Context(), newClient(t, generous).Object(p.Ref(""), direct()), "é €")
		server.Shutdown(t.Context())
		close(texts)
		var got []string
		for text := range texts {
			got = append(got, text)
		}
		if !errors.Is(err, DataConversion) || !slices.Equal(got, want) {
			t.Errorf("completion %d: sent %q, and got %v", completed, got, err)
		}
	}
}
