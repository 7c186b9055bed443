package am

import (
	"cmp"
	"log/slog"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Config holds the settings of a service. Each has a usable zero value.
type Config struct {
	Policy ledger.Policy
	// Numbering completes national numbers, and Zone times that name no zone.
	Numbering types.Numbering
	Zone      *time.Location
	Limits    Limits
	// ReferenceLifetime is how long a reference is remembered; 0 is 30 days.
	ReferenceLifetime time.Duration
	// Retention is the store's: how long it keeps history. 0 is for ever.
	Retention time.Duration
	Now       func() time.Time
	Log       *slog.Logger
	Monitor   Monitor
	// StallAfter, if set, is how long a batch may take before sessions are told to resume
	// elsewhere. It is for a store that other nodes may still reach.
	StallAfter time.Duration
	// Inject lets a test make a Req fail. An error from it becomes the Err callback.
	Inject func(op.Call) error
	// InjectException lets a test make any call of a manager raise. It returns nil for no exception.
	InjectException func(op.Method) *types.Exception
}

// Limits bound what applications can make the service hold. Zero is the default.
type Limits struct {
	// Text is the length of one text field in bytes.
	Text int
	// Addresses is the number of users in a query or in criteria.
	Addresses int
	// History is the number of entries in one result.
	History int
	// InFlight is the number of calls that one session can have in progress.
	InFlight int
	// Backlog is the number of undelivered messages beyond which a manager is ended.
	Backlog int
	// Managers and Watched are per application: its sessions and agreements, and
	// the users and ranges in all their notifications.
	Managers, Watched int
	// Vouchers is the number of usable vouchers of one account.
	Vouchers int
	// So many wrong vouchers lock an account, or a serial, out for VoucherLockout.
	VoucherAttempts int
	VoucherLockout  time.Duration
	// Holds is the number of open holds of one account.
	Holds int
	// SessionLifetime is how long a session lasts without a connection.
	SessionLifetime time.Duration
	// MessageAge is how long a message waits to be acknowledged before it is dropped.
	MessageAge time.Duration
}

func (l Limits) withDefaults() Limits {
	return Limits{
		Text: cmp.Or(l.Text, 1<<10), Addresses: cmp.Or(l.Addresses, 1000), History: cmp.Or(l.History, 10_000),
		InFlight: cmp.Or(l.InFlight, 4096), Backlog: cmp.Or(l.Backlog, 1_000_000),
		Managers: cmp.Or(l.Managers, 100_000), Watched: cmp.Or(l.Watched, 1_000_000), Vouchers: cmp.Or(l.Vouchers, 1000),
		VoucherAttempts: cmp.Or(l.VoucherAttempts, 10), VoucherLockout: cmp.Or(l.VoucherLockout, 15*time.Minute),
		Holds: cmp.Or(l.Holds, 100), SessionLifetime: cmp.Or(l.SessionLifetime, 24*time.Hour),
		MessageAge: cmp.Or(l.MessageAge, max(7*24*time.Hour, l.SessionLifetime)),
	}
}

// A Monitor is told what the service does. It is called on the path of every
// request, so it must be quick.
type Monitor interface {
	// Answered reports a call whose outcome is durable. refusal is "" on success.
	Answered(method op.Method, refusal types.Reason, arrived time.Time)
	// Committed reports a batch.
	Committed(commands int, took time.Duration)
}

// CheckText refuses text fields that are longer than the limit.
func (l *Limits) CheckText(texts ...string) error {
	for _, text := range texts {
		if len(text) > l.Text {
			return types.ErrTooLong.Errorf("a text has %d bytes, and the limit is %d", len(text), l.Text)
		}
	}
	return nil
}
