// Package am is the Account Management service: one IpAccountManager for each
// agreement, with its limits, its notifications and the delivery of its callbacks.
//
// Every way in reaches money through this package. A call becomes a command, which
// the store's writer runs in turn with all others; the agreement is checked, the
// ledger is asked and the callbacks are posted within that command. So a change,
// its outcome and its notifications are durable together, and nothing is shown
// before it is.
//
// A manager's messages reach the application in one of two ways. A session pulls
// them through an [Attachment]. For CORBA and SOAP the service pushes them through
// a [Courier].
//
// Package scf describes an agreement, and this package enforces it.
package am

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// Config holds the settings of a service. Each has a usable zero value.
type Config struct {
	Policy ledger.Policy
	// CountryCode completes national numbers, and Zone times that name no zone.
	CountryCode string
	Zone        *time.Location
	Limits      Limits
	Now         func() time.Time
	Log         *slog.Logger
	Monitor     Monitor
	// Inject lets a test make a Req fail. An error from it becomes the Err callback.
	Inject func(op.Call) error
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
	// Vouchers is the number of active vouchers of one account.
	Vouchers int
	// SessionLifetime is how long a session lasts without a connection.
	SessionLifetime time.Duration
}

func (l Limits) withDefaults() Limits {
	return Limits{
		Text: cmp.Or(l.Text, 1<<10), Addresses: cmp.Or(l.Addresses, 1000), History: cmp.Or(l.History, 10_000),
		InFlight: cmp.Or(l.InFlight, 4096), Backlog: cmp.Or(l.Backlog, 1_000_000),
		Managers: cmp.Or(l.Managers, 100_000), Watched: cmp.Or(l.Watched, 1_000_000), Vouchers: cmp.Or(l.Vouchers, 1000),
		SessionLifetime: cmp.Or(l.SessionLifetime, 24*time.Hour),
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

// A Service is the SCF over one store.
type Service struct {
	config  Config
	store   store.Store
	writer  *store.Writer
	post    postOffice
	pinKey  []byte
	started time.Time

	// Only commands use these, and they run one at a time.
	catalog catalog
	encoder pack.Writer
	matches []match
	change  change
	report  op.ReportNotification

	life    context.Context // ends with Close
	stop    context.CancelFunc
	workers sync.WaitGroup
}

// New starts a service on a store, which stays the caller's to close.
func New(ctx context.Context, st store.Store, config Config) (*Service, error) {
	config.Limits = config.Limits.withDefaults()
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	config.Zone = cmp.Or(config.Zone, time.UTC)
	if config.Now == nil {
		config.Now = time.Now
	}
	s := &Service{config: config, store: st, catalog: newCatalog(), encoder: pack.Writer{Form: pack.Compact}}
	s.started = s.now()
	s.life, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.post.init()
	var committed func(int, time.Duration)
	if config.Monitor != nil {
		committed = config.Monitor.Committed
	}
	var err error
	s.writer, err = store.NewWriter(ctx, st, observer{s}, committed)
	if err != nil {
		s.stop()
		return nil, fmt.Errorf("loading the catalog: %w", err)
	}
	if err := s.loadPINKey(ctx); err != nil {
		return nil, errors.Join(err, s.Close(ctx))
	}
	s.workers.Go(s.sweepOften)
	return s, nil
}

// Close finishes the calls that are queued, for as long as ctx lasts, and stops the
// service. It returns the failure of the store, if that stopped it first.
func (s *Service) Close(ctx context.Context) error {
	s.post.close()
	s.stop()
	err := s.writer.Close(ctx)
	s.workers.Wait()
	return err
}

// Writer returns the queue that all changes to the store go through.
func (s *Service) Writer() *store.Writer { return s.writer }

// Config returns the settings in force, with defaults filled in.
func (s *Service) Config() Config { return s.config }

// now is the time as the store keeps it.
func (s *Service) now() time.Time { return time.UnixMilli(s.config.Now().UnixMilli()).UTC() }

// nothing is the footprint of a command that reads only the catalog.
func nothing(*store.LockSet) {}

// exec is [store.Do] for a command with no result.
func (s *Service) exec(ctx context.Context, touches func(*store.LockSet), run func(store.Tx) error) error {
	_, err := store.Do(ctx, s.writer, touches, func(tx store.Tx) (struct{}, error) { return struct{}{}, run(tx) })
	return err
}

// Ping returns nil if the store can take a command now.
func (s *Service) Ping(ctx context.Context) error {
	return s.exec(ctx, nothing, func(store.Tx) error { return nil })
}

// Offer returns what the service does under an agreement, given the server's own limits.
func (s *Service) Offer(a *types.Agreement) types.Agreement {
	return agreement.Offer(a, s.config.CountryCode, s.config.Limits.Addresses)
}
