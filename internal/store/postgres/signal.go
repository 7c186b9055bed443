package postgres

import (
	"context"
	"encoding/json"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

const (
	channel = "parlay"
	// signalMailboxes keeps a signal below NOTIFY's limit of 8,000 bytes.
	signalMailboxes = 150
	// announceEvery lets the posts of a busy node share signals.
	announceEvery = 10 * time.Millisecond
)

// A signal is what one node tells the others, as JSON through NOTIFY. It is sent
// apart from any batch, because transactions that notify commit one at a time.
type signal struct {
	From int64 `json:"from"`
	// Posted has sequence numbers up to which mailboxes are durable.
	Posted map[store.MailboxID]uint64 `json:"posted,omitempty"`
	// Ask is a question to another node, and Answer one that From has dealt with.
	Ask    *question `json:"ask,omitempty"`
	Answer *question `json:"answer,omitempty"`
}

// tell sends a signal, if it can. The service's sweep finds posts that were missed,
// and questions are asked again.
func (s *Store) tell(ctx context.Context, sig signal) {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	sig.From = s.node
	payload, _ := json.Marshal(sig) // numbers cannot fail
	_, _ = s.signals.Exec(ctx, `select pg_notify('`+channel+`', $1)`, string(payload))
}

// hear acts on a signal, without blocking.
func (s *Store) hear(payload string) {
	var sig signal
	if json.Unmarshal([]byte(payload), &sig) != nil || sig.From == s.node {
		return
	}
	s.replies.heard(sig.From, sig.Answer)
	for id, through := range sig.Posted {
		s.observer.Posted(id, through)
	}
	if q := sig.Ask; q != nil && q.Node == s.node {
		s.workers.Go(func() { s.answer(*q) })
	}
}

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
