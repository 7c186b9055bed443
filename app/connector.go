package app

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

const connectWithin = 10 * time.Second

// A connector opens sockets to the nodes. One goroutine at a time uses it.
type connector struct {
	dialer websocket.Dialer
	header http.Header
	// urls starts with the one to try first.
	urls    []string
	buffers frame.Buffers
	// client and attempt are for the next [op.Open].
	client, attempt uint64
	// retryNow ends the pause between two attempts.
	retryNow chan struct{}
	// heard is for the watchdog of the latest socket.
	heard atomic.Bool
}

func (c *connector) init(config *Config) error {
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
		c.urls = append(c.urls, u.String())
	}
	c.header = http.Header{"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte(config.Application+":"+config.Secret))}}
	c.dialer = websocket.Dialer{
		Proxy: http.ProxyFromEnvironment, TLSClientConfig: config.TLS.Clone(), Subprotocols: frame.Subprotocols(),
		WriteBufferSize: 2 * frame.FlushAt, WriteBufferPool: new(sync.Pool),
	}
	c.dialer.NetDialContext = new(net.Dialer).DialContext
	if config.DialContext != nil {
		c.dialer.NetDialContext, c.dialer.Proxy = config.DialContext, nil
	}
	// A config that net/http has used offers HTTP/2, which the library cannot speak.
	if tls := c.dialer.TLSClientConfig; tls != nil {
		tls.NextProtos = nil
	}
	c.retryNow = make(chan struct{}, 1)
	c.client = uint64(rand.Int64())
	return nil
}

// rotate makes the first URL the last to try.
func (c *connector) rotate() { c.urls = append(c.urls[1:], c.urls[0]) }

// dial opens a socket to the first URL.
func (c *connector) dial(ctx context.Context) (*websocket.Conn, error) {
	// While it waits for a proxy's or the server's answer, the library ignores cancellation.
	dialer, keep := c.dialer, func() bool { return true }
	dialer.NetDialContext = func(_ context.Context, network, address string) (net.Conn, error) {
		conn, err := c.dialer.NetDialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		keep = context.AfterFunc(ctx, func() { _ = conn.Close() })
		return watchedConn{conn, &c.heard}, nil
	}
	socket, err := handshake(ctx, &dialer, c.urls[0], c.header)
	if !keep() {
		return nil, contextError(ctx)
	}
	return socket, err
}

func handshake(ctx context.Context, dialer *websocket.Dialer, url string, header http.Header) (_ *websocket.Conn, err error) {
	// The library panics if a proxy refuses with a status that has no words after it.
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("the handshake failed, as it does when a proxy refuses: %v", problem)
		}
	}()
	socket, response, err := dialer.DialContext(ctx, url, header)
	if response == nil {
		return nil, err
	}
	defer response.Body.Close()
	switch {
	case errors.Is(err, websocket.ErrBadHandshake):
		return nil, refusal(response)
	case err == nil && !slices.Contains(dialer.Subprotocols, socket.Subprotocol()):
		_ = socket.Close()
		return nil, fmt.Errorf("the server does not speak %s", frame.Subprotocol)
	}
	return socket, err
}

// refusal reads the body of a refused handshake, whose start the library has kept.
func refusal(response *http.Response) error {
	body, _ := io.ReadAll(response.Body)
	for _, reason := range [...]types.Reason{types.ErrUnauthorized, types.ErrRateLimited, types.ErrTooMany, types.ErrUnavailable} {
		if text, found := strings.CutPrefix(string(body), string(reason)+": "); found {
			return reason.Errorf("%s", strings.TrimSpace(text))
		}
	}
	return fmt.Errorf("the answer is %s: %.100q", response.Status, body)
}
