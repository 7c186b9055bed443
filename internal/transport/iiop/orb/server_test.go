package orb

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

const generous = 30 * time.Second

// A rig serves "public" and "private". Their echo returns its string, and hold
// waits between entered and release.
type rig struct {
	*Server
	addr             netip.AddrPort
	entered, release chan struct{}
}

func newRig(t *testing.T, limits Limits) *rig {
	g := &rig{entered: make(chan struct{}, 100), release: make(chan struct{})}
	listener := listen(t)
	g.addr = addrPort(listener.Addr())
	g.Server = Serve(listener, func(ctx context.Context, key string) (Servant, error) {
		if key != "public" && key != "private" {
			return Servant{}, ObjectNotExist.Because(nil)
		}
		if key == "private" {
			RequestOf(ctx).MarkAuthenticated()
		}
		return Servant{Types: []string{"IDL:Echo:1.0", "IDL:Base:1.0"}, Invoke: g.invoke}, nil
	}, limits, slog.New(slog.DiscardHandler))
	t.Cleanup(func() { g.Shutdown(t.Context()) })
	return g
}

func listen(t *testing.T) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

func (g *rig) invoke(ctx context.Context, r *Request) error {
	switch r.Operation {
	case "echo":
		r.Out.String(r.In.Str())
		return Unreadable(&r.In)
	case "hold":
		g.entered <- struct{}{}
		select {
		case <-g.release:
		case <-ctx.Done():
		}
		return nil
	case "raise":
		return &UserException{ID: "IDL:Oops:1.0", Write: func(e *cdr.Encoder) { e.Long(42) }}
	case "break":
		return errors.New("a secret")
	}
	return r.NoSuchOperation()
}

// A peer speaks GIOP by hand.
type peer struct {
	net.Conn
	t      *testing.T
	reader *giop.Reader
}

func newPeer(t *testing.T, conn net.Conn, err error) *peer {
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(generous))
	return &peer{conn, t, giop.NewReader(conn, 1<<20)}
}

func (g *rig) dial(t *testing.T) *peer {
	conn, err := net.Dial("tcp", g.addr.String())
	return newPeer(t, conn, err)
}

func (p *peer) send(message []byte) {
	p.t.Helper()
	if _, err := p.Write(message); err != nil {
		p.t.Fatal(err)
	}
}

func (p *peer) request(id uint32, key, operation string) {
	p.t.Helper()
	h := giop.RequestHeader{ID: id, Key: key, Operation: operation}
	p.send(h.Write(&cdr.Encoder{}, giop.V12, func(e *cdr.Encoder) { e.String("text") }))
}

func (p *peer) expect(typ giop.Type) *giop.Message {
	p.t.Helper()
	m, err := p.reader.Next()
	if err != nil || m.Type != typ {
		p.t.Fatalf("got %+v, %v; want message type %d", m, err, typ)
	}
	return m
}

func (p *peer) expectReply(id uint32) *reply {
	p.t.Helper()
	m := p.expect(giop.Reply)
	r := &reply{body: m.Body()}
	var got uint32
	got, r.status = giop.ReadReply(&r.body, m.Version)
	if got != id {
		p.t.Fatalf("got the reply to %d, want that to %d", got, id)
	}
	return r
}

func (p *peer) expectEnd() {
	p.t.Helper()
	if m, err := p.reader.Next(); !errors.Is(err, io.EOF) {
		p.t.Fatalf("got %+v, %v; want the end", m, err)
	}
}

func TestRepliesFollowTheRequestsVersionAndOrder(t *testing.T) {
	p := newRig(t, Limits{}).dial(t)
	for v := range giop.V12 + 1 {
		for _, little := range []bool{false, true} {
			h := giop.RequestHeader{ID: 9, Key: "public", Operation: "echo"}
			p.send(h.Write(&cdr.Encoder{Little: little}, v, func(e *cdr.Encoder) { e.String("Zoë") }))
			m := p.expect(giop.Reply)
			if m.Version != v || m.Little != little || !strings.HasSuffix(string(m.Bytes), "Zo\xeb\x00") {
				t.Errorf("GIOP 1.%d, little %v: got %q", v, little, m.Bytes)
			}
		}
	}
}

func TestCodeSetHoldsForTheConnection(t *testing.T) {
	p := newRig(t, Limits{}).dial(t)
	for _, c := range []struct {
		codeSet giop.CodeSet
		want    error
	}{{0, nil}, {0x00010002, CodeSetIncompatible}, {giop.UTF8, DataConversion}, {0, DataConversion}} {
		h := giop.RequestHeader{Key: "public", Operation: "echo", CodeSet: c.codeSet}
		p.send(h.Write(&cdr.Encoder{Charset: cdr.Latin1}, giop.V12, func(e *cdr.Encoder) { e.String("Zoë") }))
		if err := p.expectReply(0).decode(nil); !errors.Is(err, c.want) {
			t.Errorf("code set %#x: got %v, want %v", c.codeSet, err, c.want)
		}
	}
}

func TestLocateCancelAndOneway(t *testing.T) {
	g := newRig(t, Limits{})
	p := g.dial(t)
	for key, status := range map[string]string{"public": "\x01", "nobody": "\x00"} {
		p.send([]byte("GIOP\x01\x00\x00\x03\x00\x00\x00\x0e" + "\x00\x00\x00\x04" + "\x00\x00\x00\x06" + key))
		if got := p.expect(giop.LocateReply).Bytes; string(got[giop.HeaderSize:]) != "\x00\x00\x00\x04\x00\x00\x00"+status {
			t.Errorf("%s: got %q", key, got)
		}
	}
	oneway := giop.RequestHeader{ID: 5, Key: "public", Operation: "hold", Oneway: true}
	p.send(oneway.Write(&cdr.Encoder{}, giop.V12, func(*cdr.Encoder) {}))
	<-g.entered
	p.send([]byte("GIOP\x01\x02\x00\x02\x00\x00\x00\x04\x00\x00\x00\x05"))
	close(g.release)
	p.request(6, "public", "echo")
	p.expectReply(6)
	p.send(giop.Bare(giop.V12, giop.CloseConnection))
	p.expectEnd()
}

func TestMalformedInputEndsOnlyItsConnection(t *testing.T) {
	g := newRig(t, Limits{})
	bystander := g.dial(t)
	for _, input := range []string{
		"GET / HTTP/1.1\r\n\r\n",
		"GIOP\x01\x02\x00\x00\x7f\xff\xff\xff",
		"GIOP\x01\x00\x00\x00\x00\x00\x00\x04\xff\xff\xff\xff",
		string(giop.Bare(giop.V12, giop.Reply)),
	} {
		p := g.dial(t)
		p.send([]byte(input))
		p.expect(giop.MessageError)
		p.expectEnd()
	}
	h := giop.RequestHeader{ID: 1, Key: "public", Operation: "echo"}
	bystander.send(h.Write(&cdr.Encoder{}, giop.V12, func(e *cdr.Encoder) { e.Long(-1) }))
	if err := bystander.expectReply(1).decode(nil); !errors.Is(err, Marshal) {
		t.Errorf("a false length in the arguments: %v", err)
	}
	bystander.request(2, "public", "echo")
	bystander.expectReply(2)
}

func TestUnauthenticatedConnectionsAreLimited(t *testing.T) {
	t.Run("time", func(t *testing.T) {
		g := newRig(t, Limits{Timeout: 50 * time.Millisecond})
		silent, slow := g.dial(t), g.dial(t)
		slow.send([]byte("GIOP\x01\x02\x00\x00\x00\x00\x10\x00"))
		silent.expect(giop.CloseConnection)
		slow.expect(giop.CloseConnection)
	})
	t.Run("number", func(t *testing.T) {
		g := newRig(t, Limits{Unauthenticated: 1})
		known := g.dial(t)
		known.request(1, "private", "echo")
		known.expectReply(1)
		first, second := g.dial(t), g.dial(t)
		first.expectEnd()
		for _, p := range []*peer{known, second} {
			p.request(2, "public", "echo")
			p.expectReply(2)
		}
	})
	t.Run("requests", func(t *testing.T) {
		g := newRig(t, Limits{})
		p := g.dial(t)
		for range unauthenticatedRequests {
			p.request(1, "public", "hold")
			<-g.entered
		}
		p.request(2, "public", "echo")
		g.release <- struct{}{}
		p.expectReply(1)
		p.expectReply(2)
	})
}

func TestIdleConnectionsCloseButBusyOnesStay(t *testing.T) {
	g := newRig(t, Limits{Idle: 10 * time.Millisecond})
	busy, idle := g.dial(t), g.dial(t)
	busy.request(1, "private", "hold")
	<-g.entered
	busy.request(2, "private", "echo")
	busy.expectReply(2)
	idle.request(1, "private", "echo")
	idle.expectReply(1)
	idle.expect(giop.CloseConnection)
	close(g.release)
	busy.expectReply(1)
	busy.expect(giop.CloseConnection)
}

func TestShutdownAnswersBeforeItCloses(t *testing.T) {
	g := newRig(t, Limits{})
	p, idle := g.dial(t), g.dial(t)
	idle.request(1, "private", "echo")
	idle.expectReply(1)
	p.request(1, "private", "hold")
	<-g.entered
	go g.Shutdown(t.Context())
	idle.expect(giop.CloseConnection)
	close(g.release)
	p.expectReply(1)
	p.expect(giop.CloseConnection)
	p.expectEnd()
}
