package orb

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Route opens connections.
type Route struct {
	// Name tells routes apart. Only calls on routes of one name share
	// connections, so one route never uses what another was allowed to dial.
	// Without a name, each call has a connection of its own.
	Name string
	Dial func(ctx context.Context, to giop.Endpoint) (net.Conn, error)
}

// A Client calls objects. Calls to one server share a connection, which closes
// when it has been idle for a minute.
type Client struct {
	maxReply int
	timeout  time.Duration
	ctx      context.Context // of its connections; ends with Close
	cancel   context.CancelFunc
	running  sync.WaitGroup
	targets  targetCache

	mu    sync.Mutex // guards conns, and running against Close
	conns map[connKey]*clientConn
}

type connKey struct {
	route, endpoints string
	version          giop.Version
	codeSet          giop.CodeSet
}

// NewClient returns a client that gives each call timeout to finish, and takes
// replies of up to maxReply bytes.
func NewClient(timeout time.Duration, maxReply int) *Client {
	c := &Client{maxReply: maxReply, timeout: timeout, conns: map[connKey]*clientConn{}}
	c.ctx, c.cancel = context.WithCancel(context.Background())
	return c
}

// Close fails the calls in progress and waits for the connections to end.
func (c *Client) Close() {
	c.mu.Lock()
	c.cancel()
	c.mu.Unlock()
	c.running.Wait()
}

// An Object is a remote object, ready to be called.
type Object struct {
	client  *Client
	route   Route
	profile giop.Profile
	key     connKey
	err     error
}

// Object prepares calls to ref. If ref is unusable, they fail with INV_OBJREF.
func (c *Client) Object(ref op.Ref, route Route) *Object {
	t, err := c.targets.parse(ref)
	if err != nil {
		return &Object{err: InvalidReference.Because(err)}
	}
	key := connKey{route: route.Name, endpoints: t.endpoints, version: t.profile.Version, codeSet: t.profile.CodeSet}
	return &Object{client: c, route: route, profile: t.profile, key: key}
}

const (
	// resends bounds how often a call is sent again to a server that keeps closing the connection.
	resends = 3
	// maxForwards bounds the LOCATION_FORWARD replies that one call follows.
	maxForwards = 4
)

// Call sends what args writes and gives the answer to result; either may be
// nil. It fails with a *UserException or a *SystemException. A request is sent
// again only if the server has said that it did not run it.
//
// A forward is followed on the same route, so the route's dialer checks each hop.
// It is not remembered: the next call starts at the original reference again.
func (o *Object) Call(ctx context.Context, operation string, args func(*cdr.Encoder), result func(*cdr.Decoder)) error {
	if o.err != nil {
		return o.err
	}
	if args == nil {
		args = func(*cdr.Encoder) {}
	}
	ctx, cancel := context.WithTimeout(ctx, o.client.timeout)
	defer cancel()
	current := o
	for forwards := 0; ; {
		r := current.send(ctx, operation, args)
		if r.status == giop.LocationForward || r.status == giop.LocationForwardPerm {
			forwards++
			if forwards > maxForwards {
				return Transient.Because(fmt.Errorf("the call was forwarded more than %d times", maxForwards))
			}
			current = o.client.Object(r.body.Ref(), o.route)
			continue
		}
		err := r.decode(result)
		if current.profile.CodeSet != giop.UTF8 || !refusedText(err) {
			return err
		}
		current = current.inLatin1()
	}
}

// refusedText reports whether the server could not convert a string, and so did not run
// the request. omniORB takes UTF-8, but does that for one character that its native Latin-1 lacks.
func refusedText(err error) bool {
	e, ok := errors.AsType[*SystemException](err)
	return ok && e.Name == DataConversion && e.Completed == CompletedNo
}

// inLatin1 returns the same object, called in Latin-1. A character that Latin-1 lacks
// is then sent as a question mark.
func (o *Object) inLatin1() *Object {
	latin1 := *o
	latin1.profile.CodeSet = giop.Latin1
	latin1.key.codeSet = giop.Latin1
	return &latin1
}

// send sends one request and waits for its reply.
func (o *Object) send(ctx context.Context, operation string, args func(*cdr.Encoder)) reply {
	if o.err != nil {
		return reply{err: o.err}
	}
	h := giop.RequestHeader{Key: o.profile.Key, Operation: operation, CodeSet: o.profile.CodeSet}
	for range 1 + resends {
		conn := o.connection()
		if conn == nil {
			return reply{err: Transient.Because(net.ErrClosed)}
		}
		r := conn.call(ctx, h, args)
		if o.route.Name == "" {
			conn.cancel()
		}
		if !errors.Is(r.err, errNotRun) {
			return r
		}
	}
	return reply{err: Transient.Because(errNotRun)}
}

// Exists reports whether the object answers. An old ORB may not know the question,
// but its refusal is an answer too.
func (o *Object) Exists(ctx context.Context) bool {
	var gone bool
	err := o.Call(ctx, "_non_existent", nil, func(d *cdr.Decoder) { gone = d.Bool() })
	return err == nil && !gone || errors.Is(err, BadOperation)
}

// connection returns a connection that is open or opening, or nil after Close.
func (o *Object) connection() *clientConn {
	c := o.client
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ctx.Err() != nil {
		return nil
	}
	conn := c.conns[o.key]
	if conn == nil {
		conn = newClientConn(c, o.key)
		if o.route.Name != "" {
			c.conns[o.key] = conn
		}
		c.running.Go(func() { conn.run(o.dial) })
	}
	return conn
}

func (c *Client) forget(conn *clientConn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.conns[conn.key] == conn {
		delete(c.conns, conn.key)
	}
}

// dial tries the endpoints in turn, each for its share of the time.
func (o *Object) dial(ctx context.Context) (net.Conn, error) {
	var failures []error
	share := o.client.timeout / time.Duration(len(o.profile.Endpoints))
	for _, endpoint := range o.profile.Endpoints {
		ctx, cancel := context.WithTimeout(ctx, share)
		conn, err := o.route.Dial(ctx, endpoint)
		cancel()
		if err == nil {
			return conn, nil
		}
		failures = append(failures, err)
	}
	return nil, errors.Join(failures...)
}

// A reply is a Reply's body, or why none came.
type reply struct {
	status giop.Status
	body   cdr.Decoder
	err    error
}

func (r *reply) decode(result func(*cdr.Decoder)) (err error) {
	switch {
	case r.err != nil:
		return r.err
	case r.status == giop.UserException:
		err = &UserException{ID: r.body.Str(), Members: &r.body}
	case r.status == giop.SystemException:
		err = readSystemException(&r.body)
	case r.status != giop.NoException:
		return Transient.Because(fmt.Errorf("the reply has status %d, which is not supported", r.status))
	case result != nil:
		result(&r.body)
	}
	if r.body.Err() != nil {
		return Marshal.Maybe(r.body.Err())
	}
	return err
}
