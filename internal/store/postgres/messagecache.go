package postgres

import (
	"sync"

	"github.com/osa-am/parlay/internal/store"
)

// cacheBytes bounds the memory of the cache. A message costs its body and messageBytes.
const cacheBytes, messageBytes = 32 << 20, 128

// A messageCache has the latest unacknowledged messages that this node has posted,
// which spares a session a query after each batch. Any of them may be evicted.
type messageCache struct {
	mu    sync.Mutex // guards the rest
	runs  map[store.MailboxID]run
	bytes int
}

// get returns a run that later updates leave as it is.
func (c *messageCache) get(id store.MailboxID) run {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.runs[id]
}

// update takes in the mailboxes of a batch that has been committed.
func (c *messageCache) update(boxes map[store.MailboxID]*mailbox) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.runs == nil || c.bytes > cacheBytes {
		c.runs, c.bytes = make(map[store.MailboxID]run), 0
	}
	for id, box := range boxes {
		kept := c.runs[id]
		if kept.last != box.Posted-uint64(len(box.bodies)) {
			// Another node has posted in between, or the mailbox was dropped.
			c.bytes, kept = c.bytes-cost(kept.bodies), run{}
		}
		kept = run{last: box.Posted, bodies: append(kept.bodies, box.bodies...)}
		gone := uint64(len(kept.bodies)) - min(uint64(len(kept.bodies)), box.Waiting())
		c.bytes += cost(box.bodies) - cost(kept.bodies[:gone])
		kept.bodies = kept.bodies[gone:]
		if len(kept.bodies) > 0 {
			c.runs[id] = kept
		} else {
			delete(c.runs, id)
		}
	}
}

func cost(bodies [][]byte) (bytes int) {
	for _, body := range bodies {
		bytes += len(body) + messageBytes
	}
	return bytes
}
