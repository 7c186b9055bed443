package am

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Attachment is one connection's use of a session. One goroutine may call
// Submit and another Receive. A later attachment to the session fences it off.
type Attachment struct {
	// Token resumes the session.
	Token string
	// LastCall is the latest call with a kept outcome, and LastSequence the latest
	// kept message, at the time of attaching. Nothing older can follow them.
	LastCall, LastSequence uint64
	// Properties are the service properties that the agreement gave at that time.
	Properties []types.TpServiceProperty
	// Packed lets Receive deliver results that are [op.Packed]. Set it before the first call.
	Packed bool

	service     *Service
	application string
	id          store.MailboxID
	epoch       uint64
	// window counts the calls in flight.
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

// Attach opens a session of an application, or resumes one. It is a member of staff's if ctx names one.
func (s *Service) Attach(ctx context.Context, application string, open op.Open) (*Attachment, error) {
	a, err := store.Do(ctx, s.writer, nil, func(tx store.Tx) (*Attachment, error) {
		m, token, err := s.session(tx, application, staff.FromContext(ctx).Name, open)
		if err != nil {
			return nil, err
		}
		m.Update(tx, func(row *catalog.ManagerRow) {
			row.Epoch, row.Client, row.Attempt, row.Expires = row.Epoch+1, open.Client, open.Attempt, s.leaseEnd()
		})
		tx.Acknowledge(m.ID, open.Ack)
		box := tx.Mailbox(m.ID)
		properties, _ := s.Offer(m.Agreement()).Properties() // an offer has neither Ranges nor a Rate
		a := &Attachment{
			Token: token, LastCall: box.LastCall, LastSequence: box.Posted, Properties: properties,
			service: s, application: m.Application, id: m.ID, epoch: m.Epoch, through: box.Posted,
			window: semaphore.NewWeighted(int64(s.config.Limits.InFlight)), wake: make(chan struct{}, 1),
		}
		a.sent.Store(box.Acknowledged)
		return a, nil
	})
	if err != nil {
		return nil, err
	}
	s.sessions.add(a)
	// Before it was registered it could have missed a post, or its own replacement.
	a.recheck()
	return a, nil
}

func (s *Service) session(tx store.Tx, application, actor string, open op.Open) (m *catalog.Manager, token string, err error) {
	var posted uint64
	token = open.Token
	if token != "" {
		m, err = s.catalog.Find(catalog.ParseToken(token))
		if m != nil && (m.Application != application || m.Actor != actor || m.Transport != catalog.Session) {
			err = catalog.UnknownSession()
		}
		if err != nil {
			return nil, "", err
		}
		// A connection that was given up may arrive after its successor. And a client that
		// has missed its replacement would take another's outcomes for its own.
		if open.Attempt != 0 && (open.Client != m.Client || open.Attempt <= m.Attempt) {
			return nil, "", errReplaced()
		}
		box := tx.Mailbox(m.ID)
		// A client that has acknowledged nothing since messages were dropped may lack them.
		if box.Acknowledged == m.DroppedThrough && open.Ack < m.DroppedThrough {
			s.catalog.EndManager(tx, m, fmt.Sprintf("messages that it had not acknowledged were dropped after %s", s.config.Limits.MessageAge))
			return nil, "", m.Check()
		}
		posted = box.Posted
	}
	if open.Ack > posted {
		return nil, "", types.ErrProtocol.Errorf("ack is %d, but the session has had %d messages", open.Ack, posted)
	}
	if token == "" {
		return s.catalog.AddManager(tx, catalog.ManagerSpec{Application: application, Transport: catalog.Session, Actor: actor})
	}
	return m, token, nil
}

func errReplaced() error {
	return types.ErrSessionReplaced.Errorf("another connection has resumed the session")
}

// manager returns the session's manager, if this is still its attachment.
func (a *Attachment) manager() (*catalog.Manager, error) {
	m := a.service.catalog.Manager(a.id)
	if err := m.Check(); err != nil {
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
	wake.Up(a.wake)
}

func (a *Attachment) posted(through uint64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if through > a.through {
		a.through = through
		wake.Up(a.wake)
	}
}

// A sessionSync is a job that brings an attachment and its session up to date: it passes on
// acknowledgements, learns what has been posted, and stops an attachment that was replaced.
type sessionSync struct {
	*Attachment
	// change, if set, writes to the catalog.
	change  func(store.Tx, *catalog.Manager)
	through uint64
	stale   error
}

func (j *sessionSync) Locks(locks *store.LockSet) {
	locks.Mailboxes = append(locks.Mailboxes, j.id)
	if j.change != nil {
		locks.Everything = true
	}
}

func (j *sessionSync) Run(tx store.Tx) {
	var m *catalog.Manager
	m, j.stale = j.manager()
	if j.stale != nil {
		return
	}
	j.acknowledging.Store(false)
	tx.Acknowledge(j.id, j.acknowledged.Load())
	j.through = tx.Mailbox(j.id).Posted
	if j.change != nil {
		j.change(tx, m)
	}
}

func (j *sessionSync) Done(err error) {
	switch {
	case err != nil:
		j.stop(err)
	case j.stale != nil:
		j.stop(j.stale)
	default:
		j.posted(j.through)
	}
}

// submit queues jobs behind the session's earlier ones.
func (a *Attachment) submit(jobs ...store.Job) { a.service.writer.SubmitFor(a.application, jobs...) }

func (a *Attachment) recheck() { a.submit(&sessionSync{Attachment: a}) }

// Detach lets go of the session, which then lasts for the session lifetime.
func (a *Attachment) Detach() {
	s := a.service
	s.sessions.remove(a)
	a.submit(&sessionSync{Attachment: a, change: func(tx store.Tx, m *catalog.Manager) {
		m.Update(tx, func(row *catalog.ManagerRow) { row.Expires = s.Now().Add(s.config.Limits.SessionLifetime) })
	}})
}

// End removes the session after the calls that have been submitted. Receive then
// returns [types.ErrUnknownSession].
func (a *Attachment) End() {
	a.submit(&sessionSync{Attachment: a, change: func(tx store.Tx, m *catalog.Manager) { m.Remove(tx) }})
}

// Drain makes Receive return err once it has delivered the outcomes of the calls
// that have been submitted.
func (a *Attachment) Drain(err error) {
	a.submit(&drain{sessionSync{Attachment: a}, err})
}

type drain struct {
	sessionSync
	then error
}

func (d *drain) Done(err error) {
	d.sessionSync.Done(err)
	d.stop(d.then)
}
