package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

type dataFlag struct {
	Data string `default:"parlay-data" env:"PARLAY_DATA" placeholder:"DIR" help:"The server's data folder (default: parlay-data)."`
}

// sessionFlags reach the server as an application, or with a token through its admin address.
type sessionFlags struct {
	dataFlag
	URL    []string `env:"PARLAY_URL" group:"Remote server" placeholder:"URL" help:"Like wss://HOST:8640/osa; several for several nodes."`
	App    string   `env:"PARLAY_APP" group:"Remote server" placeholder:"ID" help:"The application to act as."`
	Secret string   `env:"PARLAY_SECRET" group:"Remote server" help:"Its secret."`
	remoteAdminFlags
	trustFlag

	// handler gets the session's callbacks, if the command needs any.
	handler types.IpAppAccountManager
}

// config returns the client's settings. It never sends the local credentials to a --url.
func (f *sessionFlags) config(t *terminal) (config app.Config, err error) {
	config = app.Config{Application: f.App, Secret: f.Secret, Handler: f.handler, Log: slog.New(slog.NewTextHandler(t.err, nil))}
	if (f.App == "") != (f.Secret == "") || len(f.URL) > 0 && f.App == "" {
		return config, misuse("--app and --secret go together, and --url needs both")
	}
	if len(f.URL) > 0 {
		config.URL, config.Fallbacks = f.URL[0], f.URL[1:]
		config.TLS, err = f.trusted()
		return config, err
	}
	if f.usesToken() {
		config.Application = ledger.Operator
		config.URL, config.Secret, config.TLS, err = f.operator().endpoint()
		config.URL = strings.TrimSuffix(config.URL, "/") + frame.Path
		return config, err
	}
	local, err := gateway.ReadLocal(f.Data)
	if err != nil {
		return config, err
	}
	if local.URL == "" {
		return config, noListener(f.Data, "Listen")
	}
	config.URL, config.Application, config.Secret = local.URL, cmp.Or(f.App, local.Application), cmp.Or(f.Secret, local.Secret)
	config.TLS, err = pinned(local.Certificate)
	return config, err
}

// usesToken reports whether the flags name no application, but a remote admin address or a person.
func (f *sessionFlags) usesToken() bool {
	_, personal := staff.TokenOwner(strings.TrimSpace(f.AdminToken))
	return f.App == "" && (personal || f.AdminURL != "")
}

func (f *sessionFlags) operator() *adminFlags {
	return &adminFlags{dataFlag: f.dataFlag, remoteAdminFlags: f.remoteAdminFlags, trustFlag: f.trustFlag}
}

// noListener is the error for a server that a Go program has started without a listener.
func noListener(data, field string) error {
	return fmt.Errorf("the server of %s has no port for this command; its program must set %s in scf.Config", data, field)
}

// withSession calls run with a session of its own.
func (f *sessionFlags) withSession(ctx context.Context, t *terminal, run func(*app.Client) error) error {
	config, err := f.config(t)
	if err != nil {
		return err
	}
	client, err := app.Dial(ctx, config)
	if err != nil {
		return err
	}
	defer client.Close()
	return run(client)
}

// adminFlags reach the server as its operator.
type adminFlags struct {
	dataFlag
	remoteAdminFlags
	trustFlag

	made *admin.Client
}

type remoteAdminFlags struct {
	AdminURL   string `env:"PARLAY_ADMIN_URL" group:"Remote server" placeholder:"URL" help:"Like https://HOST:8641."`
	AdminToken string `env:"PARLAY_ADMIN_TOKEN" group:"Remote server" help:"Your own token, or the admin token."`
}

// client returns the same client each time, so that its connection is used again.
func (f *adminFlags) client() (*admin.Client, error) {
	if f.made == nil {
		address, token, config, err := f.endpoint()
		if err != nil {
			return nil, err
		}
		f.made = admin.NewClient(address, token, config)
	}
	return f.made, nil
}

// endpoint returns the admin address, with the token and the TLS settings for it.
func (f *adminFlags) endpoint() (address, token string, _ *tls.Config, _ error) {
	token = strings.TrimSpace(f.AdminToken)
	if f.AdminURL == "" {
		local, err := gateway.ReadLocal(f.Data)
		if err != nil {
			return "", "", nil, err
		}
		if local.AdminURL == "" {
			return "", "", nil, noListener(f.Data, "Admin")
		}
		config, err := pinned(local.Certificate)
		return local.AdminURL, cmp.Or(token, local.Token), config, err
	}
	if u, err := url.Parse(f.AdminURL); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return "", "", nil, misuse("--admin-url is written like https://HOST:8641")
	}
	if f.AdminToken == "" {
		return "", "", nil, misuse("--admin-url needs --admin-token")
	}
	config, err := f.trusted()
	return f.AdminURL, token, config, err
}

// get reads a path of the admin API.
func get[Out any](t *terminal, f *adminFlags, path string) (out Out, err error) {
	client, err := f.client()
	if err != nil {
		return out, err
	}
	return admin.Get[Out](t.ctx, client, path)
}

// send asks the admin API for a change.
func send[Out, In any](t *terminal, f *adminFlags, method, path string, in In) (out Out, err error) {
	client, err := f.client()
	if err != nil {
		return out, err
	}
	out, err = admin.Send[Out](t.ctx, client, method, path, in)
	if _, unanswered := errors.AsType[*admin.UnansweredError](err); err == nil || unanswered {
		t.changed = true
	}
	return out, err
}
