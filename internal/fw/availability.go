package fw

import (
	"context"
	"errors"
	"sync"
)

// AnnounceStop tells the applications that have asked that the service is closing, and waits
// for their answers while ctx lasts. It says nothing if another node goes on serving them.
func (srv *AccessServer) AnnounceStop(ctx context.Context) {
	if srv.settings.OtherNodes != nil && srv.settings.OtherNodes(ctx) {
		return
	}
	var calls sync.WaitGroup
	err := srv.eachSession(ctx, func(s snapshot) error {
		calls.Go(func() { s.announce(ctx, false) })
		return nil
	})
	calls.Wait()
	if err != nil {
		srv.log.Debug("cannot tell applications of the stop", "error", err)
	}
}

// announceStart tells the applications whose sessions are older than this server that the
// service is available. It does so after a crash too, which they were never told of.
func (srv *AccessServer) announceStart() error {
	return srv.eachSession(srv.running, func(s snapshot) error {
		srv.spawn(func() { s.announce(srv.running, true) })
		return nil
	})
}

// announce makes the status indication and the event reports, once each. An application
// that misses one finds out by its next call.
func (s *accessSession) announce(ctx context.Context, available bool) {
	if s.row.revoked(s.app) != "" {
		return
	}
	err := errors.Join(s.indicateStatus(ctx, available), s.reportEvents(ctx, available))
	if err != nil && s.running.Err() == nil {
		s.log.Info("an application was not told of the service's status", "application", s.row.Application, "available", available, "error", err)
	}
}

func (s *accessSession) indicateStatus(ctx context.Context, available bool) error {
	callback := s.row.Obtained[faultName]
	if callback == "" {
		return nil
	}
	to := s.remote(callback).Faults
	parlay3 := s.row.Method != bySecret
	switch {
	case parlay3 && available:
		return nil // Parlay 3 has no such indication
	case parlay3:
		return to.SvcUnavailableInd(ctx, serviceID, SERVICE_UNAVAILABLE_CLOSED)
	case available:
		return to.SvcAvailStatusInd(ctx, serviceID, SVC_AVAILABLE)
	}
	return to.SvcAvailStatusInd(ctx, serviceID, SVC_UNAVAILABLE_CLOSED)
}

func (s *accessSession) reportEvents(ctx context.Context, available bool) error {
	info := TpFwEventInfo{Kind: P_EVENT_FW_SERVICE_UNAVAILABLE, UnavailableServiceIDList: []string{serviceID}}
	if available {
		info = TpFwEventInfo{Kind: P_EVENT_FW_SERVICE_AVAILABLE, ServiceIDList: []string{serviceID}}
	}
	for _, n := range s.row.Events {
		if n.Event != info.Kind || n.Foreign {
			continue
		}
		if err := s.remote(s.row.Obtained[eventsName]).Events.ReportNotification(ctx, info, n.ID); err != nil {
			return err
		}
	}
	return nil
}
