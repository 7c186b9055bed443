package iiop_test

import (
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func resuming(t *testing.T) *rig {
	g := newRig(t, iiop.Settings{})
	g.update("demo", func(a *framework.Application) { a.ResumesManager = true })
	return g
}

func TestSigningAgainResumesTheManager(t *testing.T) {
	g := resuming(t)
	crashed, _ := g.connect(iioptest.Options{})
	assignment := must(crashed.Manager.CreateNotification(g.ctx, "", charges(rich)))(t)
	crashed.Close()
	for range 3 {
		must(g.Dial(g.Config()).Debit(g.ctx, rich, types.Amount(100).Decimal(), "EUR"))(t)
	}
	g.restart()

	a, heard := g.connect(iioptest.Options{})
	for want := int32(9999); want >= 9997; want-- {
		report := next[*op.ReportNotification](t, heard)
		if report.AssignmentID != assignment || report.ChargingEventInfo.CurrentBalanceInfo.ValuePartB != want {
			t.Errorf("got %+v, want %d cents for %d", report, want, assignment)
		}
	}
	if a.ManagerRef != crashed.ManagerRef {
		t.Error("the reference has changed")
	}

	// The dead session takes nothing with it.
	g.sweep()
	eventually(t, func() bool {
		g.Skip(24 * time.Hour)
		g.sweep()
		return g.log.Contains("no sign of life")
	})
	g.expectBalance(heard, g.debit(a, poor, 1), 249)
}

func TestAResumedManagerEndsWithItsLatestServiceAgreement(t *testing.T) {
	g := resuming(t)
	first, _ := g.connect(iioptest.Options{})
	second, _ := g.connect(iioptest.Options{})
	replaced := second.Token
	check(t, second.Sign(g.ctx), nil)
	check(t, second.Agreements.TerminateServiceAgreement(g.ctx, replaced, "", nil), types.P_INVALID_SERVICE_TOKEN)
	check(t, first.Access.EndAccess(g.ctx, nil), nil)
	g.sweep()
	must(first.Manager.GetNotification(g.ctx))(t)

	check(t, second.Agreements.TerminateServiceAgreement(g.ctx, second.Token, "", nil), nil)
	check(t, second.Sign(g.ctx), nil)
	must(second.Manager.GetNotification(g.ctx))(t)
	check(t, failure(first.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
}

func TestAManagerIsNotResumedByDefaultOrUnderANewSecret(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	seen := map[op.Ref]bool{}
	for _, edit := range []func(*framework.Application){
		func(*framework.Application) {},
		func(*framework.Application) {},
		func(a *framework.Application) { a.ResumesManager = true },
		func(a *framework.Application) { a.Secret = "another secret" },
	} {
		g.update("demo", edit)
		secret := must(g.Framework.Application(g.ctx, "demo"))(t).Secret
		a, _ := g.connect(iioptest.Options{ID: "demo", Secret: secret})
		if seen[a.ManagerRef] {
			t.Fatalf("login %d got an earlier manager", len(seen)+1)
		}
		seen[a.ManagerRef] = true
	}
}
