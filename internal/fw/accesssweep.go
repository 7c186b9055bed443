package fw

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
)

const (
	sweepInterval = 5 * time.Second
	// sweepPage is how many rows a sweep reads in one command, so that other calls do not wait long.
	sweepPage = 64
	// probeInterval is how often a quiet application is asked whether it is there.
	probeInterval = time.Minute
	missedPulses  = 3
)

// A probe records the latest check that a session's application is alive.
type probe struct {
	at        time.Time
	delivered uint64
}

// A snapshot is an access session as a sweep read it.
type snapshot struct {
	*accessSession
	delivered uint64   // callbacks delivered by all its managers
	ended     []string // the service tokens whose managers the service has ended
}

func (srv *AccessServer) runSweeps() {
	ticker := time.NewTicker(sweepInterval)
	defer ticker.Stop()
	announced := false
	for {
		if !announced {
			announced = srv.announceStart() == nil // a store that is down fails the sweep too
		}
		if err := srv.Sweep(srv.running); err != nil && srv.running.Err() == nil && !errors.Is(err, store.ErrUnavailable) {
			srv.log.Error("sweeping access sessions", "error", err)
		}
		select {
		case <-srv.running.Done():
			return
		case <-ticker.C:
		}
	}
}

// Sweep does now what the AccessServer otherwise does every few seconds: it ends the access
// sessions that have expired, and tells their applications.
func (srv *AccessServer) Sweep(ctx context.Context) error {
	srv.sweeping.Lock()
	defer srv.sweeping.Unlock()
	srv.forgetExpired(srv.now())
	probes := map[string]probe{}
	err := srv.eachSession(ctx, func(s snapshot) error {
		ended, err := s.maintain(ctx)
		if err == nil && !ended {
			probes[s.rowKey] = s.probe()
		}
		return err
	})
	if err != nil {
		return err
	}
	srv.probes = probes
	for key, p := range srv.pulsers {
		if _, live := probes[key]; !live {
			p.stop()
			delete(srv.pulsers, key)
		}
	}
	return nil
}

// eachSession visits every access session, outside the store's writer, until visit fails.
func (srv *AccessServer) eachSession(ctx context.Context, visit func(snapshot) error) error {
	for after := ""; ; {
		page, err := store.Do(ctx, srv.service.Writer(), unlocked, func(tx store.Tx) ([]snapshot, error) { return srv.snapshots(tx, after), nil })
		if err != nil {
			return err
		}
		for _, s := range page {
			if err := visit(s); err != nil {
				return err
			}
			after = s.rowKey
		}
		if len(page) < sweepPage {
			return nil
		}
	}
}

func (srv *AccessServer) snapshots(tx store.Tx, after string) (page []snapshot) {
	for key, row := range accessTable.Scan(tx, "", after, sweepPage) {
		s := snapshot{accessSession: &accessSession{AccessServer: srv, rowKey: key, row: row}}
		s.app, _ = srv.load(tx, row.Application)
		for token := range row.ServiceAgreements {
			delivered, live := srv.service.Catalog().Delivered(tx, row.Application, row.managerName(token))
			s.delivered += delivered
			if !live {
				s.ended = append(s.ended, token)
			}
		}
		page = append(page, s)
	}
	return page
}

// reasonToEnd returns why the session must end, or "". Time during which the
// server was down does not count.
func (s snapshot) reasonToEnd() string {
	overdue := func(since time.Time, by time.Duration) bool {
		return min(s.now().Sub(since), s.now().Sub(s.started)) > by
	}
	lifetime := s.service.Config().Limits.SessionLifetime
	switch revoked := s.row.revoked(s.app); {
	case revoked != "":
		return revoked
	case s.row.Supervised > 0 && overdue(s.row.Pulsed, missedPulses*s.row.Supervised):
		return fmt.Sprintf("its application missed %d heartbeats", missedPulses)
	case s.row.Client != "" && !s.row.Lost.IsZero() && s.now().Sub(s.row.Lost) > lifetime && overdue(s.row.Lost, min(lifetime, 10*probeInterval)):
		return fmt.Sprintf("its application showed no sign of life for %s", lifetime)
	}
	return ""
}

// maintain ends the session if it has expired, and reports whether it did. Otherwise it
// keeps the heartbeat running, and terminates the service agreements whose managers have ended.
func (s snapshot) maintain(ctx context.Context) (ended bool, err error) {
	if because := s.reasonToEnd(); because != "" {
		ended, err = s.end(ctx, because)
		if ended {
			s.spawn(func() {
				s.tellEnded(s.row.ServiceAgreements, s.row.Client, "The access session ended because "+because+".")
			})
		}
		return true, err
	}
	s.runPulser(s.row.Pulse)
	if len(s.ended) == 0 {
		return false, nil
	}
	var gone map[string]op.Ref
	err = s.updateInBackground(ctx, func(row *accessRow) {
		gone = map[string]op.Ref{}
		for _, token := range s.ended {
			if ref, there := row.ServiceAgreements[token]; there {
				gone[token] = ref
				delete(row.ServiceAgreements, token)
			}
		}
	})
	if err == nil {
		s.spawn(func() { s.tellEnded(gone, "", "The service has ended the manager; the server's log says why.") })
	}
	return false, err
}

// tellEnded makes the termination callbacks, once. The application cannot refuse them,
// so failures are only logged.
func (s *accessSession) tellEnded(agreements map[string]op.Ref, client op.Ref, text string) {
	var err error
	for token, ref := range agreements {
		err = errors.Join(err, s.remote(ref).Agreements.TerminateServiceAgreement(s.running, token, text, nil))
	}
	if client != "" {
		err = errors.Join(err, s.remote(client).Access.TerminateAccess(s.running, text, s.row.algorithm(), nil))
	}
	if err != nil {
		s.log.Debug("an application did not take a termination", "application", s.row.Application, "error", err)
	}
}

// probe checks, once in each probeInterval, that the application is alive: either it has
// taken a callback since the last check, or its IpClientAccess answers.
func (s snapshot) probe() probe {
	last, known := s.probes[s.rowKey]
	now := s.now()
	if known && now.Sub(last.at) < probeInterval {
		return last
	}
	s.spawn(func() {
		tookCallback := known && s.delivered != last.delivered
		alive := tookCallback || s.row.Client != "" && s.remote(s.row.Client).Exists(s.running)
		if alive == s.row.Lost.IsZero() {
			return
		}
		// If this fails, the next probe tries again.
		_ = s.updateInBackground(s.running, func(row *accessRow) {
			row.Lost = now
			if alive {
				row.Lost = time.Time{}
			}
		})
	})
	return probe{now, s.delivered}
}
