package gateway

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/transport/parlayx"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

// ParlayXSettings are the section [parlayx] of the settings file. 0 stands for the default.
type ParlayXSettings struct {
	// VouchersAccepted defaults to true, and Currency to that of [accounts].
	VouchersAccepted *bool  `toml:"vouchers_accepted"`
	Currency         string `toml:"currency"`

	PINAttempts     uint16   `toml:"pin_attempts"`
	VoucherAttempts uint16   `toml:"voucher_attempts"`
	Lockout         Duration `toml:"lockout"`
	ReferenceDays   uint16   `toml:"reference_days"`

	// Paths maps extra URL paths to endpoints, which are named like "2.2/AccountManagement".
	Paths map[string]string `toml:"paths"`
}

func (s *ParlayXSettings) policy(currency string) (_ frontend.Policy, err error) {
	if s.Currency != "" {
		currency, err = types.ParseCurrency(s.Currency)
		if err != nil {
			return frontend.Policy{}, fmt.Errorf("the setting parlayx.currency: %w", err)
		}
	}
	return frontend.Policy{
		Currency:          currency,
		NoVouchers:        s.VouchersAccepted != nil && !*s.VouchersAccepted,
		PINAttempts:       int(cmp.Or(s.PINAttempts, 5)),
		Lockout:           cmp.Or(s.Lockout.Duration, 15*time.Minute),
		ReferenceLifetime: days(s.ReferenceDays),
	}, nil
}

func (g *Gateway) mountParlayX(mux *http.ServeMux) error {
	policy, err := g.settings.ParlayX.policy(g.settings.Accounts.Currency)
	if err != nil {
		return err
	}
	publicURL, err := g.settings.publicURL()
	if err != nil {
		return err
	}
	l := &g.settings.Limits
	server := parlayx.New(g.Framework, parlayx.Config{
		Policy: policy, PublicURL: publicURL,
		Limits: soap.Limits{Bytes: l.messageBytes(), Depth: int(cmp.Or(l.Nesting, 32))},
	})
	g.onShutdown(func(context.Context) error { server.Close(); return nil })
	for path, name := range g.settings.ParlayX.Paths {
		endpoint, err := server.Endpoint(name)
		if err == nil {
			err = mountAt(mux, path, endpoint)
		}
		if err != nil {
			return fmt.Errorf("the setting parlayx.paths: %w", err)
		}
	}
	mux.Handle(parlayx.Prefix, server)
	return nil
}

// plainPath matches no path that a mux would read as a pattern, or would redirect.
var plainPath = regexp.MustCompile(`^(/\.*[\w~@:;=+,-][\w~@:;=+,.-]*)*/?$`)

// mountAt serves one path and nothing below it.
func mountAt(mux *http.ServeMux, path string, handler http.Handler) error {
	if path == "" || path == parlayx.Prefix || !plainPath.MatchString(path) {
		return fmt.Errorf(`%q is not a path such as "/services/AccountManagement"`, path)
	}
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		_, taken := mux.Handler(&http.Request{Method: method, URL: &url.URL{Path: path}})
		if strings.HasPrefix(taken, method) {
			return fmt.Errorf("the server uses %s for something else", path)
		}
	}
	if strings.HasSuffix(path, "/") {
		path += "{$}"
	}
	mux.Handle(path, handler)
	return nil
}

// publicURL checks the setting, and returns it without a slash at its end.
func (s *Settings) publicURL() (string, error) {
	if s.PublicURL == "" {
		return "", nil
	}
	u, err := url.Parse(s.PublicURL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || strings.ContainsAny(s.PublicURL, "?#@") {
		return "", fmt.Errorf(`the setting public_url: %q is not a URL such as "https://accounts.example.com"`, s.PublicURL)
	}
	return strings.TrimRight(u.String(), "/"), nil
}
