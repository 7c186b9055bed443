// Package iioptest plays a legacy Parlay application over IIOP, with the habits
// of real ones, for tests and benchmarks.
package iioptest

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
)

// Options say who an application is and how it behaves.
type Options struct {
	// Server is the host and port of the gateway's IIOP listener.
	Server     string
	ID, Secret string
	// Host is what its references say, if not 127.0.0.1, where it listens.
	Host      string
	Handshake Handshake
	Dialect   chap.Dialect
	// Passive makes it wait to be challenged, and never challenge.
	Passive bool
	// Fragment, if set, is the size at which it cuts its requests.
	Fragment int
	// Latin1 makes it negotiate no code set, like older ORBs.
	Latin1 bool
	// Dummy, if set, is its signature, and its answer to a Parlay 3 challenge.
	Dummy []byte
	// Algorithm is what it asks the Framework to sign with, if not NULL.
	Algorithm string
}

// An Application is a big-endian ORB with the objects that the gateway calls.
type Application struct {
	Options
	// Access is set by Authenticate, the next four by Sign.
	Access     csapi.IpAccessStub
	Agreements csapi.IpServiceAgreementManagementStub
	Token      string
	Manager    csapi.IpAccountManagerStub
	ManagerRef op.Ref
	// Heard gets the names of the Framework's pulses and terminations.
	Heard chan string

	client   *orb.Client
	server   *orb.Server
	endpoint giop.Endpoint
	servants sync.Map // orb.Servant by key
	// monitor is locked during some calls and needed by the Framework's
	// callbacks, so that one which is made too early deadlocks.
	monitor sync.Mutex
}

// Start opens an application's listener on the loopback interface.
func Start(o Options) (*Application, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	a := &Application{Options: o, Heard: make(chan string, 1024), client: orb.NewClient(30*time.Second, 16<<20)}
	a.endpoint = giop.Endpoint{Host: cmp.Or(o.Host, "127.0.0.1"), Port: uint16(listener.Addr().(*net.TCPAddr).Port)}
	a.server = orb.Serve(listener, a.locate, orb.Limits{Message: 2 << 20}, slog.New(slog.DiscardHandler))
	return a, nil
}

// Close drops the application's connections without telling the gateway.
func (a *Application) Close() {
	a.client.Close()
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	a.server.Shutdown(ctx)
}

// Connect goes through the whole access sequence.
func (a *Application) Connect(ctx context.Context) error {
	if err := a.Authenticate(ctx); err != nil {
		return err
	}
	return a.Sign(ctx)
}

func (a *Application) locate(ctx context.Context, key string) (orb.Servant, error) {
	servant, ok := a.servants.Load(key)
	if !ok {
		return orb.Servant{}, orb.ObjectNotExist.Because(nil)
	}
	orb.RequestOf(ctx).MarkAuthenticated()
	return servant.(orb.Servant), nil
}

// Serve puts a servant under a key and returns its reference.
func (a *Application) Serve(key string, servant orb.Servant) op.Ref {
	a.servants.Store(key, servant)
	p := giop.Profile{Version: giop.V12, Endpoints: []giop.Endpoint{a.endpoint}, Key: key, CodeSet: giop.UTF8}
	if a.Latin1 {
		p.CodeSet = 0
	}
	return p.Ref(servant.Types[0])
}

// Withdraw removes a servant. That of IpClientAccess has the key "access".
func (a *Application) Withdraw(key string) { a.servants.Delete(key) }

// Listen serves an IpAppAccountManager that gives its callbacks to hear.
func (a *Application) Listen(key string, hear func(context.Context, op.Callback) error) op.Ref {
	return a.Serve(key, csapi.ServeIpAppAccountManager(hear))
}

// Object prepares calls to one of the gateway's objects.
func (a *Application) Object(ref op.Ref) *orb.Object {
	if p, err := giop.ParseRef(ref); err == nil && a.Latin1 {
		p.CodeSet = 0
		ref = p.Ref("")
	}
	return a.client.Object(ref, orb.Route{Name: "gateway", Dial: a.dial})
}

// Corbaloc prepares calls to corbaloc::Server/key, which means GIOP 1.0.
func (a *Application) Corbaloc(key string) *orb.Object {
	addr, err := net.ResolveTCPAddr("tcp", a.Server)
	if err != nil {
		return a.Object("")
	}
	return a.Object(giop.Profile{Endpoints: []giop.Endpoint{{Host: addr.IP.String(), Port: uint16(addr.Port)}}, Key: key}.Ref(""))
}

func (a *Application) dial(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", to.String())
	if err != nil || a.Fragment == 0 {
		return conn, err
	}
	return fragmenter{conn, a.Fragment}, nil
}
