package netguard

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/osa-am/parlay/types"
)

const (
	// httpTimeout bounds one request, with the reading of its answer.
	httpTimeout    = 15 * time.Second
	maxHeaderBytes = 64 << 10
	maxClients     = 1024
)

// CheckURL refuses a URL that could never be called under a rule, so that its owner learns of
// it at once. It fails with [types.ErrInvalidArgument] or [types.ErrUnauthorized].
func (g Guard) CheckURL(ctx context.Context, rule Rule, text string) error {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || !validPort(u.Port()) {
		return types.ErrInvalidArgument.Errorf("it is not an http or https URL")
	}
	_, err = g.Resolve(ctx, rule, u.Hostname())
	if err != nil && !errors.Is(err, types.ErrUnauthorized) {
		return types.ErrInvalidArgument.Errorf("the host %.64q cannot be resolved", u.Hostname())
	}
	return err
}

func validPort(port string) bool {
	n, err := strconv.ParseUint(port, 10, 16)
	return port == "" || err == nil && n > 0
}

// HTTPClients has a connection pool for each rule. A shared pool would let an application
// reuse a connection to a host that its own rule forbids. It is safe for concurrent use.
type HTTPClients struct {
	Guard Guard

	mu      sync.Mutex // guards clients
	clients map[string]*http.Client
}

// For returns a client that connects only within a rule. It uses no proxy and follows no redirect.
func (c *HTTPClients) For(rule Rule) *http.Client {
	key := fmt.Sprint(rule.Caller, rule.Hosts)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.clients[key] != nil {
		return c.clients[key]
	}
	if c.clients == nil || len(c.clients) >= maxClients {
		c.clients = make(map[string]*http.Client) // the idle connections of the old ones time out
	}
	c.clients[key] = c.Guard.newClient(rule)
	return c.clients[key]
}

// Close closes the idle connections.
func (c *HTTPClients) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, client := range c.clients {
		client.CloseIdleConnections()
	}
}

func (g Guard) newClient(rule Rule) *http.Client {
	dial := func(ctx context.Context, _, address string) (net.Conn, error) {
		host, port, _ := net.SplitHostPort(address)
		number, err := strconv.ParseUint(port, 10, 16)
		if err != nil {
			return nil, fmt.Errorf("%q has no port", address)
		}
		return g.Connect(ctx, rule, host, uint16(number))
	}
	return &http.Client{
		Timeout:       httpTimeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			DialContext:            dial,
			DisableCompression:     true,
			IdleConnTimeout:        4 * time.Second, // below the 5 s after which Apache and Node hang up
			MaxIdleConnsPerHost:    16,
			MaxResponseHeaderBytes: maxHeaderBytes,
			TLSHandshakeTimeout:    httpTimeout,
		},
	}
}
