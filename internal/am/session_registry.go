package am

import (
	"sync"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/store"
)

// sessions knows which sessions are attached to this node. It is used from many goroutines.
type sessions struct {
	// These hold *delivery.Fetch and *sessionCall, so that an idle session needs neither.
	fetches, calls sync.Pool

	mu          sync.Mutex
	attachments map[store.MailboxID]*Attachment
}

func (s *sessions) init() {
	s.fetches.New = func() any { return new(delivery.Fetch) }
	s.calls.New = func() any { return new(sessionCall) }
	s.attachments = make(map[store.MailboxID]*Attachment)
}

// Connected reports whether a manager is a session that is attached to this node.
func (s *Service) Connected(id store.MailboxID) bool { return s.sessions.attachment(id) != nil }

func (s *sessions) attachment(id store.MailboxID) *Attachment {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.attachments[id]
}

// add registers an attachment and stops the one that it replaces, unless a later one came first.
func (s *sessions) add(a *Attachment) {
	s.mu.Lock()
	defer s.mu.Unlock()
	other := s.attachments[a.id]
	if other != nil && other.epoch >= a.epoch {
		return
	}
	s.attachments[a.id] = a
	if other != nil {
		other.stop(errReplaced())
	}
}

func (s *sessions) remove(a *Attachment) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.attachments[a.id] == a {
		delete(s.attachments, a.id)
	}
}

func (s *sessions) stopAll(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, a := range s.attachments {
		a.stop(err)
	}
}

// changed is told of each change to a manager's rows. The change may yet be rolled
// back, so it only prompts the attachment to look.
func (s *sessions) changed(m *catalog.Manager) {
	if a := s.attachment(m.ID); a != nil && (m.Owner == nil || m.Epoch != a.epoch) {
		a.recheck()
	}
}
