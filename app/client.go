// Package app is the Go client of a parlay server.
//
// A [Client] is one session. It outlives connections and server restarts: the client
// reconnects, resumes and sends again by itself, and the server applies each call
// once. Any number of goroutines may call at the same time, and their calls share
// writes to the network and to the server's disk.
//
// There are two ways to call. The Client is a [types.IpAccountManager], with the
// standard's requests and callbacks. [Client.Debit], [Client.Balance] and the other
// helpers make one such request and wait for its callback. [Client.StartDebit] and
// [Client.StartCredit] leave the waiting for later, which is the fastest way to make
// many changes, and keeps them in order.
//
// References, [Client.Refund], [Client.Transfer] and holds ([Client.PlaceHold]) are parlay's
// own, and exist only as helpers. With a server that is too old for them, they fail with
// [types.ErrNotSupported] and send nothing.
//
// # Errors
//
// An error that matches [ErrOutcomeUnknown] means that the call may have been
// applied. Every other error means that it was not, and never will be. A refusal
// matches a [types.Reason], such as [types.ErrInsufficientFunds].
//
// # Surviving your own restart
//
// Give each change a [Reference], such as its order number, and send it again whenever
// you do not know its outcome: after [ErrOutcomeUnknown], after a restart, or from another
// replica. The server applies it once, and gives each repeat the first outcome.
// [Client.LookUp] asks what became of a reference without sending the change.
//
// Notifications belong to a session. To miss none across a restart, save [Client.Token]
// and dial with it: a callback is acknowledged only after your handler has returned.
//
// # Testing
//
// Package parlaytest runs a real server inside a test, as the Examples here do.
//
// # Compatibility
//
// Later versions may add fields to the structs, except to [Money], so name the fields in a
// literal.
package app

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var (
	// ErrOutcomeUnknown means that a call was sent, and its context or the session
	// ended before the answer came. A change that has a [Reference] can simply be sent again.
	// If the session lives on, a late Res or Err of IpAppAccountManager goes to the
	// handler, and any other late answer to the log.
	ErrOutcomeUnknown = errors.New("the outcome is unknown")
	// ErrClosed means that the client has been closed or detached.
	ErrClosed = errors.New("the client is closed")
)

// Config says where to connect and as whom.
type Config struct {
	// URL is like "ws://127.0.0.1:8640/osa" or "wss://parlay.example".
	URL string
	// Fallbacks are the URLs of other nodes on the same store. They are tried in turn.
	// While calls are waiting, the client leaves a node that has been silent for 10 to 12 s.
	Fallbacks []string
	// Application and Secret come from "parlay app add".
	Application, Secret string
	// TLS is for wss; nil trusts the system's roots.
	TLS *tls.Config
	// DialContext opens each connection, as in [net/http.Transport]. If it is nil, the
	// client uses TCP, through the proxy that the environment names.
	DialContext func(ctx context.Context, network, address string) (net.Conn, error)

	// Handler gets the callbacks that no object from SetCallback or CreateNotification
	// takes. It is needed with Token, because such objects do not survive a restart.
	Handler types.IpAppAccountManager
	// Token resumes a session, and is empty for a new one.
	Token string
	// Handled is the latest [Delivery.Sequence] whose effects were saved. Saving it
	// with those effects keeps a crash from repeating a callback. It may be 0.
	Handled uint64

	// Log is told of lost connections and failed callbacks; nil is [slog.Default].
	Log *slog.Logger
}

// A Client is a session with the service, from [Dial] or [CreateServiceManager]. It is safe
// for concurrent use, and runs until [Client.Close] or [Client.Detach].
type Client struct {
	config    Config
	connector connector
	life      context.Context // its cause is why the client stopped
	stop      context.CancelCauseFunc
	workers   sync.WaitGroup
	// toSend wakes the goroutine that writes, and toDispatch the one that runs handlers.
	toSend, toDispatch chan struct{}

	mu     sync.Mutex // guards the rest
	opened frame.Opened
	calls  calls
	inbox  inbox
	// closing is set by Close and Detach. The sender then writes its last message.
	closing closeMode
	// progress, if not nil, is closed when a call is answered or a callback handled.
	progress chan struct{}
}

// A closeMode says what becomes of the session when the client stops.
type closeMode int

const (
	detach closeMode = iota + 1 // it stays, to be resumed
	end                         // it is removed
)

// Dial opens a session, or resumes the one of config.Token. It tries each URL once.
// ctx bounds only the dialling.
func Dial(ctx context.Context, config Config) (*Client, error) {
	if config.Token != "" && config.Handler == nil {
		return nil, errors.New("resuming a session needs a Config.Handler for the callbacks that are waiting")
	}
	return start(ctx, config)
}

func start(ctx context.Context, config Config) (*Client, error) {
	config.Log = cmp.Or(config.Log, slog.Default())
	c := &Client{config: config, toSend: make(chan struct{}, 1), toDispatch: make(chan struct{}, 1)}
	c.opened.Token = config.Token
	c.inbox = inbox{
		received: config.Handled, handled: config.Handled,
		bound: make(map[int32][]binding), watchers: make(map[int32][]types.IpAppAccountManager),
	}
	if err := c.connector.init(&c.config); err != nil {
		return nil, err
	}
	conn, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	// The helpers are requests too, and a request needs a callback to be set.
	c.calls.first = c.opened.LastCall + 1
	c.calls.add(&call{request: new(op.SetCallback), done: make(chan struct{})})
	c.life, c.stop = context.WithCancelCause(context.WithoutCancel(ctx))
	c.workers.Go(func() { c.stayConnected(conn) })
	go c.dispatch()
	return c, nil
}

// Token returns what resumes the session. Keep it as you keep the secret.
func (c *Client) Token() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.opened.Token
}

// Property returns the values of a service property, such as P_CURRENCY_ALLOWED, as
// they were when the client last connected.
func (c *Client) Property(name string) []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, p := range c.opened.Properties {
		if p.ServicePropertyName == name {
			return slices.Clone(p.ServicePropertyValueList)
		}
	}
	return nil
}

// Done is closed when the client has stopped for good. [Client.Err] then says why.
func (c *Client) Done() <-chan struct{} { return c.life.Done() }

// Err is nil while the client runs. Afterwards it is [ErrClosed], or the reason why
// the session cannot be resumed, such as [types.ErrSessionEnded].
func (c *Client) Err() error { return context.Cause(c.life) }

// Drain waits until no call is unanswered and every callback that has come, or that
// was waiting when the client connected, has been handled. Do not call it from a
// handler.
func (c *Client) Drain(ctx context.Context) error {
	return c.await(ctx, func() bool {
		return c.calls.empty() && c.inbox.handled >= c.opened.LastSequence && len(c.inbox.queue) == 0
	})
}

// await waits until reached returns true. It calls reached with c.mu locked.
func (c *Client) await(ctx context.Context, reached func() bool) error {
	for {
		c.mu.Lock()
		if reached() {
			c.mu.Unlock()
			return nil
		}
		if c.progress == nil {
			c.progress = make(chan struct{})
		}
		progress := c.progress
		c.mu.Unlock()
		select {
		case <-progress:
		case <-c.Done():
			return c.Err()
		case <-ctx.Done():
			return contextError(ctx)
		}
	}
}

// progressed wakes the goroutines in await. It needs c.mu.
func (c *Client) progressed() {
	if c.progress != nil {
		close(c.progress)
		c.progress = nil
	}
}

// Close ends the session. That removes its notifications and any callbacks that are still
// waiting, and unanswered changes fail with [ErrOutcomeUnknown]. Call [Client.Drain] first
// to avoid both. If the server cannot be reached, the session expires there by itself.
func (c *Client) Close() error { return c.leave(end) }

// Detach stops the client and leaves the session for a later [Dial] with its token.
// Until then the server keeps its callbacks.
func (c *Client) Detach() error { return c.leave(detach) }

// leaveWithin bounds how long Close and Detach wait for the server.
const leaveWithin = 2 * time.Second

func (c *Client) leave(how closeMode) error {
	c.mu.Lock()
	c.closing = cmp.Or(c.closing, how)
	c.mu.Unlock()
	wake.Up(c.toSend)
	wake.Up(c.connector.retryNow)
	defer time.AfterFunc(leaveWithin, func() { c.stop(ErrClosed) }).Stop()
	c.workers.Wait()
	if err := c.Err(); !errors.Is(err, ErrClosed) {
		return err
	}
	return nil
}
