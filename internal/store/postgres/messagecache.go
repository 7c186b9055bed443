package postgres

import (
	"sync"

	"github.com/osa-am/parlay/internal/store"
)

// recentBytes bounds the memory of recent. A message costs its body and messageBytes.
const recentBytes, messageBytes = 32 << 20, 128

// recent remembers the latest unacknowledged messages that this node has posted,
// which spares a session a query after each batch. Anything may be forgotten.
type recent struct {
	mu    sync.Mutex // guards the rest
	runs  map[store.MailboxID]run
	bytes int
}

// get returns a run that later updates leave as it is.
func (r *recent) get(id store.MailboxID) run {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.runs[id]
}

// update takes in the mailboxes of a batch that has been committed.
func (r *recent) update(boxes map[store.MailboxID]*mailbox) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.runs == nil || r.bytes > recentBytes {
		r.runs, r.bytes = make(map[store.MailboxID]run), 0
	}
	for id, box := range boxes {
		kept := r.runs[id]
		if kept.last != box.Posted-uint64(len(box.bodies)) {
			// Another node has posted in between, or the mailbox was dropped.
			r.bytes, kept = r.bytes-cost(kept.bodies), run{}
		}
		kept = run{last: box.Posted, bodies: append(kept.bodies, box.bodies...)}
		gone := uint64(len(kept.bodies)) - min(uint64(len(kept.bodies)), box.Waiting())
		r.bytes += cost(box.bodies) - cost(kept.bodies[:gone])
		kept.bodies = kept.bodies[gone:]
		if len(kept.bodies) > 0 {
			r.runs[id] = kept
		} else {
			delete(r.runs, id)
		}
	}
}

func cost(bodies [][]byte) (bytes int) {
	for _, body := range bodies {
		bytes += len(body) + messageBytes
	}
	return bytes
}
