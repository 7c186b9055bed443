package app

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"time"

	"github.com/osa-am/parlay/types"
)

const firstRetry, lastRetry = 25 * time.Millisecond, 2 * time.Second

// permanent reports whether trying again cannot help.
func permanent(err error) bool {
	reason, _ := errors.AsType[types.Reason](err)
	switch reason {
	case "", types.ErrUnavailable, types.ErrRateLimited, types.ErrTooMany:
		return false
	}
	return true
}

// nodeAtFault reports whether a connection was lost because its node is silent or cannot
// serve. Such a node would keep a new connection waiting too, so the others are tried first.
func nodeAtFault(err error) bool {
	network, ok := errors.AsType[net.Error](err)
	return ok && network.Timeout() || errors.Is(err, types.ErrUnavailable)
}

// connect tries each URL once.
func (c *Client) connect(ctx context.Context) (*connection, error) {
	var problems []error
	for range c.connector.urls {
		conn, err := c.open(ctx)
		if err == nil {
			return conn, nil
		}
		err = fmt.Errorf("connecting to %s: %w", c.connector.urls[0], err)
		problems = append(problems, err)
		if permanent(err) {
			return nil, err
		}
		c.connector.rotate()
	}
	return nil, errors.Join(problems...)
}

// stayConnected runs connections, one after another, until the client stops.
func (c *Client) stayConnected(conn *connection) {
	var err error
	c.connector.attempt = 1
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
			if nodeAtFault(err) {
				c.connector.rotate()
			}
		}
		select {
		case <-time.After(wait/2 + rand.N(wait/2)):
		case <-c.connector.retryNow:
		case <-c.Done():
		}
		conn, err = c.connect(c.life)
		if err == nil {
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

// received returns the latest sequence number that has come. If it has risen, the
// connection worked, and the back-off starts again.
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
	case c.closing != 0:
		return ErrClosed
	case permanent(err):
		return err
	}
	return c.Err()
}
