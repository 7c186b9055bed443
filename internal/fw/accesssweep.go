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
	// sweepPage keeps a sweep from holding up other calls.
	sweepPage = 64
	// probeInterval is how often a quiet application is asked whether it is there.
	probeInterval = time.Minute
	missedPulses  = 3
)

// A probe is the last look at whether a session's application is alive.
type probe struct {
	at        time.Time
	delivered uint64
}

// A sighting is a session as a sweep found it.
type sighting struct {
	*session
	delivered uint64   // by all its managers
	ended     []string // the tokens whose managers the service has ended
}

func (e *Entrance) sweepOften() {
	ticker := time.NewTicker(sweepInterval)
	defer ticker.Stop()
	for {
		if err := e.Sweep(e.life); err != nil && e.life.Err() == nil && !errors.Is(err, store.ErrUnavailable) {
			e.log.Error("sweeping access sessions", "error", err)
		}
		select {
		case <-e.life.Done():
			return
		case <-ticker.C:
		}
	}
}

// Sweep does now what the Entrance otherwise does every few seconds: it ends the access
// sessions that have lapsed, and tells their applications.
func (e *Entrance) Sweep(ctx context.Context) error {
	e.sweeping.Lock()
	defer e.sweeping.Unlock()
	e.forgetLapsed(e.now())
	probes := map[string]probe{}
	for after := ""; ; {
		page, err := store.Do(ctx, e.service.Writer(), unlocked, func(tx store.Tx) ([]sighting, error) { return e.sight(tx, after), nil })
		if err != nil {
			return err
		}
		for _, s := range page {
			if ended, err := s.tend(ctx); err != nil {
				return err
			} else if !ended {
				probes[s.rowKey] = s.probe()
			}
			after = s.rowKey
		}
		if len(page) < sweepPage {
			break
		}
	}
	e.probes = probes
	for key, p := range e.pulsers {
		if _, live := probes[key]; !live {
			p.stop()
			delete(e.pulsers, key)
		}
	}
	return nil
}

func (e *Entrance) sight(tx store.Tx, after string) (page []sighting) {
	for key, row := range accessTable.Scan(tx, "", after, sweepPage) {
		s := sighting{session: &session{Entrance: e, rowKey: key, row: row}}
		s.app, _ = e.load(tx, row.Application)
		for token := range row.Agreements {
			delivered, live := e.service.Delivered(tx, row.Application, agreementName(token))
			s.delivered += delivered
			if !live {
				s.ended = append(s.ended, token)
			}
		}
		page = append(page, s)
	}
	return page
}

// lapsed says why the session must end, or returns "". The time for which the
// server was down is not held against the application.
func (s sighting) lapsed() string {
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

// tend ends what has lapsed, and reports whether that was the whole session.
func (s sighting) tend(ctx context.Context) (ended bool, err error) {
	if because := s.lapsed(); because != "" {
		ended, err = s.end(ctx, because)
		if ended {
			s.spawn(func() { s.tellEnded(s.row.Agreements, s.row.Client, "The access session ended because "+because+".") })
		}
		return true, err
	}
	s.runPulser(s.row.Pulse)
	if len(s.ended) == 0 {
		return false, nil
	}
	var gone map[string]op.Ref
	err = s.rewrite(ctx, func(row *accessRow) {
		gone = map[string]op.Ref{}
		for _, token := range s.ended {
			if ref, there := row.Agreements[token]; there {
				gone[token] = ref
				delete(row.Agreements, token)
			}
		}
	})
	if err == nil {
		s.spawn(func() { s.tellEnded(gone, "", "The service has ended the manager; the server's log says why.") })
	}
	return false, err
}

// tellEnded informs the application once. It has no say, so its answers are only logged.
func (s *session) tellEnded(agreements map[string]op.Ref, client op.Ref, text string) {
	var err error
	for token, ref := range agreements {
		err = errors.Join(err, s.remote(ref).Agreements.TerminateServiceAgreement(s.life, token, text, nil))
	}
	if client != "" {
		err = errors.Join(err, s.remote(client).Access.TerminateAccess(s.life, text, s.row.algorithm(), nil))
	}
	if err != nil {
		s.log.Debug("an application did not take a termination", "application", s.row.Application, "error", err)
	}
}

// probe notes whether the application is alive, if it is time to. It is if it has
// taken a callback since the last look, or else if its IpClientAccess answers.
func (s sighting) probe() probe {
	last, known := s.probes[s.rowKey]
	now := s.now()
	if known && now.Sub(last.at) < probeInterval {
		return last
	}
	s.spawn(func() {
		alive := known && s.delivered != last.delivered || s.row.Client != "" && s.remote(s.row.Client).Exists(s.life)
		if alive == s.row.Lost.IsZero() {
			return
		}
		// If this fails, the next probe tries again.
		_ = s.rewrite(s.life, func(row *accessRow) {
			row.Lost = now
			if alive {
				row.Lost = time.Time{}
			}
		})
	})
	return probe{now, s.delivered}
}
