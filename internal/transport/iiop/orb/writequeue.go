package orb

import (
	"net"
	"runtime"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/wake"
)

// maxIdleBuffer is the most that a writeQueue keeps between writes.
const maxIdleBuffer = 64 << 10

// A writeQueue writes one connection's messages, as many at a time as have queued
// up. Its users bound the queue. A failed write closes the connection.
type writeQueue struct {
	conn    net.Conn
	timeout time.Duration
	wake    chan struct{}
	done    chan struct{}

	mu      sync.Mutex // guards what follows
	queued  []byte
	written []func()
	closed  bool
}

func newWriteQueue(conn net.Conn, timeout time.Duration) *writeQueue {
	q := &writeQueue{conn: conn, timeout: timeout, wake: make(chan struct{}, 1), done: make(chan struct{})}
	go q.run()
	return q
}

// send queues a copy of message. It calls written, if that is not nil, once the
// message has left or never will.
func (q *writeQueue) send(message []byte, written func()) {
	q.mu.Lock()
	closed := q.closed
	if !closed {
		q.queued = append(q.queued, message...)
		if written != nil {
			q.written = append(q.written, written)
		}
	}
	q.mu.Unlock()
	if closed && written != nil {
		written()
	}
	wake.Up(q.wake)
}

// close writes what is queued and stops.
func (q *writeQueue) close() {
	q.mu.Lock()
	q.closed = true
	q.mu.Unlock()
	wake.Up(q.wake)
	<-q.done
}

func (q *writeQueue) run() {
	defer close(q.done)
	var batch []byte
	var written []func()
	for closed := false; !closed; {
		<-q.wake
		runtime.Gosched() // lets the other senders that one commit woke join this write
		q.mu.Lock()
		batch, q.queued = q.queued, batch[:0]
		written, q.written = q.written, written[:0]
		closed = q.closed
		q.mu.Unlock()
		q.write(batch)
		for _, f := range written {
			f()
		}
		clear(written)
		if cap(batch) > maxIdleBuffer {
			batch = nil
		}
	}
}

func (q *writeQueue) write(batch []byte) {
	if len(batch) == 0 {
		return
	}
	_ = q.conn.SetWriteDeadline(time.Now().Add(q.timeout)) // fails only if Write will
	if _, err := q.conn.Write(batch); err != nil {
		q.conn.Close()
	}
}
