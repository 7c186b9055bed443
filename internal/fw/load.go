package fw

import (
	"context"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// loadManager implements IpLoadManager.
//
// A busy server slows its callers down, and declares no overload. So its level is always
// LOAD_LEVEL_NORMAL, a load notification never has a change to report, and none is stored.
type loadManager struct{ *accessSession }

var loadLevelNames = [...]string{LOAD_LEVEL_NORMAL: "normal", LOAD_LEVEL_OVERLOAD: "overload", LOAD_LEVEL_SEVERE_OVERLOAD: "severe overload"}

// ReportLoad logs each change of the application's level. Its callbacks are not slowed.
func (l loadManager) ReportLoad(ctx context.Context, level TpLoadLevel) error {
	if level == l.row.Load {
		return nil
	}
	err := l.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		row.Load = level
		return nil
	})
	if err == nil {
		l.log.Info("an application reports its load", "application", l.row.Application, "load", loadLevelNames[level])
	}
	return err
}

func (loadManager) CreateLoadLevelNotification(_ context.Context, services []string) error {
	return checkServiceIDs(services...)
}

func (loadManager) DestroyLoadLevelNotification(_ context.Context, services []string) error {
	return checkServiceIDs(services...)
}

func (loadManager) SuspendNotification(context.Context, []string) error { return errNotServed() }

func (loadManager) ResumeNotification(context.Context, []string) error { return errNotServed() }

func (loadManager) QueryLoadReq(context.Context, []string, types.TpTimeInterval) error {
	return errNotServed()
}

func (loadManager) QueryAppLoadRes(context.Context, []TpLoadStatistic) error { return errNotServed() }

func (loadManager) QueryAppLoadErr(context.Context, TpLoadStatisticError) error {
	return errNotServed()
}

func (loadManager) QueryLoadStatsReq(context.Context, int32, []string, types.TpTimeInterval) error {
	return errNotServed()
}

func (loadManager) QueryAppLoadStatsRes(context.Context, int32, []TpLoadStatistic) error {
	return errNotServed()
}

func (loadManager) QueryAppLoadStatsErr(context.Context, int32, TpLoadStatisticError) error {
	return errNotServed()
}
