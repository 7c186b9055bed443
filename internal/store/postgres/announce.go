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

// announcements are the posts that other nodes have yet to be told of.
type announcements struct {
	wake chan struct{}

	mu     sync.Mutex // guards posted
	posted map[store.MailboxID]uint64
}

func (a *announcements) add(boxes []store.Mailbox) {
	if len(boxes) == 0 {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.posted == nil {
		a.posted = make(map[store.MailboxID]uint64)
	}
	for _, box := range boxes {
		a.posted[box.ID] = box.Posted
	}
	select {
	case a.wake <- struct{}{}:
	default:
	}
}

// take removes the announcements, and returns them as signals.
func (a *announcements) take() (signals []signal) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for id, through := range a.posted {
		if len(signals) == 0 || len(signals[len(signals)-1].Posted) == signalMailboxes {
			signals = append(signals, signal{Posted: make(map[store.MailboxID]uint64)})
		}
		signals[len(signals)-1].Posted[id] = through
	}
	clear(a.posted)
	return signals
}

// announce tells other nodes of posts until the store is closed.
func (s *Store) announce() {
	for alive := true; alive; alive = pause(s.ctx, announceEvery) {
		select {
		case <-s.announcements.wake:
		case <-s.ctx.Done():
			return
		}
		for _, sig := range s.announcements.take() {
			s.sendSignal(s.ctx, sig)
		}
	}
}
