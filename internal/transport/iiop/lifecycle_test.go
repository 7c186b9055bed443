package iiop_test

import (
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/types"
)

const lifecycleName = "P_SERVICE_INSTANCE_LIFECYCLE_MANAGER"

func TestLifecycleManager(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	vendor := g.application(iioptest.Options{})
	check(t, vendor.Authenticate(g.ctx), nil)
	check(t, failure(vendor.Access.ObtainInterface(g.ctx, lifecycleName)), types.P_ACCESS_DENIED)
	g.update("demo", func(a *framework.Application) { a.FrameworkRole = true })
	lifecycle := csapi.IpServiceInstanceLifecycleManagerStub{Object: g.obtain(vendor, lifecycleName)}
	check(t, failure(lifecycle.CreateServiceManager(g.ctx, "shop", property("P_COLOUR", "red"), "1")), types.P_INVALID_PROPERTY)
	ref := must(lifecycle.CreateServiceManager(g.ctx, "shop", property("P_MAX_ADDRESSES_PER_QUERY", "1"), "1"))(t)

	// The vendor hands the manager to an application on another host.
	g.callFrom("192.0.2.1")
	shop := g.application(iioptest.Options{Host: "192.0.2.1"})
	shop.Manager.Object = shop.Object(ref)
	callbacks, heard := listen(shop, "callbacks")
	check(t, shop.Manager.SetCallback(g.ctx, callbacks), nil)
	g.expectBalance(heard, g.debit(shop, rich, 1), 9999)
	two := []types.TpAddress{types.NewTpAddress(rich), types.NewTpAddress(poor)}
	check(t, failure(shop.Manager.QueryBalanceReq(g.ctx, two)), types.P_TASK_REFUSED)

	check(t, lifecycle.DestroyServiceManager(g.ctx, "1"), nil)
	check(t, failure(shop.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	g.update("demo", func(a *framework.Application) { a.FrameworkRole = false })
	check(t, failure(lifecycle.CreateServiceManager(g.ctx, "shop", nil, "2")), types.P_TASK_REFUSED)
}

func TestLifecycleManagerAtAFixedReference(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	g.Add(framework.Application{ID: "both", FrameworkRole: true, TrustedFrom: loopback()})
	g.Add(framework.Application{ID: "role", FrameworkRole: true})
	g.Add(framework.Application{ID: "trusted", TrustedFrom: loopback()})
	a := g.application(iioptest.Options{})
	for id, want := range map[string]error{"both": nil, "role": orb.ObjectNotExist, "trusted": orb.ObjectNotExist, "nobody": orb.ObjectNotExist} {
		lifecycle := csapi.IpServiceInstanceLifecycleManagerStub{Object: a.Corbaloc("LifecycleManager/" + id)}
		check(t, failure(lifecycle.CreateServiceManager(g.ctx, "shop", nil, "1")), want)
	}
}
