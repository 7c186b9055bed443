// Package delivery stores messages in mailboxes, and pushes them to applications that
// cannot fetch their own: CORBA objects, SOAP endpoints and webhooks.
//
// A transport takes part by registering a [Sender], which makes one callback. The
// [Dispatcher] does the rest: order, fail-over, retries and acknowledgement. A WebSocket
// session fetches its own messages instead, through am.Attachment.
//
// A waiting message costs no goroutine. Only callbacks in progress and work on the store
// have one, within the limits in budget.go.
package delivery

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Sender makes one callback on one object of a manager's application. It is
// called from several goroutines, and gives up after a time of its own. After an
// error the dispatcher tries the next object, and later this one again, unless the
// error says that the application's handler threw.
type Sender func(ctx context.Context, manager *catalog.ManagerSpec, to op.Ref, callback op.Callback) error

// Config connects a dispatcher to the service.
type Config struct {
	Store   store.Store
	Catalog *catalog.Catalog
	Log     *slog.Logger
	// Complete reads the result that a message's History stands for.
	Complete func(context.Context, *Message) error
	// Rescan asks the service to pass every mailbox with a backlog to Posted soon.
	Rescan func()
}

// A Dispatcher pushes the messages of every manager that is not a session. Unlike the
// catalog it is used from many goroutines.
type Dispatcher struct {
	config  Config
	writer  *store.Writer
	life    context.Context
	workers sync.WaitGroup

	mu sync.Mutex // guards the rest
	// pushers has every live manager whose transport is not catalog.Session.
	pushers map[store.MailboxID]*pusher
	senders map[catalog.Transport]Sender
	budgets [budgetCount]budget
}

// New returns a dispatcher that follows the catalog, and pushes nothing until Start.
func New(config Config) *Dispatcher {
	return &Dispatcher{config: config, pushers: make(map[store.MailboxID]*pusher), senders: make(map[catalog.Transport]Sender), budgets: newBudgets()}
}

// Start lets the dispatcher push until ctx ends. It comes before Register.
func (d *Dispatcher) Start(ctx context.Context, writer *store.Writer) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.life, d.writer = ctx, writer
}

// running reports whether work may start. d.mu is locked.
func (d *Dispatcher) running() bool { return d.life != nil && d.life.Err() == nil }

// Wait returns when all pushing has stopped. The context of Start must have ended.
func (d *Dispatcher) Wait() {
	d.mu.Lock()
	pushers := slices.Collect(maps.Values(d.pushers))
	d.mu.Unlock()
	// No work starts from here on, so the rounds stay as they are once it has ended.
	d.workers.Wait()
	for _, p := range pushers {
		if p.round != nil {
			p.round.release()
		}
	}
}

// Register sets the sender of a transport. Messages that were waiting start to flow.
func (d *Dispatcher) Register(transport catalog.Transport, send Sender) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.senders[transport] = send
	d.config.Rescan()
}

// Changed is told of each change to a manager's rows. The change may yet be rolled
// back, so it only prompts the manager's deliveries to look again.
func (d *Dispatcher) Changed(m *catalog.Manager) {
	d.mu.Lock()
	defer d.mu.Unlock()
	p := d.pushers[m.ID]
	switch {
	case m.Owner == nil:
		delete(d.pushers, m.ID)
	case p == nil && m.Transport != catalog.Session:
		d.pushers[m.ID] = d.newPusher(m)
	}
	if p != nil && p.round != nil {
		p.changed = true
		p.round.stale = true
		p.advance()
	}
}

// Posted is told that a mailbox has durable messages up to a sequence number.
func (d *Dispatcher) Posted(id store.MailboxID, through uint64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if p := d.pushers[id]; p != nil {
		p.through = max(p.through, through)
		p.posted = true
		p.advance()
	}
}

// Application returns the application of a manager whose messages are pushed, or "".
func (d *Dispatcher) Application(id store.MailboxID) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	if p := d.pushers[id]; p != nil {
		return p.spec.Application
	}
	return ""
}
