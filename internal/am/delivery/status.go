package delivery

import (
	"log/slog"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Status says how a manager's callbacks have fared on this node since it started.
type Status struct {
	// FailingSince is zero unless the latest callback has failed.
	FailingSince time.Time `json:"failing_since,omitzero"`
	// LastError is why a callback last failed, even if later ones have succeeded.
	LastError string `json:"last_error,omitempty"`
}

// Status returns the status of a manager. That of a session is empty.
func (d *Dispatcher) Status(id store.MailboxID) Status {
	d.mu.Lock()
	defer d.mu.Unlock()
	if p := d.pushers[id]; p != nil {
		return p.status
	}
	return Status{}
}

// noteFailure logs only the first of an object's failures in a row.
func (p *pusher) noteFailure(ref op.Ref, callback op.Callback, err error) {
	if p.health.fail(ref) {
		p.log().Warn("a callback failed", "method", callback.Method(), "error", err)
	}
	p.dispatcher.mu.Lock()
	defer p.dispatcher.mu.Unlock()
	p.status.LastError = err.Error()
	if p.status.FailingSince.IsZero() {
		p.status.FailingSince = time.Now().UTC()
	}
}

// noteAnswer records that an object could be reached.
func (p *pusher) noteAnswer(ref op.Ref) {
	if outage, wasDown := p.health.succeed(ref); wasDown {
		p.log().Info("a callback object answers again", "after", outage.Round(time.Second))
	}
	p.dispatcher.mu.Lock()
	defer p.dispatcher.mu.Unlock()
	p.status.FailingSince = time.Time{}
}

func (p *pusher) log() *slog.Logger {
	return p.dispatcher.config.Log.With("application", p.spec.Application, "session", p.id)
}
