package postgres

import (
	"context"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// A question asks a node to say when it has replied to the calls that a mailbox's
// messages answer, up to a sequence number. The owner of a mailbox asks before it
// pushes what another node has posted, so that no callback overtakes its reply.
type question struct {
	Node    int64           `json:"node"`
	Mailbox store.MailboxID `json:"mailbox"`
	Through uint64          `json:"through"`
}

// replies has the questions that this node is waiting on.
type replies struct {
	mu   sync.Mutex // guards the rest
	open map[question]chan struct{}
	// silent has the nodes that did not answer in time and have sent no signal since.
	// They are presumed dead, and a dead node sends no reply that could be overtaken.
	silent map[int64]bool
}

// expect returns a channel that the answer closes, or nil if the node is presumed dead.
func (r *replies) expect(q question) <-chan struct{} {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.silent[q.Node] {
		return nil
	}
	if r.open == nil {
		r.open, r.silent = make(map[question]chan struct{}), make(map[int64]bool)
	}
	r.open[q] = make(chan struct{})
	return r.open[q]
}

func (r *replies) forget(q question, timedOut bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.open, q)
	if timedOut {
		r.silent[q.Node] = true
	}
}

func (r *replies) heard(from int64, answer *question) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.silent, from)
	if answer != nil && r.open[*answer] != nil {
		close(r.open[*answer])
		delete(r.open, *answer)
	}
}

// awaitReplies asks each other node that has posted outcomes among the runs.
func (s *Store) awaitReplies(ctx context.Context, id store.MailboxID, through uint64, runs []storedRun) error {
	latest := make(map[int64]uint64)
	for _, r := range runs {
		if r.replier != 0 && r.replier != s.node {
			latest[r.replier] = min(r.last, through)
		}
		if r.last >= through {
			break
		}
	}
	for node, last := range latest {
		s.ask(ctx, question{node, id, last})
	}
	return ctx.Err()
}

// ask returns with the answer, when ctx ends, or after a Timeout without one.
func (s *Store) ask(ctx context.Context, q question) {
	answered := s.replies.expect(q)
	if answered == nil {
		return
	}
	const tries = 10
	for range tries {
		s.sendSignal(ctx, signal{Ask: &q})
		select {
		case <-answered:
			return
		case <-ctx.Done():
			s.replies.forget(q, false)
			return
		case <-time.After(s.options.Timeout / tries):
		}
	}
	s.replies.forget(q, true)
}

func (s *Store) answer(q question) {
	ctx, cancel := context.WithTimeout(s.ctx, s.options.Timeout)
	defer cancel()
	if r, ok := s.observer.(store.Replier); !ok || r.Replied(ctx, q.Mailbox, q.Through) == nil {
		s.sendSignal(ctx, signal{Answer: &q})
	}
}
