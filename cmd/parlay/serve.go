package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
)

const shutdownWithin = 10 * time.Second

type serveCommand struct {
	dataFlag
	Demo       bool       `help:"Fill an empty store with an application and three accounts to try."`
	Config     string     `env:"PARLAY_CONFIG" placeholder:"FILE" help:"Read settings from a TOML file. Flags win over it."`
	Listen     string     `env:"PARLAY_LISTEN" placeholder:"HOST:PORT" help:"For WebSocket, HTTP, SOAP and /healthz (default: 127.0.0.1:8640)."`
	Admin      string     `env:"PARLAY_ADMIN" placeholder:"HOST:PORT" help:"For the admin API, console and metrics (default: 127.0.0.1:8641)."`
	IIOP       string     `name:"iiop" env:"PARLAY_IIOP" placeholder:"HOST:PORT" help:"For CORBA, or \"off\" (default: 127.0.0.1:2809)."`
	Store      string     `env:"PARLAY_STORE" placeholder:"URL" help:"Keep everything in PostgreSQL instead of the data folder."`
	Insecure   bool       `help:"Listen off loopback without TLS."`
	AdminToken string     `env:"PARLAY_ADMIN_TOKEN" help:"The admin token (default: a random one, kept in the store)."`
	KeyFile    string     `env:"PARLAY_KEY_FILE" placeholder:"FILE" help:"Seal the store's secrets with the key in this file, which is kept outside the data folder."`
	OldKeyFile string     `env:"PARLAY_OLD_KEY_FILE" placeholder:"FILE" help:"The key that sealed them until now, to change to --key-file or to no key."`
	LogLevel   slog.Level `default:"info" env:"PARLAY_LOG_LEVEL" placeholder:"LEVEL" help:"debug, info, warn or error (default: info)."`
	LogFormat  string     `default:"text" enum:"text,json" env:"PARLAY_LOG_FORMAT" placeholder:"FORMAT" help:"text or json (default: text)."`
}

func (*serveCommand) Help() string {
	return example("parlay serve --demo", "parlay serve --data /var/lib/parlay --config /etc/parlay/parlay.toml")
}

func (c *serveCommand) settings() (gateway.Settings, error) {
	return gateway.Defaults().With(c.Config, gateway.Settings{
		Data: c.Data, Store: c.Store, Listen: c.Listen, Admin: c.Admin, IIOP: c.IIOP, AdminToken: c.AdminToken, Demo: c.Demo, Insecure: c.Insecure,
		KeyFile: c.KeyFile, OldKeyFile: c.OldKeyFile,
	})
}

func (c *serveCommand) logger(t *terminal) *slog.Logger {
	options := &slog.HandlerOptions{Level: c.LogLevel}
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(t.err, options))
	}
	return slog.New(slog.NewTextHandler(t.err, options))
}

func (c *serveCommand) Run(t *terminal) error {
	settings, err := c.settings()
	if err != nil {
		return err
	}
	if os.Getenv("GOGC") == "" {
		// The live heap is small and calls allocate much, so the default of 100 collects too often.
		defer debug.SetGCPercent(debug.SetGCPercent(200))
	}
	log := c.logger(t)
	g, err := gateway.Start(t.ctx, settings, gateway.Options{Log: log})
	if err != nil {
		return err
	}
	log.Info("ready", "version", version(), "listen", g.Local.URL, "admin", g.Local.AdminURL, "iiop", g.IIOP)
	c.welcome(t, g, settings.Accounts.Currency)
	err = g.Wait(t.ctx)
	log.Info("shutting down")
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.ctx), shutdownWithin)
	defer cancel()
	return errors.Join(g.Shutdown(ctx), err)
}

// welcome says where the server is and what to try next. currency is the setting, if there is one.
func (c *serveCommand) welcome(t *terminal, g *gateway.Gateway, currency string) {
	program, data := os.Args[0], ""
	if strings.Contains(program, "go-build") {
		program = "go run ./cmd/parlay"
	}
	if c.Data != gateway.Defaults().Data {
		data = fmt.Sprintf(" --data %q", c.Data)
	}
	origin := "http" + strings.TrimSuffix(strings.TrimPrefix(g.Local.URL, "ws"), "/osa")
	fmt.Fprintf(t.out, "\nparlay is ready.\n\n  WebSocket  %s\n", g.Local.URL)
	fmt.Fprintf(t.out, "  HTTP API   %s/v1/openapi.yaml\n", origin)
	fmt.Fprintf(t.out, "  Parlay X   %s/parlayx/3/AccountManagement?wsdl\n", origin)
	if g.IIOP != "" {
		fmt.Fprintf(t.out, "  CORBA      corbaloc::%s/IpInitial\n", g.IIOP)
	}
	fmt.Fprintf(t.out, "  Metrics    %s/metrics\n", g.Local.AdminURL)
	fmt.Fprintf(t.out, "  Console    %s\n\nTo sign in to the console, paste what this prints: %s token%s\n", g.Local.AdminURL, program, data)
	tries := []string{"account add +447700900001 10.00 " + cmp.Or(currency, "EUR"), "app add shop"}
	if c.Demo {
		fmt.Fprintf(t.out, "\nApplications log in as %q with the secret %q.\n", gateway.DemoApplication, gateway.DemoSecret)
		tries = []string{"balance +447700900001", "debit +447700900001 0.10 EUR", "history +447700900001", `watch "+44770090*"`}
	}
	fmt.Fprint(t.out, "\nIn another terminal, try:\n\n")
	for _, try := range tries {
		fmt.Fprintf(t.out, "  %s %s%s\n", program, try, data)
	}
	if c.Demo {
		fmt.Fprintf(t.out, "  curl -u %s:%s %s/v1/accounts/+447700900002/debits -H 'Idempotency-Key: song-1' -d '%s'\n",
			gateway.DemoApplication, gateway.DemoSecret, origin, `{"amount": "0.10", "currency": "EUR"}`)
	}
	fmt.Fprintln(t.out)
}
