package postgres

import (
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

const (
	// signalMailboxes keeps a signal below NOTIFY's limit of 8,000 bytes.
	signalMailboxes = 150
	// announceEvery lets the posts of a busy node share signals.
	announceEvery = 10 * time.Millisecond
)

// The outbox has the posts that other nodes have yet to be told of.
type outbox struct {
	wake chan struct{}

	mu     sync.Mutex // guards posted
	posted map[store.MailboxID]uint64
}

func (o *outbox) add(boxes []store.Mailbox) {
	if len(boxes) == 0 {
		return
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.posted == nil {
		o.posted = make(map[store.MailboxID]uint64)
	}
	for _, box := range boxes {
		o.posted[box.ID] = box.Posted
	}
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

// take empties the outbox into signals.
func (o *outbox) take() (signals []signal) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for id, through := range o.posted {
		if len(signals) == 0 || len(signals[len(signals)-1].Posted) == signalMailboxes {
			signals = append(signals, signal{Posted: make(map[store.MailboxID]uint64)})
		}
		signals[len(signals)-1].Posted[id] = through
	}
	clear(o.posted)
	return signals
}

// announce tells other nodes of posts until the store is closed.
func (s *Store) announce() {
	for alive := true; alive; alive = pause(s.life, announceEvery) {
		select {
		case <-s.outbox.wake:
		case <-s.life.Done():
			return
		}
		for _, sig := range s.outbox.take() {
			s.tell(s.life, sig)
		}
	}
}
