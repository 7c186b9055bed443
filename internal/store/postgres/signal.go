package postgres

import (
	"context"
	"encoding/json"

	"github.com/osa-am/parlay/internal/store"
)

const channel = "parlay"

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

// sendSignal sends a signal, if it can. The service's sweep finds posts that were missed,
// and questions are asked again.
func (s *Store) sendSignal(ctx context.Context, sig signal) {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	sig.From = s.node
	payload, _ := json.Marshal(sig) // numbers cannot fail
	_, _ = s.signals.Exec(ctx, `select pg_notify('`+channel+`', $1)`, string(payload))
}

// handleSignal acts on a signal, without blocking.
func (s *Store) handleSignal(payload string) {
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
