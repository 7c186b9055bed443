package app

import (
	"context"
	"net"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/types"
)

// While calls are waiting, the client checks at each probeInterval that bytes have come
// from the server. It pings after the first silent check, and leaves the node after
// silentProbes in a row: 10 to 12 s after the last byte.
const (
	probeInterval = 2 * time.Second
	silentProbes  = 5
)

// A watchdog notices a node that has frozen with its connection still open. The server's
// own pings are too rare for that.
type watchdog struct {
	// heard is set by every read from the socket.
	heard *atomic.Bool
	// waiting reports whether a call is unanswered.
	waiting func() bool
	// ping must not block.
	ping func()
}

// run returns an error once the node counts as frozen, or nil when ctx ends.
func (w watchdog) run(ctx context.Context) error {
	ticker := time.NewTicker(probeInterval)
	defer ticker.Stop()
	for silent := 0; silent < silentProbes; {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return nil
		}
		if w.heard.Swap(false) || !w.waiting() {
			silent = 0
			continue
		}
		silent++
		if silent == 1 {
			w.ping()
		}
	}
	return types.ErrUnavailable.Errorf("the server has answered neither calls nor a ping for %s", silentProbes*probeInterval)
}

// A watchedConn tells a watchdog of every read. Counting bytes and not messages keeps a
// long answer on a slow link from looking like silence.
type watchedConn struct {
	net.Conn
	heard *atomic.Bool
}

func (c watchedConn) Read(b []byte) (int, error) {
	n, err := c.Conn.Read(b)
	if n > 0 {
		c.heard.Store(true)
	}
	return n, err
}
