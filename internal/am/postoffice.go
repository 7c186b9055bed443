package am

import (
	"sync"

	"github.com/osa-am/parlay/internal/store"
)

// The postOffice knows who on this node takes the messages of each mailbox. Unlike
// the catalog it is used from many goroutines.
type postOffice struct {
	// sweep asks for an early look at the backlogs.
	sweep chan struct{}
	// These hold *fetch and *sessionCall, so that an idle session has to hold neither.
	fetches, calls sync.Pool

	mu          sync.Mutex // guards the rest
	attachments map[store.MailboxID]*Attachment
	// pushed has every live manager whose carrier is not Session.
	pushed   map[store.MailboxID]*pusher
	couriers map[Carrier]Courier
	closed   bool
}

func (p *postOffice) init() {
	p.sweep = make(chan struct{}, 1)
	p.fetches.New = func() any { return new(fetch) }
	p.calls.New = func() any { return new(sessionCall) }
	p.attachments, p.pushed, p.couriers = make(map[store.MailboxID]*Attachment), make(map[store.MailboxID]*pusher), make(map[Carrier]Courier)
}

// signal wakes whoever waits on a channel with room for one.
func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (p *postOffice) nudgeSweep() { signal(p.sweep) }

// close keeps new pushers from starting.
func (p *postOffice) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
}

// changed is told of each change to a manager's rows. The change may yet be rolled
// back, so it only prompts others to look.
func (p *postOffice) changed(m *manager) {
	p.mu.Lock()
	a, pusher := p.attachments[m.id], p.pushed[m.id]
	switch {
	case m.application == nil:
		delete(p.pushed, m.id)
	case pusher == nil && m.Carrier != Session:
		p.pushed[m.id] = newPusher(m)
	}
	if pusher != nil {
		close(pusher.rerouted)
		pusher.rerouted = make(chan struct{})
	}
	p.mu.Unlock()
	if a != nil && (m.application == nil || m.Epoch != a.epoch) {
		a.recheck()
	}
}

// posted passes on that a mailbox has durable messages up to a sequence number.
func (s *Service) posted(id store.MailboxID, through uint64) {
	p := &s.post
	p.mu.Lock()
	defer p.mu.Unlock()
	if a := p.attachments[id]; a != nil {
		a.posted(through)
	}
	pusher := p.pushed[id]
	if pusher == nil {
		return
	}
	pusher.through = max(pusher.through, through)
	signal(pusher.wake)
	if courier := p.couriers[pusher.spec.Carrier]; courier != nil && !pusher.running && !p.closed {
		pusher.running = true
		s.workers.Go(func() { pusher.run(s, courier) })
	}
}
