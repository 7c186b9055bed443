package orb

import (
	"net"
	"runtime"
	"sync"
	"time"
)

// maxIdleBuffer is the most that an outbox keeps between writes.
const maxIdleBuffer = 64 << 10

// An outbox writes one connection's messages, as many at a time as have queued
// up. Its users bound the queue. A failed write closes the connection.
type outbox struct {
	conn    net.Conn
	timeout time.Duration
	wake    chan struct{}
	done    chan struct{}

	mu      sync.Mutex // guards what follows
	queued  []byte
	written []func()
	closed  bool
}

func newOutbox(conn net.Conn, timeout time.Duration) *outbox {
	o := &outbox{conn: conn, timeout: timeout, wake: make(chan struct{}, 1), done: make(chan struct{})}
	go o.run()
	return o
}

// send queues a copy of message. It calls written, if that is not nil, once the
// message has left or never will.
func (o *outbox) send(message []byte, written func()) {
	o.mu.Lock()
	closed := o.closed
	if !closed {
		o.queued = append(o.queued, message...)
		if written != nil {
			o.written = append(o.written, written)
		}
	}
	o.mu.Unlock()
	if closed && written != nil {
		written()
	}
	o.signal()
}

func (o *outbox) signal() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

// close writes what is queued and stops.
func (o *outbox) close() {
	o.mu.Lock()
	o.closed = true
	o.mu.Unlock()
	o.signal()
	<-o.done
}

func (o *outbox) run() {
	defer close(o.done)
	var batch []byte
	var written []func()
	for closed := false; !closed; {
		<-o.wake
		runtime.Gosched() // lets the other senders that one commit woke join this write
		o.mu.Lock()
		batch, o.queued = o.queued, batch[:0]
		written, o.written = o.written, written[:0]
		closed = o.closed
		o.mu.Unlock()
		o.write(batch)
		for _, f := range written {
			f()
		}
		clear(written)
		if cap(batch) > maxIdleBuffer {
			batch = nil
		}
	}
}

func (o *outbox) write(batch []byte) {
	if len(batch) == 0 {
		return
	}
	_ = o.conn.SetWriteDeadline(time.Now().Add(o.timeout)) // fails only if Write will
	if _, err := o.conn.Write(batch); err != nil {
		o.conn.Close()
	}
}
