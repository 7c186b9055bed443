package fw

import (
	"context"

	"github.com/osa-am/parlay/types"
)

// maxActivityTests is how many of one session's tests can be unanswered.
const maxActivityTests = 64

// faults implements IpFaultManager. availability.go makes the status indications.
type faults struct{ *accessSession }

// ActivityTestReq gives the same answer for the Framework and the service, because both
// work if the store does.
func (f faults) ActivityTestReq(ctx context.Context, testID int32, service string) error {
	if err := checkServiceIDs(service); err != nil {
		return err
	}
	if !f.beginActivityTest() {
		return commonException(types.P_RESOURCES_UNAVAILABLE, "the application has not taken the results of %d earlier tests", maxActivityTests)
	}
	f.afterReply(ctx, func() {
		defer f.endActivityTest()
		result := "Available"
		if f.service.Ping(f.running) != nil {
			result = "Unavailable"
		}
		// A result that does not arrive is for the application to act on.
		_ = f.remote(f.row.Obtained[faultName]).Faults.ActivityTestRes(f.running, testID, result)
	})
	return nil
}

func (f faults) beginActivityTest() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.activityTests[f.rowKey] >= maxActivityTests {
		return false
	}
	f.activityTests[f.rowKey]++
	return true
}

func (f faults) endActivityTest() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.activityTests[f.rowKey]--
	if f.activityTests[f.rowKey] == 0 {
		delete(f.activityTests, f.rowKey)
	}
}

// checkServiceIDs accepts the service's ID, and the empty one, which means the Framework.
func checkServiceIDs(ids ...string) error {
	for _, id := range ids {
		if id != "" && id != serviceID {
			return errNoService(id)
		}
	}
	return nil
}

// AppAvailStatusInd only logs. The application keeps its session, and its callbacks wait.
func (f faults) AppAvailStatusInd(_ context.Context, status TpAppAvailStatusReason) error {
	f.log.Info("an application reports its status", "application", f.row.Application, "available", status == APP_AVAILABLE)
	return nil
}

func (f faults) AppUnavailableInd(ctx context.Context, _ string) error {
	return f.AppAvailStatusInd(ctx, APP_UNAVAILABLE_UNDEFINED)
}

func errNotServed() error {
	return commonException(types.P_METHOD_NOT_SUPPORTED, "this Framework serves only a part of fault and load management")
}

func (faults) AppActivityTestRes(context.Context, int32, string) error { return errNotServed() }

func (faults) AppActivityTestErr(context.Context, int32) error { return errNotServed() }

func (faults) SvcUnavailableInd(context.Context, string) error { return errNotServed() }

func (faults) GenFaultStatsRecordReq(context.Context, types.TpTimeInterval, []string) error {
	return errNotServed()
}

func (faults) GenFaultStatsRecordRes(context.Context, TpFaultStatsRecord) error {
	return errNotServed()
}

func (faults) GenFaultStatsRecordErr(context.Context, TpFaultStatisticsError) error {
	return errNotServed()
}

func (faults) GenerateFaultStatisticsRecordReq(context.Context, int32, types.TpTimeInterval, []string) error {
	return errNotServed()
}

func (faults) GenerateFaultStatisticsRecordRes(context.Context, int32, TpFaultStatsRecord) error {
	return errNotServed()
}

func (faults) GenerateFaultStatisticsRecordErr(context.Context, int32, TpFaultStatisticsError) error {
	return errNotServed()
}
