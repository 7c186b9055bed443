package iiop_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/types"
)

// A watcher is an application's event and fault callbacks. It passes what it hears to Heard.
type watcher struct {
	fw.IpAppEventNotification
	fw.IpAppFaultManager
	app *iioptest.Application
}

func (w watcher) hear(format string, args ...any) error {
	w.app.Heard <- fmt.Sprintf(format, args...)
	return nil
}

func (w watcher) ReportNotification(_ context.Context, info fw.TpFwEventInfo, id int32) error {
	return w.hear("%d: came %v, went %v", id, info.ServiceIDList, info.UnavailableServiceIDList)
}

func (w watcher) SvcAvailStatusInd(_ context.Context, _ string, reason fw.TpSvcAvailStatusReason) error {
	return w.hear("svcAvailStatusInd %d", reason)
}

func (w watcher) SvcUnavailableInd(_ context.Context, _ string, reason fw.TpSvcUnavailReason) error {
	return w.hear("svcUnavailableInd %d", reason)
}

func (w watcher) ActivityTestRes(_ context.Context, id int32, result string) error {
	return w.hear("test %d: %s", id, result)
}

func (g *rig) watchFaults(a *iioptest.Application) csapi.IpFaultManagerStub {
	callback := a.Serve("faults", csapi.ServeIpAppFaultManager(watcher{app: a}))
	return csapi.IpFaultManagerStub{Object: a.Object(must(a.Access.ObtainInterfaceWithCallback(g.ctx, "P_FAULT_MANAGER", callback))(g.t))}
}

func (g *rig) watchEvents(a *iioptest.Application) csapi.IpEventNotificationStub {
	callback := a.Serve("events", csapi.ServeIpAppEventNotification(watcher{app: a}))
	return csapi.IpEventNotificationStub{Object: a.Object(must(a.Access.ObtainInterfaceWithCallback(g.ctx, "P_EVENT_NOTIFICATION", callback))(g.t))}
}

func TestApplicationsHearOfTheStopAndTheStart(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	g.Add(framework.Application{ID: "old", TrustedFrom: loopback()})
	old, _ := g.connect(iioptest.Options{ID: "old", Handshake: iioptest.Trusted})
	oldFaults := g.watchFaults(old)
	a, _ := g.connect(iioptest.Options{})
	g.watchFaults(a)
	events := g.watchEvents(a)
	const coming, going = fw.P_EVENT_FW_SERVICE_AVAILABLE, fw.P_EVENT_FW_SERVICE_UNAVAILABLE
	for _, criteria := range []fw.TpFwEventCriteria{
		{Kind: coming, ServiceTypeNameList: []string{"P_GENERIC_CALL_CONTROL"}},
		{Kind: going},
		{Kind: going, UnavailableServiceTypeNameList: []string{"P_USER_STATUS", "P_ACCOUNT_MANAGEMENT"}},
		{Kind: coming},
	} {
		must(events.CreateNotification(g.ctx, criteria))(t)
	}
	check(t, events.DestroyNotification(g.ctx, 2), nil)

	g.restart()
	g.hears(a, "svcAvailStatusInd 4", "3: came [], went [parlay-account-management]")
	g.hears(a, "svcAvailStatusInd 7", "4: came [parlay-account-management], went []")
	check(t, oldFaults.ActivityTestReq(g.ctx, 9, ""), nil)
	g.hears(old, "svcUnavailableInd 4", "test 9: Available")

	// Giving an interface back ends what was asked through it.
	check(t, a.Access.ReleaseInterface(g.ctx, "P_FAULT_MANAGER"), nil)
	check(t, a.Access.ReleaseInterface(g.ctx, "P_EVENT_NOTIFICATION"), nil)
	g.watchEvents(a)
	g.iiop.Shutdown(g.ctx)
	if len(a.Heard) > 0 {
		t.Errorf("it heard %q", <-a.Heard)
	}
	g.serve()
}

func TestEventNotificationsAndActivityTestsAreBounded(t *testing.T) {
	g := newRig(t, iiop.Settings{CallbackTimeout: 10 * generous})
	a, _ := g.connect(iioptest.Options{})
	events, faults := g.watchEvents(a), g.watchFaults(a)
	answer := make(chan struct{})
	a.Serve("faults", orb.Servant{Types: []string{fw.IpAppFaultManagerType}, Invoke: func(context.Context, *orb.Request) error {
		<-answer
		return nil
	}})
	for i := range int32(65) {
		var want error
		if i == 64 {
			want = types.P_RESOURCES_UNAVAILABLE
		}
		check(t, failure(events.CreateNotification(g.ctx, fw.TpFwEventCriteria{Kind: fw.P_EVENT_FW_SERVICE_AVAILABLE})), want)
		check(t, faults.ActivityTestReq(g.ctx, i, ""), want)
	}
	close(answer)
	eventually(t, func() bool { return faults.ActivityTestReq(g.ctx, 0, "") == nil })
}

func TestAChangeOfLoadIsLogged(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	load := csapi.IpLoadManagerStub{Object: a.Object(must(a.Access.ObtainInterfaceWithCallback(g.ctx, "P_LOAD_MANAGER", a.HeartBeat()))(t))}
	for _, level := range []fw.TpLoadLevel{fw.LOAD_LEVEL_NORMAL, fw.LOAD_LEVEL_OVERLOAD, fw.LOAD_LEVEL_OVERLOAD, fw.LOAD_LEVEL_NORMAL} {
		check(t, load.ReportLoad(g.ctx, level), nil)
	}
	lines := g.logged("reports its load")
	if len(lines) != 2 || !strings.HasSuffix(lines[0], "load=overload") || !strings.HasSuffix(lines[1], "load=normal") {
		t.Errorf("the log has %q", lines)
	}
}
