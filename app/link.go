package app

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/frame"
	"github.com/osa-am/parlay/types"
)

const (
	connectWithin         = 10 * time.Second
	firstRetry, lastRetry = 25 * time.Millisecond, 2 * time.Second
)

// A link is the way to the servers. One goroutine at a time uses it.
type link struct {
	dialer websocket.Dialer
	header http.Header
	// urls starts with the one to try first.
	urls    []string
	buffers frame.Buffers
	// client and attempt are for the next [frame.Open].
	client, attempt uint64
	// impatient cuts a pause between attempts short.
	impatient chan struct{}
}

func (l *link) init(config *Config) error {
	for _, given := range append([]string{config.URL}, config.Fallbacks...) {
		u, err := url.Parse(given)
		if err == nil {
			u.Scheme = strings.Replace(u.Scheme, "http", "ws", 1)
		}
		if err != nil || u.Scheme != "ws" && u.Scheme != "wss" || u.Host == "" || u.User != nil {
			return errors.New("a server's URL is like ws://127.0.0.1:8640/osa or wss://parlay.example, without credentials")
		}
		if u.Path == "" || u.Path == "/" {
			u.Path = frame.Path
		}
		l.urls = append(l.urls, u.String())
	}
	l.header = http.Header{"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte(config.Application+":"+config.Secret))}}
	l.dialer = websocket.Dialer{
		Proxy: http.ProxyFromEnvironment, TLSClientConfig: config.TLS, Subprotocols: []string{frame.Subprotocol},
		WriteBufferSize: 2 * frame.FlushAt, WriteBufferPool: new(sync.Pool),
	}
	l.impatient, l.client = make(chan struct{}, 1), uint64(rand.Int64())
	return nil
}

// dial opens a socket to the first URL.
func (l *link) dial(ctx context.Context) (*websocket.Conn, error) {
	// While it waits for the server's answer, the library heeds only a deadline.
	keep := func() bool { return true }
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
		keep = context.AfterFunc(ctx, func() { _ = info.Conn.Close() })
	}}
	socket, response, err := l.dialer.DialContext(httptrace.WithClientTrace(ctx, trace), l.urls[0], l.header)
	if !keep() {
		socket, err = nil, context.Cause(ctx)
	}
	if response == nil {
		return socket, err
	}
	defer response.Body.Close()
	if !errors.Is(err, websocket.ErrBadHandshake) {
		return socket, err
	}
	// The library has read the start of the body into memory.
	body, _ := io.ReadAll(response.Body)
	for _, reason := range [...]types.Reason{types.ErrUnauthorized, types.ErrRateLimited, types.ErrTooMany, types.ErrUnavailable} {
		if text, found := strings.CutPrefix(string(body), string(reason)+": "); found {
			return nil, reason.Errorf("%s", strings.TrimSpace(text))
		}
	}
	return nil, fmt.Errorf("the answer is %s: %.100q", response.Status, body)
}

// final reports whether trying again cannot help.
func final(err error) bool {
	reason, _ := errors.AsType[types.Reason](err)
	switch reason {
	case "", types.ErrUnavailable, types.ErrRateLimited, types.ErrTooMany:
		return false
	}
	return true
}

// connect tries each URL once.
func (c *Client) connect(ctx context.Context) (*connection, error) {
	var problems []error
	for range c.link.urls {
		conn, err := c.open(ctx)
		if err == nil {
			return conn, nil
		}
		err = fmt.Errorf("connecting to %s: %w", c.link.urls[0], err)
		if problems = append(problems, err); final(err) {
			return nil, err
		}
		c.link.urls = append(c.link.urls[1:], c.link.urls[0])
	}
	return nil, errors.Join(problems...)
}

// stayConnected runs connections, one after another, until the client stops.
func (c *Client) stayConnected(conn *connection) {
	var err error
	c.link.attempt = 1
	for wait := firstRetry; ; wait = min(2*wait, lastRetry) {
		if conn != nil {
			since, before := time.Now(), c.received()
			if err = conn.run(); time.Since(since) > lastRetry || c.received() > before {
				wait = firstRetry
			}
		}
		if cause := c.stopCause(err); cause != nil {
			c.stop(cause)
			break
		}
		if conn != nil {
			c.config.Log.Warn("parlay: connection lost; resuming", "error", err)
		}
		select {
		case <-time.After(wait/2 + rand.N(wait/2)):
		case <-c.link.impatient:
		case <-c.Done():
		}
		if conn, err = c.connect(c.life); err == nil {
			c.config.Log.Info("parlay: session resumed")
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, pending := range c.calls.list {
		if pending != nil {
			pending.giveUp(c.Err())
		}
	}
}

// received rises only on a connection that has been of some use.
func (c *Client) received() uint64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.inbox.received
}

// stopCause returns why the client cannot go on after err, or nil.
func (c *Client) stopCause(err error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.farewell != 0:
		return ErrClosed
	case final(err):
		return err
	}
	return c.Err()
}
