//go:build interop

package pgtest

import (
	"bytes"
	"context"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5/pgproto3"
)

// A Fault is what a [Link] does to one request.
type Fault int

const (
	// LoseRequest cuts the connection instead of passing the request on.
	LoseRequest Fault = iota + 1
	// LoseAnswer cuts the connection when the answer comes.
	LoseAnswer
	// FailAnswer puts an error in the place of the answer, as a proxy or a late cancel can.
	FailAnswer
	// DelayRequest cuts the client off, and passes the request on after Release.
	DelayRequest
	// StallRequest passes on the start of the request, and then nothing, not even a close.
	StallRequest
	// Partition passes the request on, and then nothing on any connection until Release.
	Partition
)

// A Link is a network between clients and a server that a test can break.
type Link struct {
	// Address is where clients connect.
	Address string

	server   string
	life     context.Context
	relays   sync.WaitGroup
	trap     atomic.Pointer[trap]
	released chan struct{}
	frozen   atomic.Pointer[chan struct{}]
}

type trap struct {
	marker []byte
	fault  Fault
}

// Link starts a link to the server, and returns it with url changed to lead through it.
func (s *Server) Link(t testing.TB, url string) (*Link, string) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	life, stop := context.WithCancel(context.Background())
	l := &Link{Address: listener.Addr().String(), server: s.Address, life: life, released: make(chan struct{})}
	l.relays.Go(func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			l.relays.Go(func() { l.relay(client) })
		}
	})
	t.Cleanup(func() {
		stop()
		listener.Close()
		l.relays.Wait()
	})
	return l, strings.Replace(url, s.Address, l.Address, 1)
}

// Arm applies a fault to the next request that contains marker.
func (l *Link) Arm(marker string, fault Fault) { l.trap.Store(&trap{[]byte(marker), fault}) }

// Release lets a delayed request go on, or ends a partition.
func (l *Link) Release() { close(l.released) }

// Freeze makes both sides look hung to each other, until thaw is called.
func (l *Link) Freeze() (thaw func()) {
	thawed := make(chan struct{})
	l.frozen.Store(&thawed)
	return sync.OnceFunc(func() { close(thawed) })
}

func (l *Link) await(c <-chan struct{}) {
	select {
	case <-c:
	case <-l.life.Done():
	}
}

func (l *Link) relay(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", l.server)
	if err != nil {
		return
	}
	defer server.Close()
	defer context.AfterFunc(l.life, func() { client.Close() })()
	var (
		doomed, failed atomic.Bool
		delayed        bool
	)
	answered := make(chan struct{})
	l.relays.Go(func() {
		defer close(answered)
		defer client.Close()
		l.copy(client, server, func([]byte) bool { return !doomed.Load() })
		if failed.Load() {
			answer, _ := (&pgproto3.ErrorResponse{Severity: "ERROR", SeverityUnlocalized: "ERROR", Code: "57014"}).Encode(nil)
			answer, _ = (&pgproto3.ReadyForQuery{TxStatus: 'I'}).Encode(answer)
			_, _ = client.Write(answer) // the test sees what comes of it
		}
	})
	l.copy(server, client, func(request []byte) bool {
		t := l.trap.Load()
		if t == nil || !bytes.Contains(request, t.marker) || !l.trap.CompareAndSwap(t, nil) {
			return true
		}
		if t.fault == Partition {
			l.frozen.Store(&l.released)
			return true
		}
		failed.Store(t.fault == FailAnswer)
		doomed.Store(true)
		switch t.fault {
		case DelayRequest:
			client.Close()
			l.await(l.released)
		case StallRequest:
			_, _ = server.Write(request[:bytes.Index(request, t.marker)]) // the test sees what comes of it
			<-l.life.Done()
		}
		delayed = t.fault == DelayRequest
		return t.fault != LoseRequest
	})
	if delayed {
		l.await(answered)
	}
}

// copy passes on what it reads, for as long as pass agrees.
func (l *Link) copy(to, from net.Conn, pass func([]byte) bool) {
	for buffer := make([]byte, 64<<10); ; {
		n, err := from.Read(buffer)
		if thawed := l.frozen.Load(); thawed != nil {
			l.await(*thawed)
		}
		if err != nil || !pass(buffer[:n]) {
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
