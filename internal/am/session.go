package am

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Attachment is one connection's hold on a session. One goroutine may call
// Submit and another Receive. A later attachment to the session fences it off.
type Attachment struct {
	// Token resumes the session.
	Token string
	// LastCall is the latest call with a kept outcome, and LastSequence the latest
	// kept message, at the time of attaching. Nothing older can follow them.
	LastCall, LastSequence uint64
	// Properties are the service properties that the agreement gave at that time.
	Properties []types.TpServiceProperty

	service *Service
	id      store.MailboxID
	epoch   uint64
	// window holds the calls in flight.
	window *semaphore.Weighted
	wake   chan struct{}

	// lastNumber belongs to Submit. replayed belongs to Receive, and has the calls up
	// to LastCall whose outcomes it has delivered.
	lastNumber uint64
	replayed   []uint64
	// sent is the latest sequence number that Receive has delivered.
	sent atomic.Uint64
	// acknowledged is the latest one from the application; acknowledging says that a
	// job is on its way to pass it on.
	acknowledged  atomic.Uint64
	acknowledging atomic.Bool
	// broken is set when one of its batches has failed, after which calls that are
	// still queued must not overtake that batch's.
	broken atomic.Bool

	mu      sync.Mutex // guards the rest
	through uint64     // the mailbox is durable up to here
	replies []*sessionCall
	err     error
}

// Attach opens a session of an application, or resumes one.
func (s *Service) Attach(ctx context.Context, application string, open op.Open) (*Attachment, error) {
	a, err := store.Do(ctx, s.writer, nil, func(tx store.Tx) (*Attachment, error) {
		m, token, err := s.session(tx, application, open)
		if err != nil {
			return nil, err
		}
		m.update(tx, func(row *managerRow) {
			row.Epoch, row.Client, row.Attempt, row.Expires = row.Epoch+1, open.Client, open.Attempt, s.leaseEnd()
		})
		tx.Acknowledge(m.id, open.Ack)
		box := tx.Mailbox(m.id)
		properties, _ := s.Offer(m.agreement()).Properties() // an offer has neither Ranges nor a Rate
		a := &Attachment{
			Token: token, LastCall: box.LastCall, LastSequence: box.Posted, Properties: properties,
			service: s, id: m.id, epoch: m.Epoch, through: box.Posted,
			window: semaphore.NewWeighted(int64(s.config.Limits.InFlight)), wake: make(chan struct{}, 1),
		}
		a.sent.Store(box.Acknowledged)
		return a, nil
	})
	if err != nil {
		return nil, err
	}
	s.post.mu.Lock()
	if other := s.post.attachments[a.id]; other == nil || other.epoch < a.epoch {
		s.post.attachments[a.id] = a
		if other != nil {
			other.stop(errReplaced())
		}
	}
	s.post.mu.Unlock()
	// Until now it would have missed a post or its own replacement.
	a.recheck()
	return a, nil
}

func (s *Service) session(tx store.Tx, application string, open op.Open) (m *manager, token string, err error) {
	var posted uint64
	token = open.Token
	if token != "" {
		m, err = s.catalog.find(handleOf(token))
		if m != nil && (m.Application != application || m.Carrier != Session) {
			err = (*manager)(nil).check()
		}
		if err != nil {
			return nil, "", err
		}
		// A connection that was given up may arrive after its successor. And a client that
		// has missed its replacement would take another's outcomes for its own.
		if open.Attempt != 0 && (open.Client != m.Client || open.Attempt <= m.Attempt) {
			return nil, "", errReplaced()
		}
		posted = tx.Mailbox(m.id).Posted
	}
	if open.Ack > posted {
		return nil, "", types.ErrProtocol.Errorf("ack is %d, but the session has had %d messages", open.Ack, posted)
	}
	if token == "" {
		return s.createManager(tx, ManagerSpec{Application: application, Carrier: Session})
	}
	return m, token, nil
}

func errReplaced() error {
	return types.ErrSessionReplaced.Errorf("another connection has resumed the session")
}

// manager returns the session's manager, if this is still its attachment.
func (a *Attachment) manager() (*manager, error) {
	m := a.service.catalog.managers[a.id]
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.Epoch != a.epoch {
		return nil, errReplaced()
	}
	return m, nil
}

// stop makes Receive return err.
func (a *Attachment) stop(err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.err == nil {
		a.err = err
	}
	signal(a.wake)
}

func (a *Attachment) posted(through uint64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if through > a.through {
		a.through = through
		signal(a.wake)
	}
}

// A visit is a job that looks at an attachment's session, and stops the attachment
// if that is no longer its own.
type visit struct {
	*Attachment
	// change, if set, writes to the catalog.
	change  func(store.Tx, *manager)
	through uint64
	stale   error
}

func (v *visit) Locks(f *store.LockSet) {
	f.Mailboxes, f.Everything = append(f.Mailboxes, v.id), f.Everything || v.change != nil
}

func (v *visit) Run(tx store.Tx) {
	var m *manager
	m, v.stale = v.manager()
	if v.stale != nil {
		return
	}
	v.acknowledging.Store(false)
	tx.Acknowledge(v.id, v.acknowledged.Load())
	v.through = tx.Mailbox(v.id).Posted
	if v.change != nil {
		v.change(tx, m)
	}
}

func (v *visit) Done(err error) {
	switch {
	case err != nil:
		v.stop(err)
	case v.stale != nil:
		v.stop(v.stale)
	default:
		v.posted(v.through)
	}
}

func (a *Attachment) recheck() { a.service.writer.Submit(&visit{Attachment: a}) }

// Detach lets go of the session, which then lasts for the session lifetime.
func (a *Attachment) Detach() {
	s := a.service
	s.post.mu.Lock()
	if s.post.attachments[a.id] == a {
		delete(s.post.attachments, a.id)
	}
	s.post.mu.Unlock()
	s.writer.Submit(&visit{Attachment: a, change: func(tx store.Tx, m *manager) {
		m.update(tx, func(row *managerRow) { row.Expires = s.now().Add(s.config.Limits.SessionLifetime) })
	}})
}

// End removes the session after the calls that have been submitted. Receive then
// returns [types.ErrUnknownSession].
func (a *Attachment) End() {
	a.service.writer.Submit(&visit{Attachment: a, change: a.service.removeManager})
}

// Drain makes Receive return err once it has delivered the outcomes of the calls
// that have been submitted.
func (a *Attachment) Drain(err error) { a.service.writer.Submit(&drain{visit{Attachment: a}, err}) }

type drain struct {
	visit
	then error
}

func (d *drain) Done(err error) {
	d.visit.Done(err)
	d.stop(d.then)
}
