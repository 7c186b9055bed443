package am

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wake"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A Service is the SCF over one store.
type Service struct {
	config       Config
	store        store.Store
	writer       *store.Writer
	dispatcher   *delivery.Dispatcher
	sessions     sessions
	historyTurns *semaphore.Weighted
	pinKey       []byte
	started      time.Time
	sweepNow     chan struct{}

	// Only commands use these, and they run one at a time.
	catalog *catalog.Catalog
	// legacyReferences has the callers with references that a format-1 store kept.
	legacyReferences map[string]bool
	// sweptRefunds is the key up to which the sweep has looked at refunds.
	sweptRefunds string
	scratch      []byte
	tx           Tx
	encoder      pack.Writer
	report       op.ReportNotification

	life    context.Context // ends with Close
	stop    context.CancelFunc
	sweeper sync.WaitGroup
}

// New starts a service on a store, which stays the caller's to close.
func New(ctx context.Context, st store.Store, config Config) (*Service, error) {
	config.Limits = config.Limits.withDefaults()
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	config.ReferenceLifetime = cmp.Or(config.ReferenceLifetime, 30*24*time.Hour)
	config.Zone = cmp.Or(config.Zone, time.UTC)
	if config.Now == nil {
		config.Now = time.Now
	}
	s := &Service{config: config, store: st, sweepNow: make(chan struct{}, 1), encoder: pack.Writer{Form: pack.Compact}}
	s.started = s.Now()
	s.sessions.init()
	s.historyTurns = newHistoryTurns()
	s.catalog = catalog.New(catalog.Config{
		Managers: config.Limits.Managers, SessionLifetime: config.Limits.SessionLifetime,
		CheckText: config.Limits.CheckText, Now: s.Now, Log: config.Log,
	})
	s.dispatcher = delivery.New(delivery.Config{
		Store: st, Catalog: s.catalog, Log: config.Log, Complete: s.completeHistory, Rescan: func() { wake.Up(s.sweepNow) },
	})
	var committed func(int, time.Duration)
	if config.Monitor != nil {
		committed = config.Monitor.Committed
	}
	var err error
	s.writer, err = store.NewWriter(ctx, st, observer{s}, committed)
	if err != nil {
		return nil, fmt.Errorf("loading the store: %w", err)
	}
	s.writer.WatchForStalls(config.StallAfter, s.stalled)
	s.life, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.dispatcher.Start(s.life, s.writer)
	if err := errors.Join(s.loadPINKey(ctx), s.findLegacyReferences(ctx)); err != nil {
		return nil, errors.Join(err, s.Close(ctx))
	}
	if err := s.endSetBackSessions(ctx); err != nil {
		return nil, errors.Join(err, s.Close(ctx))
	}
	s.sweeper.Go(s.sweepOften)
	return s, nil
}

// Close finishes the calls that are queued, for as long as ctx lasts, and stops the
// service. It returns the failure of the store, if that stopped it first.
func (s *Service) Close(ctx context.Context) error {
	s.stop()
	err := s.writer.Close(ctx)
	s.sweeper.Wait()
	s.dispatcher.Wait()
	return err
}

// Config returns the settings in force, with defaults filled in.
func (s *Service) Config() Config { return s.config }

// Writer returns the queue that all changes to the store go through.
func (s *Service) Writer() *store.Writer { return s.writer }

// Store returns the store, for the long reads that bypass the writer.
func (s *Service) Store() store.Store { return s.store }

// Catalog returns the catalog, which only commands may use.
func (s *Service) Catalog() *catalog.Catalog { return s.catalog }

// Dispatcher returns what pushes callbacks.
func (s *Service) Dispatcher() *delivery.Dispatcher { return s.dispatcher }

// Now is the time as the store keeps it: in UTC, to the millisecond.
func (s *Service) Now() time.Time { return time.UnixMilli(s.config.Now().UnixMilli()).UTC() }

// Offer returns what the service does under an agreement, given the server's own limits.
func (s *Service) Offer(a *types.Agreement) types.Agreement {
	return agreement.Offer(a, s.config.Numbering.CountryCode, s.config.Limits.Addresses)
}

// Ping returns nil if the store can take a command now.
func (s *Service) Ping(ctx context.Context) error {
	_, err := store.Do(ctx, s.writer, LockNothing, func(store.Tx) (struct{}, error) { return struct{}{}, nil })
	return err
}

// stalled disconnects the sessions, whose clients would otherwise wait for as long as the batch does.
func (s *Service) stalled(err error) {
	s.config.Log.Error("the store does not answer; closing sessions and refusing calls until it does", "after", s.config.StallAfter)
	s.sessions.stopAll(err)
}

// observer is the service as a [store.Observer] and a [store.Replier].
type observer struct{ *Service }

var _ store.Replier = observer{}

func (o observer) Mirror(id store.RowID, value []byte) error {
	changed, err := o.catalog.Mirror(id, value)
	if changed != nil {
		o.dispatcher.Changed(changed)
		o.sessions.changed(changed)
	}
	return err
}

func (o observer) Posted(id store.MailboxID, through uint64) {
	if a := o.sessions.attachment(id); a != nil {
		a.posted(through)
		return
	}
	o.dispatcher.Posted(id, through)
}

func (o observer) Replied(ctx context.Context, id store.MailboxID, through uint64) error {
	// The other node can see a commit before this one has heard of it and delayed its
	// messages. The delays are in place once a later command is done.
	if err := o.Ping(ctx); err != nil {
		return err
	}
	return o.dispatcher.AwaitDelays(ctx, id, through)
}
