package iiop_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (g *rig) obtain(a *iioptest.Application, name string) *orb.Object {
	g.t.Helper()
	return a.Object(must(a.Access.ObtainInterface(g.ctx, name))(g.t))
}

func (g *rig) hears(a *iioptest.Application, want ...string) {
	g.t.Helper()
	for _, name := range want {
		if got := receive(g.t, a.Heard); got != name {
			g.t.Fatalf("heard %s, want %s", got, name)
		}
	}
}

func property(name string, values ...string) []types.TpServiceProperty {
	return []types.TpServiceProperty{{ServicePropertyName: name, ServicePropertyValueList: values}}
}

func TestInterfaces(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	want := []string{"P_DISCOVERY", "P_SERVICE_AGREEMENT_MANAGEMENT", "P_HEARTBEAT_MANAGEMENT", "P_OAM", "P_EVENT_NOTIFICATION", "P_FAULT_MANAGER", "P_LOAD_MANAGER"}
	if got := must(a.Access.ListInterfaces(g.ctx))(t); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	for _, name := range []string{"P_FAULT_MANAGER", "P_LOAD_MANAGER", "P_EVENT_NOTIFICATION", "P_SERVICE_AGREEMENT_MANAGEMENT", "access"} {
		check(t, failure(a.Access.ObtainInterface(g.ctx, name)), types.P_INVALID_INTERFACE_NAME)
	}
	check(t, failure(a.Access.SelectSigningAlgorithm(g.ctx, "P_MD5_RSA_512,P_RSASSA_PKCS1_v1_5_SHA1_1024")), types.P_NO_ACCEPTABLE_SIGNING_ALGORITHM)

	oam := csapi.IpOAMStub{Object: g.obtain(a, "P_OAM")}
	if now := must(oam.SystemDateTimeQuery(g.ctx, "2004-01-01 10:00"))(t); now != types.FormatTime(g.Now()) {
		t.Errorf("the time is %s", now)
	}
	check(t, failure(oam.SystemDateTimeQuery(g.ctx, "noon")), types.P_INVALID_TIME_AND_DATE_FORMAT)
	check(t, a.Access.RelinquishInterface(g.ctx, "P_OAM", "done", []byte("NULL")), nil)
	check(t, failure(oam.SystemDateTimeQuery(g.ctx, "2004-01-01 10:00")), orb.ObjectNotExist)
	check(t, a.Access.ReleaseInterface(g.ctx, "P_OAM"), types.P_INVALID_INTERFACE_NAME)
	for _, key := range []string{"access/demo/guess", "access/demo", "P_OAM/\x00/x", "manager/1.guess", "handshake/", ""} {
		check(t, a.Corbaloc(key).Call(g.ctx, "getNotification", nil, nil), orb.ObjectNotExist)
	}
}

func TestDiscoveryShowsTheAgreement(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	g.update("demo", func(a *framework.Application) {
		a.Agreement.Currencies, a.Agreement.MaxAddresses = []string{"EUR"}, 7
		a.Agreement.Ranges = []types.Range{must(types.ParseRange("+4477*", ""))(t)}
	})
	a, _ := g.connect(iioptest.Options{})
	d := csapi.IpServiceDiscoveryStub{Object: g.obtain(a, "P_DISCOVERY")}
	offered := must(d.ListSubscribedServices(g.ctx))(t)[0].ServiceDescription.ServicePropertyList
	described := must(d.DescribeServiceType(g.ctx, "P_ACCOUNT_MANAGEMENT"))(t).ServiceTypePropertyList
	if last := len(offered) - 1; offered[last].ServicePropertyValueList[0] != "7" || described[last].ServicePropertyTypeName != "INTEGER_SET" {
		t.Errorf("offered %v, described %v", offered, described)
	}
	for _, c := range []struct {
		desired []types.TpServiceProperty
		found   int
	}{
		{offered, 1},
		{property("P_SERVICE_NAME", "Acme"), 1},
		{property("P_CURRENCY_ALLOWED", "EUR"), 1},
		{property("P_CURRENCY_ALLOWED", "EUR", "USD"), 0},
		{property("P_MAX_ADDRESSES_PER_QUERY", "8"), 0},
		{property("P_ADDRESSPLAN", "P_ADDRESS_PLAN_X400"), 0},
		{property("P_NOTIFICATION_ADDRESS_RANGES", "+44770*"), 1},
		{property("P_NOTIFICATION_ADDRESS_RANGES", "+44*"), 0},
	} {
		if got := must(d.DiscoverService(g.ctx, "P_ACCOUNT_MANAGEMENT", c.desired, 1))(t); len(got) != c.found {
			t.Errorf("%v: found %d", c.desired, len(got))
		}
	}
	check(t, failure(d.DiscoverService(g.ctx, "P_ACCOUNT_MANAGEMENT", property("P_EVENT_TYPES", "many"), 1)), types.P_INVALID_PROPERTY)
	check(t, failure(d.DiscoverService(g.ctx, "P_USER_LOCATION", nil, 1)), types.P_UNKNOWN_SERVICE_TYPE)
	check(t, failure(d.DescribeServiceType(g.ctx, "")), types.P_ILLEGAL_SERVICE_TYPE)
}

func TestAServiceTokenIsSpentOnceByItsOwner(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	other, _ := g.connect(iioptest.Options{})
	sign := func(by *iioptest.Application, algorithm string) error {
		return failure(by.Agreements.SignServiceAgreement(g.ctx, a.Token, "text", algorithm))
	}
	check(t, sign(a, "NULL"), types.P_INVALID_SERVICE_TOKEN)
	check(t, other.Agreements.TerminateServiceAgreement(g.ctx, a.Token, "", nil), types.P_INVALID_SERVICE_TOKEN)
	check(t, a.Agreements.TerminateServiceAgreement(g.ctx, a.Token, "", []byte("NULL")), nil)
	check(t, failure(a.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	must(other.Manager.GetNotification(g.ctx))(t)

	check(t, failure(a.Agreements.SelectService(g.ctx, "other")), types.P_INVALID_SERVICE_ID)
	must(a.Select(g.ctx))(t)
	check(t, sign(a, "NULL"), types.P_INVALID_STATE)
	check(t, other.Agreements.InitiateSignServiceAgreement(g.ctx, a.Token), types.P_INVALID_SERVICE_TOKEN)
	check(t, a.Agreements.InitiateSignServiceAgreement(g.ctx, a.Token), nil)
	check(t, sign(a, "P_MD5_RSA_1024"), types.P_INVALID_SIGNING_ALGORITHM)
	check(t, sign(other, "NULL"), types.P_INVALID_SERVICE_TOKEN)
	g.Skip(6 * time.Minute)
	check(t, sign(a, "NULL"), types.P_INVALID_SERVICE_TOKEN)
}

func TestTheFrameworkTerminates(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	for id, revoke := range map[string]func(id string){
		"removed":    func(id string) { check(t, g.Framework.Remove(g.ctx, id), nil) },
		"rotated":    func(id string) { g.update(id, func(a *framework.Application) { a.Secret = "a new secret" }) },
		"distrusted": func(id string) { g.update(id, func(a *framework.Application) { a.TrustedFrom = nil }) },
	} {
		o := iioptest.Options{ID: id, Secret: g.Add(framework.Application{ID: id, TrustedFrom: loopback()}).Secret}
		if id == "distrusted" {
			o.Handshake = iioptest.Trusted
		}
		a, _ := g.connect(o)
		revoke(id)
		check(t, failure(a.Access.ListInterfaces(g.ctx)), orb.ObjectNotExist)
		g.sweep()
		g.hears(a, "terminateServiceAgreement", "terminateAccess")
		check(t, failure(a.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	}
}

func TestAnApplicationThatIsAddedAgainInheritsNothing(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	shop := framework.Application{ID: "shop", Secret: "the same secret", FrameworkRole: true}
	g.Add(shop)
	old, _ := g.connect(iioptest.Options{ID: shop.ID, Secret: shop.Secret})
	lifecycle := g.Framework.Lifecycle(shop.ID, iiop.Transport)
	must(lifecycle.CreateServiceManager(g.ctx, "ringtones", nil, "1"))(t)

	check(t, g.Framework.Remove(g.ctx, shop.ID), nil)
	g.Add(shop)
	check(t, failure(old.Access.ListInterfaces(g.ctx)), orb.ObjectNotExist)
	check(t, failure(old.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	check(t, lifecycle.DestroyServiceManager(g.ctx, "1"), types.ErrNotFound)

	fresh, heard := g.connect(old.Options)
	g.sweep()
	g.hears(old, "terminateServiceAgreement", "terminateAccess")
	g.expectBalance(heard, g.debit(fresh, rich, 1), 9999)
}

func TestAnOverflowEndsOnlyTheAgreement(t *testing.T) {
	g := newRig(t, iiop.Settings{}, func(s *gatewaytest.Server) { s.Settings.Limits.UndeliveredCallbacks = 1 })
	a, _ := g.connect(iioptest.Options{})
	a.Listen("callbacks", func(context.Context, op.Callback) error { return orb.Transient.Because(nil) })
	g.debit(a, rich, 1)
	g.debit(a, rich, 1)
	g.Advance(0)
	g.sweep()
	g.hears(a, "terminateServiceAgreement")
	check(t, a.Sign(g.ctx), nil)
}

func TestAbandonedSessionsEndAndQuietOnesStay(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	quiet, _ := g.connect(iioptest.Options{})
	gone, _ := g.connect(iioptest.Options{})
	gone.Withdraw("access")
	eventually(t, func() bool {
		g.Skip(25 * time.Hour)
		g.sweep()
		return errors.Is(failure(gone.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	})
	must(quiet.Manager.GetNotification(g.ctx))(t)
}

func TestTheFrameworkSendsPulses(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a, _ := g.connect(iioptest.Options{})
	beats := csapi.IpHeartBeatMgmtStub{Object: g.obtain(a, "P_HEARTBEAT_MANAGEMENT")}
	check(t, beats.ChangeInterval(g.ctx, 100), types.P_INVALID_STATE)
	check(t, beats.EnableHeartBeat(g.ctx, 0, a.HeartBeat()), types.P_TASK_REFUSED)
	check(t, beats.EnableHeartBeat(g.ctx, 100, ""), types.P_TASK_REFUSED)
	check(t, beats.EnableHeartBeat(g.ctx, 3_600_000, a.HeartBeat()), nil)
	check(t, beats.ChangeInterval(g.ctx, 100), nil)
	g.hears(a, "pulse")
	g.restart()
	g.hears(a, slices.Repeat([]string{"pulse"}, len(a.Heard)+2)...)
	check(t, beats.DisableHeartBeat(g.ctx), nil)
	check(t, beats.ChangeInterval(g.ctx, 100), types.P_INVALID_STATE)
}

type supervised struct {
	fw.IpAppHeartBeatMgmt
	pulseTo chan op.Ref
}

func (s supervised) EnableAppHeartBeat(_ context.Context, _ int32, to op.Ref) error {
	s.pulseTo <- to
	return nil
}

func TestMissedPulsesEndAccess(t *testing.T) {
	g := newRig(t, iiop.Settings{Heartbeat: time.Second})
	a, _ := g.connect(iioptest.Options{})
	own := supervised{pulseTo: make(chan op.Ref, 1)}
	must(a.Access.ObtainInterfaceWithCallback(g.ctx, "P_HEARTBEAT_MANAGEMENT", a.Serve("mgmt", csapi.ServeIpAppHeartBeatMgmt(own))))(t)
	heart := csapi.IpHeartBeatStub{Object: a.Object(receive(t, own.pulseTo))}
	for range 5 {
		check(t, heart.Pulse(g.ctx), nil)
		g.Skip(2 * time.Second)
		g.sweep()
	}
	eventually(t, func() bool {
		g.Skip(2 * time.Second)
		g.sweep()
		return len(a.Heard) > 0
	})
	g.hears(a, "terminateServiceAgreement", "terminateAccess")
}

func TestALostSessionMakesRoomAndALiveOneDoesNot(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	first, crowd := g.application(iioptest.Options{}), g.application(iioptest.Options{})
	check(t, first.Authenticate(g.ctx), nil)
	for range 255 {
		check(t, crowd.Authenticate(g.ctx), nil)
	}
	check(t, crowd.Authenticate(g.ctx), types.P_RESOURCES_UNAVAILABLE)
	first.Withdraw("access")
	g.Skip(time.Hour)
	g.sweep()
	eventually(t, func() bool { return crowd.Authenticate(g.ctx) == nil })
	check(t, failure(first.Access.ListInterfaces(g.ctx)), orb.ObjectNotExist)
}
