//go:build interop

package iiop_test

import (
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// at returns the object of a reference as this node serves it.
func (g *rig) at(a *iioptest.Application, ref op.Ref) *orb.Object {
	profile := must(giop.ParseRef(ref))(g.t)
	profile.Endpoints = must(giop.ParseRef(op.Ref(g.iiop.InitialRef())))(g.t).Endpoints
	return a.Object(profile.Ref(""))
}

func TestASessionThroughTwoNodes(t *testing.T) {
	url := pgtest.Start(t).Database(t)
	join := func(s *gatewaytest.Server) { s.Settings.Store = url }
	one, two := startRig(t, iiop.Settings{}, join), startRig(t, iiop.Settings{}, join)
	ctx, shop := one.ctx, framework.Application{ID: "shop", Secret: "the same secret"}
	one.Add(shop)
	a := one.application(iioptest.Options{ID: shop.ID, Secret: shop.Secret})
	check(t, a.Authenticate(ctx), nil)
	must(a.Select(ctx))(t)
	check(t, a.Agreements.InitiateSignServiceAgreement(ctx, a.Token), nil)
	manager := must(a.Agreements.SignServiceAgreement(ctx, a.Token, "", "NULL"))(t).ServiceMgrInterface

	a.Manager.Object = two.at(a, manager)
	callbacks, heard := listen(a, "callbacks")
	watcher, reports := listen(a, "watcher")
	check(t, a.Manager.SetCallback(ctx, callbacks), nil)
	must(a.Manager.CreateNotification(ctx, watcher, charges(rich)))(t)
	for turn := range int32(10) {
		node := []*rig{one, two}[turn%2]
		a.Manager.Object = node.at(a, manager)
		node.expectBalance(heard, node.debit(a, rich, 1), 9999-turn)
		if got := next[*op.ReportNotification](t, reports).ChargingEventInfo.CurrentBalanceInfo.ValuePartB; got != 9999-turn {
			t.Fatalf("debit %d was reported with %d cents", turn, got)
		}
	}
	oam := two.at(a, must(a.Access.ObtainInterface(ctx, "P_OAM"))(t))
	if !oam.Exists(ctx) {
		t.Error("an interface that one node gave is unknown to the other")
	}

	check(t, two.Framework.Remove(ctx, shop.ID), nil)
	two.Add(shop)
	check(t, failure(a.Access.ListInterfaces(ctx)), orb.ObjectNotExist)
	check(t, failure(a.Manager.QueryBalanceReq(ctx, []types.TpAddress{types.NewTpAddress(rich)})), orb.ObjectNotExist)
	two.sweep()
	one.sweep()
	two.hears(a, "terminateServiceAgreement", "terminateAccess")
}

func TestOnlyTheLastNodeAnnouncesTheStop(t *testing.T) {
	url := pgtest.Start(t).Database(t)
	join := func(s *gatewaytest.Server) { s.Settings.Store = url }
	one, two := gatewaytest.Start(t, join), gatewaytest.Start(t, join)
	g := &rig{Server: one, t: t, ctx: t.Context(), addr: one.IIOP}
	a := g.application(iioptest.Options{ID: "shop", Secret: one.Add(framework.Application{ID: "shop"}).Secret})
	check(t, a.Authenticate(g.ctx), nil)
	g.watchFaults(a)

	two.Stop()
	if len(a.Heard) > 0 {
		t.Errorf("with a node left, it heard %q", <-a.Heard)
	}
	eventually(t, func() bool { return !one.Store.(*postgres.Store).OtherNodes(g.ctx) })
	one.Stop()
	g.hears(a, "svcAvailStatusInd 4")
}
