package gateway

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"

	"github.com/osa-am/parlay/internal/wire/frame"
)

// listeners are a gateway's open ports. One that is off is nil.
type listeners struct {
	public, admin net.Listener
	corbaListeners
}

// openListeners opens the ports that the settings name, and notes their addresses in g.Local.
func (g *Gateway) openListeners(ctx context.Context) (l listeners, err error) {
	s, secure := &g.settings, ""
	if g.tls != nil {
		secure = "s"
	}
	if s.Listen != "" || !g.options.Embedded {
		l.public, err = g.listen(ctx, "listen", s.Listen, g.tls != nil)
		if err != nil {
			return l, err
		}
		g.Local.URL = "ws" + secure + "://" + reachable(l.public) + frame.Path
	}
	if s.Admin != "" || !g.options.Embedded {
		l.admin, err = g.listen(ctx, "admin", s.Admin, g.tls != nil)
		if err != nil {
			return l, err
		}
		g.Local.AdminURL = "http" + secure + "://" + reachable(l.admin)
	}
	l.corbaListeners, err = g.openCORBAListeners(ctx)
	return l, err
}

// listen opens a listener, unless that would expose secrets. encrypted says whether it
// will serve TLS.
func (g *Gateway) listen(ctx context.Context, setting, address string, encrypted bool) (net.Listener, error) {
	name := setting
	if !strings.Contains(setting, ".") {
		name = "--" + setting // only top-level settings have flags
	}
	// The resolver would take an empty address for every interface, and an empty port for any.
	if _, port, _ := net.SplitHostPort(address); port == "" {
		return nil, fmt.Errorf("%s %q: write a host and a port, such as 127.0.0.1:8640", name, address)
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err == nil && !resolved.IP.IsLoopback() {
		err = g.permitExposure(ctx, encrypted)
	}
	var l net.Listener
	switch {
	case err != nil:
	case g.options.Listen != nil:
		l, err = g.options.Listen(setting, resolved.String())
	default:
		l, err = net.ListenTCP("tcp", resolved)
	}
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", name, address, err)
	}
	// Its server closes it too. This is for a start that fails before there is one.
	g.onShutdown(func(context.Context) error { _ = l.Close(); return nil })
	return l, nil
}

func (g *Gateway) permitExposure(ctx context.Context, encrypted bool) error {
	if g.settings.Demo {
		return errors.New("--demo has a well-known secret, so it listens on loopback only")
	}
	if !encrypted && !g.settings.Insecure {
		return errors.New("off loopback, secrets would cross the network in the clear; set up TLS, or pass --insecure")
	}
	if a, err := g.Framework.Application(ctx, DemoApplication); err == nil && a.Secret == DemoSecret {
		return errors.New(`the application "demo" has its well-known secret; run "parlay app remove demo" on loopback first`)
	}
	return nil
}

// reachable returns an address at which this machine can reach a listener.
func reachable(l net.Listener) string {
	at, err := netip.ParseAddrPort(l.Addr().String())
	if err == nil && at.Addr().IsUnspecified() {
		return fmt.Sprint("127.0.0.1:", at.Port())
	}
	return l.Addr().String()
}
