package am

import (
	"context"

	"github.com/osa-am/parlay/internal/store"
)

var _ store.Replier = observer{}

// Replied lets another node wait for the holds of this one.
func (o observer) Replied(ctx context.Context, id store.MailboxID, through uint64) error {
	// The other node can see a commit before this one has heard of it and placed the
	// holds. They are in place once a later command is done.
	if err := o.Ping(ctx); err != nil {
		return err
	}
	for _, held := range o.post.holds(id, through) {
		if !await(ctx, held) {
			return context.Cause(ctx)
		}
	}
	return nil
}

func (p *postOffice) holds(id store.MailboxID, through uint64) (holds []<-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if pusher := p.pushed[id]; pusher != nil {
		for seq, held := range pusher.held {
			if seq <= through {
				holds = append(holds, held)
			}
		}
	}
	return holds
}
