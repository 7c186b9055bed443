package app_test

import (
	"errors"
	"strconv"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/framework/parlaytest"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

func TestServiceManagersNeedTheFrameworkRole(t *testing.T) {
	g := gatewaytest.Start(t)
	_, err := app.CreateServiceManager(t.Context(), g.Config(), "shop", nil, "1")
	for _, err := range []error{err, app.DestroyServiceManager(t.Context(), g.Config(), "1")} {
		if !errors.Is(err, types.ErrUnauthorized) || errors.Is(err, app.ErrOutcomeUnknown) {
			t.Errorf("got %v", err)
		}
	}
}

func TestInstancesThatWereNeverDestroyedAreForgotten(t *testing.T) {
	g, ctx := gatewaytest.Start(t), t.Context()
	config := g.Add(framework.Application{ID: "harness", FrameworkRole: true})
	abandon := func(instance string) {
		t.Helper()
		manager, err := app.CreateServiceManager(ctx, config, "shop", nil, instance)
		if err == nil {
			err = manager.Close()
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if _, err := g.Framework.Lifecycle("harness", "pushed").CreateServiceManager(ctx, "shop", nil, "live"); err != nil {
		t.Fatal(err)
	}
	abandon("old")
	g.Skip(25 * time.Hour)
	abandon("young")
	for i := range 16 {
		abandon(strconv.Itoa(i))
	}
	for instance, want := range map[string]error{"live": nil, "old": types.ErrNotFound, "young": nil} {
		if err := app.DestroyServiceManager(ctx, config, instance); !errors.Is(err, want) {
			t.Errorf("destroying %s: got %v, want %v", instance, err, want)
		}
	}
}

func TestServiceManagerLifecycle(t *testing.T) {
	g, ctx, cent := gatewaytest.Start(t), t.Context(), decimal.New(1, -2)
	expect := func(err, want error) {
		t.Helper()
		if !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
	}
	first, _ := types.ParseRange("+447700900001", "")
	config := g.Add(framework.Application{ID: "harness", FrameworkRole: true, Agreement: scf.Agreement{Ranges: []types.Range{first}}})
	properties := []types.TpServiceProperty{{ServicePropertyName: "P_CURRENCY_ALLOWED", ServicePropertyValueList: []string{"EUR"}}}
	manager, err := app.CreateServiceManager(ctx, config, "shop", properties, "1")
	expect(err, nil)
	_, err = manager.Debit(ctx, "+447700900001", cent, "EUR")
	expect(err, nil)
	_, err = manager.Debit(ctx, "+447700900001", cent, "USD")
	expect(err, types.P_UNAUTHORIZED_APPLICATION)
	_, err = manager.Debit(ctx, "+447700900002", cent, "EUR")
	expect(err, types.P_UNAUTHORIZED_APPLICATION)
	history, err := manager.History(ctx, "+447700900001", time.Time{}, time.Time{})
	expect(err, nil)
	if history[len(history)-1].Application != "shop" {
		t.Errorf("the history does not name the application: %+v", history)
	}

	expect(manager.Detach(), nil)
	g.Restart()
	_, err = app.CreateServiceManager(ctx, config, "shop", nil, "1")
	expect(err, types.ErrExists)
	again, err := app.CreateServiceManager(ctx, config, "shop", properties, "1")
	expect(err, nil)
	if again.Token() != manager.Token() {
		t.Error("repeating the call made another manager")
	}

	rival := g.Add(framework.Application{ID: "rival", FrameworkRole: true})
	expect(app.DestroyServiceManager(ctx, rival, "1"), types.ErrNotFound)
	expect(app.DestroyServiceManager(ctx, config, "1"), nil)
	<-again.Done()
	expect(again.Err(), types.ErrUnknownSession)
	expect(app.DestroyServiceManager(ctx, config, "1"), types.ErrNotFound)
}

func TestAServiceManagerHearsWhatIsProvisionedForItsApplication(t *testing.T) {
	t.Parallel()
	const shops, harnesses, outside, unwatchable = "+447700900001", "+447700900002", "+447700910003", "+447700900014"
	var accounts []parlaytest.Account
	for i, address := range []string{shops, harnesses, outside, unwatchable} {
		accounts = append(accounts, parlaytest.Account{Address: address, Currency: "EUR", Amount: strconv.Itoa(i + 1)})
	}
	g, ctx := parlaytest.Start(accounts...), t.Context()
	defer g.Close()
	ranges := func(text string) []types.Range {
		r, err := types.ParseRange(text, "")
		must(t, err)
		return []types.Range{r}
	}
	g.Register(framework.Application{ID: "shop"})
	config := g.Register(framework.Application{
		ID: "harness", FrameworkRole: true, Agreement: types.Agreement{Ranges: ranges("+44770090*"), NotificationRanges: ranges("+44770090000*")},
	})
	g.ProvisionFor("harness", harnesses, types.P_AM_CHARGING)
	for _, address := range []string{shops, outside, unwatchable} {
		g.ProvisionFor("shop", address, types.P_AM_CHARGING)
	}
	manager, err := app.CreateServiceManager(ctx, config, "shop", nil, "1")
	must(t, err)
	defer manager.Close()
	h := newHandler()
	_, err = manager.EnableNotifications(ctx, h)
	must(t, err)

	g.Restart()
	other := g.Dial(nil)
	for _, a := range accounts {
		_, err := other.Debit(ctx, a.Address, cents(1), "EUR")
		must(t, err)
	}
	h.want(t, manager, "event 99")
	_, err = manager.CreateNotification(ctx, h, charges())
	wantRefusal(t, err, types.P_INVALID_CRITERIA)
}
