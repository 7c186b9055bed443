package fw

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const minPulse = 100 * time.Millisecond

// A pulse is a heartbeat that the Framework sends. The zero pulse is none.
type pulse struct {
	To       op.Ref        `json:"to"`
	Interval time.Duration `json:"interval"`
}

// A pulser is the goroutine that sends one session's pulse.
type pulser struct {
	pulse
	stop context.CancelFunc
}

// heartbeat implements IpHeartBeatMgmt and IpHeartBeat.
type heartbeat struct{ *accessSession }

func (h heartbeat) EnableHeartBeat(ctx context.Context, interval int32, to op.Ref) error {
	if err := h.checkCallback(ctx, "appInterface", h.row.rule(h.app), to); err != nil {
		return err
	}
	return h.pulseEvery(ctx, interval, to)
}

func (h heartbeat) ChangeInterval(ctx context.Context, interval int32) error {
	if h.row.Pulse.To == "" {
		return commonException(types.P_INVALID_STATE, "no heartbeat is enabled")
	}
	return h.pulseEvery(ctx, interval, h.row.Pulse.To)
}

func (h heartbeat) DisableHeartBeat(ctx context.Context) error { return h.savePulse(ctx, pulse{}) }

func (h heartbeat) pulseEvery(ctx context.Context, milliseconds int32, to op.Ref) error {
	interval := time.Duration(milliseconds) * time.Millisecond
	if interval < minPulse {
		return commonException(types.P_TASK_REFUSED, "interval: %d is in milliseconds, and the least is %d", milliseconds, minPulse.Milliseconds())
	}
	return h.savePulse(ctx, pulse{to, interval})
}

func (h heartbeat) savePulse(ctx context.Context, p pulse) error {
	err := h.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		row.Pulse = p
		return nil
	})
	if err == nil {
		h.setPulse(p)
	}
	return err
}

// setPulse starts, changes or stops the session's pulser. It waits for a sweep in
// progress, which would otherwise undo the change from its older rows.
func (s *accessSession) setPulse(p pulse) {
	s.sweeping.Lock()
	defer s.sweeping.Unlock()
	s.runPulser(p)
}

func (s *accessSession) runPulser(p pulse) {
	current, found := s.pulsers[s.rowKey]
	if current.pulse == p {
		return
	}
	if found {
		current.stop()
		delete(s.pulsers, s.rowKey)
	}
	if p.To == "" {
		return
	}
	ctx, stop := context.WithCancel(s.running)
	s.pulsers[s.rowKey] = pulser{p, stop}
	s.spawn(func() { s.sendPulses(ctx, p) })
}

func (s *accessSession) sendPulses(ctx context.Context, p pulse) {
	to, ticker := s.remote(p.To).HeartBeat, time.NewTicker(p.Interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			_ = to.Pulse(ctx) // a pulse that is missed is for the application to act on
		}
	}
}

// supervise asks the application for pulses, if the operator has set a heartbeat. An
// application that declines is not supervised.
func (s *accessSession) supervise(ctx context.Context, client op.Ref) {
	interval := s.settings.Heartbeat
	if interval == 0 {
		return
	}
	own := s.refer(ctx, IpHeartBeatType, pulseKind)
	s.afterReply(ctx, func() {
		err := s.remote(client).HeartBeatMgmt.EnableAppHeartBeat(s.running, int32(interval.Milliseconds()), own)
		if err == nil {
			err = s.update(s.running, rowOnly, func(_ store.Tx, row *accessRow) error {
				if row.Obtained[heartbeatName] == client {
					row.Supervised, row.Pulsed = interval, s.now()
				}
				return nil
			})
		}
		if err != nil {
			s.log.Warn("an application will not be supervised", "application", s.row.Application, "error", err)
		}
	})
}

func (h heartbeat) Pulse(ctx context.Context) error {
	return h.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		row.Pulsed = h.now()
		return nil
	})
}

// oam implements IpOAM.
type oam struct{ *accessSession }

func (o oam) SystemDateTimeQuery(_ context.Context, clientTime string) (string, error) {
	if _, err := types.ParseTime(clientTime, nil); err != nil {
		return "", exception(types.P_INVALID_TIME_AND_DATE_FORMAT, "clientDateAndTime: %v", err)
	}
	return types.FormatTime(o.now()), nil
}
