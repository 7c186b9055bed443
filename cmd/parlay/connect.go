package main

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/admin"
	"github.com/osa-am/parlay/internal/gateway"
)

type dataFlag struct {
	Data string `default:"parlay-data" env:"PARLAY_DATA" placeholder:"DIR" help:"The server's data folder (default: parlay-data)."`
}

type trustFlag struct {
	CA string `env:"PARLAY_CA" placeholder:"FILE" group:"Remote server" help:"Trust the certificates in this PEM file."`
}

// sessionFlags reach the server as an application.
type sessionFlags struct {
	dataFlag
	URL    []string `env:"PARLAY_URL" group:"Remote server" placeholder:"URL" help:"Like wss://HOST:8640/osa; several for several nodes."`
	App    string   `env:"PARLAY_APP" group:"Remote server" placeholder:"ID" help:"The application to act as."`
	Secret string   `env:"PARLAY_SECRET" group:"Remote server" help:"Its secret."`
	trustFlag
}

// config never sends the local credentials to a server that a flag names.
func (f *sessionFlags) config(t *terminal) (config app.Config, err error) {
	config = app.Config{Application: f.App, Secret: f.Secret, Log: slog.New(slog.NewTextHandler(t.err, nil))}
	if (f.App == "") != (f.Secret == "") || len(f.URL) > 0 && f.App == "" {
		return config, errors.New("--app and --secret go together, and --url needs both")
	}
	if len(f.URL) > 0 {
		config.URL, config.Fallbacks = f.URL[0], f.URL[1:]
		config.TLS, err = f.trusted()
		return config, err
	}
	local, err := gateway.ReadLocal(f.Data)
	if err != nil {
		return config, err
	}
	config.URL, config.Application, config.Secret = local.URL, cmp.Or(f.App, local.Application), cmp.Or(f.Secret, local.Secret)
	config.TLS, err = pinned(local.Certificate)
	return config, err
}

// withSession runs f in a session of its own.
func (f *sessionFlags) withSession(t *terminal, run func(*app.Client) error) error {
	config, err := f.config(t)
	if err != nil {
		return err
	}
	client, err := app.Dial(t.ctx, config)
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
}

type remoteAdminFlags struct {
	AdminURL   string `env:"PARLAY_ADMIN_URL" group:"Remote server" placeholder:"URL" help:"Like https://HOST:8641."`
	AdminToken string `env:"PARLAY_ADMIN_TOKEN" group:"Remote server" help:"The admin token."`
}

func (f *adminFlags) client() (*admin.Client, error) {
	if f.AdminURL != "" {
		if f.AdminToken == "" {
			return nil, errors.New("--admin-url needs --admin-token")
		}
		config, err := f.trusted()
		return admin.NewClient(f.AdminURL, f.AdminToken, config), err
	}
	local, err := gateway.ReadLocal(f.Data)
	if err != nil {
		return nil, err
	}
	config, err := pinned(local.Certificate)
	return admin.NewClient(local.AdminURL, cmp.Or(f.AdminToken, local.Token), config), err
}

// get reads a path of the admin API.
func get[Out any](t *terminal, f *adminFlags, path string) (out Out, err error) {
	client, err := f.client()
	if err != nil {
		return out, err
	}
	return admin.Get[Out](t.ctx, client, path)
}

// send makes one request of the admin API.
func send[Out, In any](t *terminal, f *adminFlags, method, path string, in In) (out Out, err error) {
	client, err := f.client()
	if err != nil {
		return out, err
	}
	return admin.Send[Out](t.ctx, client, method, path, in)
}

func (f *trustFlag) trusted() (*tls.Config, error) {
	if f.CA == "" {
		return nil, nil
	}
	content, err := os.ReadFile(f.CA)
	if err != nil {
		return nil, fmt.Errorf("--ca: %w", err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(content) {
		return nil, fmt.Errorf("--ca: %s holds no PEM certificate", f.CA)
	}
	return &tls.Config{RootCAs: roots}, nil
}

// pinned trusts exactly the certificate in a file. The local server is reached by an
// IP address, which its certificate seldom names.
func pinned(path string) (*tls.Config, error) {
	if path == "" {
		return nil, nil
	}
	rest, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading the server's certificate: %w", err)
	}
	block, rest := pem.Decode(rest)
	for block != nil && block.Type != "CERTIFICATE" {
		block, rest = pem.Decode(rest)
	}
	return &tls.Config{InsecureSkipVerify: true, VerifyConnection: func(state tls.ConnectionState) error {
		if block == nil || !bytes.Equal(state.PeerCertificates[0].Raw, block.Bytes) {
			return fmt.Errorf("the server's certificate is not the one in %s", path)
		}
		return nil
	}}, nil
}
