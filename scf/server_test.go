package scf_test

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

const ann = "+447700900001"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start ends the context of the start, which must not stop the server.
func start(t *testing.T, config scf.Config) *scf.Server {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config.Log = slog.New(slog.DiscardHandler)
	server, err := scf.Start(ctx, config)
	must(t, err)
	t.Cleanup(func() { must(t, server.Shutdown(context.Background())) })
	return server
}

// shop registers an application, opens ann's account with EUR 10, and returns a client.
func shop(t *testing.T, server *scf.Server) (*app.Client, app.Config) {
	t.Helper()
	config, err := server.Register(t.Context(), framework.Application{ID: "shop"})
	must(t, err)
	must(t, server.OpenAccount(t.Context(), ann, decimal.NewFromInt(10), "EUR"))
	client, err := server.Dial(t.Context(), "shop")
	must(t, err)
	return client, config
}

func expectBalance(t *testing.T, client *app.Client, want string) {
	t.Helper()
	if got, err := client.Balance(t.Context(), ann); err != nil || got.String() != want {
		t.Errorf("the balance is %v, %v; want %s", got, err, want)
	}
}

func TestARestartInAFolder(t *testing.T) {
	t.Parallel()
	testRestart(t, scf.Config{Data: filepath.Join(t.TempDir(), "new")})
}

func testRestart(t *testing.T, config scf.Config) {
	ctx, server := t.Context(), start(t, config)
	if where := server.URL + server.AdminURL + server.IIOP; where != "" {
		t.Errorf("it listens on %s", where)
	}
	client, first := shop(t, server)
	_, err := client.Debit(ctx, ann, decimal.NewFromInt(1), "EUR")
	must(t, err)
	must(t, server.Shutdown(ctx))

	server = start(t, config)
	if err := server.OpenAccount(ctx, ann, decimal.NewFromInt(10), "EUR"); !errors.Is(err, types.ErrExists) {
		t.Errorf("opening the account again: %v", err)
	}
	second, err := server.Register(ctx, framework.Application{ID: "shop", Agreement: scf.Agreement{Methods: []string{"queryBalanceReq"}}})
	must(t, err)
	if second.Secret != first.Secret {
		t.Error("registering again has changed the secret")
	}
	client, err = app.Dial(ctx, second)
	must(t, err)
	if _, err := client.Debit(ctx, ann, decimal.NewFromInt(1), "EUR"); err == nil {
		t.Error("the new agreement does not apply")
	}
	expectBalance(t, client, "EUR 9.00")
	must(t, client.Close())
}

func TestListenersAndTheSettingsFile(t *testing.T) {
	t.Parallel()
	data, file := t.TempDir(), filepath.Join(t.TempDir(), "parlay.toml")
	must(t, os.WriteFile(file, []byte("listen = 'overridden'\nadmin = '127.0.0.1:0'\n[accounts]\ncountry_code = 44"), 0o600))
	server := start(t, scf.Config{Data: data, SettingsFile: file, Listen: "127.0.0.1:0", IIOP: "127.0.0.1:0"})
	must(t, server.OpenAccount(t.Context(), "07700 900001", decimal.NewFromInt(3), "EUR"))

	// The command line's application is found through the folder, even with a new secret.
	_, err := server.Register(t.Context(), framework.Application{ID: gateway.LocalApplication, Secret: "a new secret"})
	must(t, err)
	local, err := gateway.ReadLocal(data)
	must(t, err)
	client, err := app.Dial(t.Context(), app.Config{URL: server.URL, Application: local.Application, Secret: local.Secret})
	must(t, err)
	expectBalance(t, client, "EUR 3.00")
	must(t, client.Close())

	response, err := http.Get(server.AdminURL + "/metrics")
	must(t, err)
	must(t, response.Body.Close())
	if response.StatusCode != http.StatusOK {
		t.Errorf("the metrics: %s", response.Status)
	}
	conn, err := net.Dial("tcp", server.IIOP)
	must(t, err)
	must(t, conn.Close())
}

// A connection in memory has no buffer, so it must not deadlock when both ends have much to say.
func TestMoreCallsAndEventsThanFitInFlight(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	client, _ := shop(t, start(t, scf.Config{Data: t.TempDir()}))
	events := 0
	_, err := client.Watch(ctx, func(context.Context, app.Event) error { events++; return nil }, ann)
	must(t, err)
	debits := make([]*app.Pending, 10_000)
	for i := range debits {
		debits[i], err = client.StartDebit(ctx, ann, decimal.New(1, -4), "EUR")
		must(t, err)
	}
	for _, debit := range debits {
		_, err := debit.Wait(ctx)
		must(t, err)
	}
	expectBalance(t, client, "EUR 9.00")
	must(t, client.Drain(ctx))
	must(t, client.Close())
	if events != len(debits) {
		t.Errorf("%d debits raised %d events", len(debits), events)
	}
}

func TestShutdownEndsEverything(t *testing.T) {
	t.Parallel()
	ctx, server := t.Context(), start(t, scf.Config{Data: t.TempDir()})
	client, config := shop(t, server)
	waited := make(chan error)
	go func() { waited <- server.Wait(ctx) }()
	must(t, server.Shutdown(ctx))
	must(t, <-waited)

	if _, err := client.Balance(ctx, ann); !errors.Is(err, app.ErrClosed) {
		t.Errorf("its client: %v", err)
	}
	if _, err := server.Dial(ctx, "shop"); err == nil {
		t.Error("Dial has succeeded")
	}
	if _, err := app.Dial(ctx, config); !errors.Is(err, net.ErrClosed) {
		t.Errorf("app.Dial: %v", err)
	}
	if server.OpenAccount(ctx, "+447700900002", decimal.Zero, "EUR") == nil {
		t.Error("OpenAccount has succeeded")
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	ctx, data := t.Context(), t.TempDir()
	server := start(t, scf.Config{Data: data})
	for want, config := range map[string]scf.Config{
		"set Data or Store":    {},
		data:                   {Data: data},
		"a host and a port":    {Data: t.TempDir(), Listen: "8640"},
		"reading the settings": {Data: t.TempDir(), SettingsFile: filepath.Join(data, "missing.toml")},
	} {
		if _, err := scf.Start(ctx, config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", config, err, want)
		}
	}
	_, registerErr := server.Register(ctx, framework.Application{ID: "a shop"})
	_, dialErr := server.Dial(ctx, "nobody")
	for _, c := range []struct{ got, want error }{
		{registerErr, types.ErrInvalidArgument},
		{dialErr, types.ErrNotFound},
		{server.OpenAccount(ctx, "", decimal.Zero, "EUR"), types.ErrInvalidAddress},
		{server.OpenAccount(ctx, ann, decimal.NewFromInt(-1), "EUR"), types.ErrInvalidAmount},
		{server.OpenAccount(ctx, ann, decimal.New(1, -5), "EUR"), types.ErrInvalidAmount},
		{server.OpenAccount(ctx, ann, decimal.Zero, "euros"), types.ErrInvalidCurrency},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}
